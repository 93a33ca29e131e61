using System.Xml.Linq;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Writing;

/// <summary>Makes the descriptions of a full model true of its reduction, which must not pass for it.</summary>
internal static class DerivedModel
{
    private static readonly XNamespace Qualifiers = "http://biomodels.net/model-qualifiers/";

    /// <summary>Takes a model that has the id, the notes and the annotation of the full one.</summary>
    public static void Mark(XElement model, string note, bool quotesNotes, IReadOnlyDictionary<string, XElement> byId)
    {
        var id = model.Given("id") is { } full && !byId.ContainsKey(full + "_reduced") ? full + "_reduced" : null;
        model.SetAttributeValue("id", id);
        if (quotesNotes && model.Child("notes") is { } notes)
        {
            var quoted = (notes.Descendants(SourceMarkup.Xhtml + "body").FirstOrDefault() ?? notes).Nodes().ToList();
            var lines = note.Split('\n').Append("About the full model:");
            notes.ReplaceNodes(
                new XElement(
                    SourceMarkup.Xhtml + "body",
                    lines.Select(line => new XElement(SourceMarkup.Xhtml + "p", XmlWriting.Legal(line))),
                    new XElement(SourceMarkup.Xhtml + "blockquote", new XText(""), quoted)
                )
            );
        }

        // What the model is about stays true. Which model it is, and which paper describes it, become its origin.
        foreach (var claim in model.Child("annotation")?.Descendants().Where(IsIdentity).ToList() ?? [])
        {
            if (claim.GetPrefixOfNamespace(Qualifiers) is null)
            {
                claim.SetAttributeValue(XNamespace.Xmlns + "bqmodel", Qualifiers.NamespaceName);
            }

            claim.Name = Qualifiers + "isDerivedFrom";
        }
    }

    // Some tools put a model's entry in BioModels under a qualifier of biology, or of their own.
    private static bool IsIdentity(XElement claim) =>
        claim.Tag == "isDescribedBy"
        || (
            claim.Tag == "is"
            && (
                claim.Name.Namespace == Qualifiers
                || claim
                    .DescendantsAndSelf()
                    .Attributes()
                    .Any(one => one.Value.Contains("biomodels.db", StringComparison.Ordinal))
            )
        );
}
