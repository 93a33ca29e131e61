using System.Xml.Linq;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Writing;

/// <summary>Copies notes and annotations into another document, in a form that Level 3 allows.</summary>
internal static class SourceMarkup
{
    public static readonly XNamespace Xhtml = "http://www.w3.org/1999/xhtml";

    // Holds what early files were free to put straight into an annotation.
    private static readonly XNamespace Kept = "urn:crn-timescales:kept:1";

    /// <summary>The content of notes. It starts with text, which keeps the writer from indenting it.</summary>
    public static List<XNode> Notes(XElement notes)
    {
        var nodes = Copies(notes);
        var strays = nodes.OfType<XElement>().DescendantsAndSelf().Where(one => IsUnnamed(one.Name.Namespace));
        foreach (var element in strays.ToList())
        {
            element.Attribute("xmlns")?.Remove();
            element.Name = Xhtml + element.Tag;
        }

        var elements = nodes.OfType<XElement>().ToList();
        var isLegal =
            !nodes.Exists(IsWords)
            && elements.TrueForAll(one => one.Name.Namespace == Xhtml)
            && (elements.Count == 1 || !elements.Exists(one => one.Tag is "html" or "body"));
        return isLegal ? [new XText(""), .. nodes] : [new XText(""), new XElement(Xhtml + "body", nodes)];
    }

    /// <summary>The elements of an annotation, without our own.</summary>
    public static List<XElement> Annotation(XElement annotation)
    {
        var (spaces, legal, others) = (new HashSet<XNamespace>(), new List<XElement>(), new List<XNode>());
        foreach (var node in Copies(annotation).Where(one => one is XElement || IsWords(one)))
        {
            if (node is not XElement { Name.Namespace: var space } element || IsUnnamed(space) || !spaces.Add(space))
            {
                others.Add(node);
            }
            else if (space != SbmlVocabulary.Annotation)
            {
                legal.Add(element);
            }
        }

        return others.Count == 0 ? legal : [.. legal, new(Kept + "kept", others)];
    }

    /// <summary>A copy that declares the prefixes which it had from its ancestors, since libSBML goes by them.</summary>
    public static XElement Copy(XElement element)
    {
        var copy = new XElement(element);
        var used = copy.DescendantsAndSelf()
            .SelectMany(one => one.Attributes().Select(attribute => attribute.Name).Append(one.Name))
            .Select(name => name.NamespaceName)
            .ToHashSet();
        used.ExceptWith(copy.Attributes().Where(one => one.IsNamespaceDeclaration).Select(one => one.Value));
        foreach (var prefix in element.Ancestors().Attributes().Where(one => one.Name.Namespace == XNamespace.Xmlns))
        {
            if (!IsUnnamed(prefix.Value) && copy.Attribute(prefix.Name) is null && used.Remove(prefix.Value))
            {
                copy.Add(new XAttribute(prefix));
            }
        }

        return copy;
    }

    /// <summary>Whether a namespace is none, or that of SBML's core at some level.</summary>
    public static bool IsUnnamed(XNamespace space) =>
        space.NamespaceName.Split('/') switch
        {
            [""] => true,
            [_, _, "www.sbml.org", "sbml", "level1" or "level2", ..] => true,
            [_, _, "www.sbml.org", "sbml", "level3", _, "core"] => true,
            _ => false,
        };

    private static bool IsWords(XNode node) => node is XText text && !string.IsNullOrWhiteSpace(text.Value);

    private static List<XNode> Copies(XElement parent)
    {
        var elements = new Queue<XElement>(parent.Elements());
        return [.. new XElement(parent).Nodes().Select(node => node is XElement ? Copy(elements.Dequeue()) : node)];
    }
}
