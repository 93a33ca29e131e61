using System.Text;
using System.Xml;
using System.Xml.Linq;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;
using CrnTimescales.Sbml.Writing;

namespace CrnTimescales.Sbml;

/// <summary>
/// Writes SBML Level 3 Version 2, or Version 1 for a singular limit, since only that has fast reactions.
/// Any simulator can run the file, and <see cref="SbmlReader"/> gets the same network back from it.
/// </summary>
internal static class SbmlWriter
{
    /// <summary>The text is to be saved as UTF-8.</summary>
    /// <param name="network">What to write.</param>
    /// <param name="note">Is told what of the network's source the file does not hold.</param>
    public static string Write(Network network, Action<string>? note = null)
    {
        network = DilutedSpecies.Restore(network).WithPlainAssignments();
        var text = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        var layout = new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            OmitXmlDeclaration = true,
        };
        using (var xml = XmlWriter.Create(text, layout))
        {
            if (ReferenceEquals(network.Descriptions, Descriptions.None))
            {
                new ModelWriter(network, new(network), xml).Write();
            }
            else
            {
                Described(network, note).WriteTo(xml);
            }
        }

        return text.Append('\n').ToString();
    }

    private static XElement Described(Network network, Action<string>? note)
    {
        var (document, ids) = (new XDocument(), new SbmlIds(network));
        using (var tree = document.CreateWriter())
        {
            new ModelWriter(network, ids, tree).Write();
        }

        var kept = new DescriptionWriter(network, ids, document.Root!.Child("model")!).Write();
        if (note is not null && network.Descriptions.Source is { } source)
        {
            Omissions.OfSbml(source, kept, ids.Placement.Moved).ToList().ForEach(note);
        }

        return document.Root!;
    }
}
