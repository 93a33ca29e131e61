using System.Text;
using System.Xml;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Writing;

namespace CrnTimescales.Sbml;

/// <summary>
/// Writes SBML Level 3 Version 2, or Version 1 for a singular limit, since only that has fast reactions.
/// Any simulator can run the file, and <see cref="SbmlReader"/> gets the same network back from it.
/// </summary>
internal static class SbmlWriter
{
    /// <summary>The text is to be saved as UTF-8.</summary>
    public static string Write(Network network)
    {
        var text = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        var layout = new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            OmitXmlDeclaration = true,
        };
        using (var xml = XmlWriter.Create(text, layout))
        {
            new ModelWriter(network.WithPlainAssignments(), xml).Write();
        }

        return text.Append('\n').ToString();
    }
}
