using System.Xml.Linq;

namespace CrnTimescales.Sbml.Reading;

/// <summary>An element as SBML sees it: by its local name, since each level has its own namespace.</summary>
internal static class SbmlElements
{
    extension(XElement element)
    {
        public string Tag => element.Name.LocalName;

        public string Namespace => element.Name.NamespaceName;

        public bool IsLevel3 => element.Namespace.Contains("level3", StringComparison.Ordinal);

        public List<XElement> Children => [.. element.Elements()];

        /// <summary>Its own text, without that of its children.</summary>
        public string Text =>
            element.HasElements
                ? string.Concat(element.Nodes().OfType<XText>().Select(text => text.Value))
                : element.Value;
    }

    /// <summary>An attribute of no namespace, or of the element's own, without blanks at its ends.</summary>
    public static string? Given(this XElement element, string attribute) =>
        element
            .Attributes()
            .FirstOrDefault(given =>
                given.Name.LocalName == attribute
                && (given.Name.Namespace == XNamespace.None || given.Name.Namespace == element.Name.Namespace)
            )
            ?.Value.Trim();

    public static XElement? Child(this XElement element, string tag) =>
        element.Elements().FirstOrDefault(child => child.Tag == tag);

    /// <summary>The children that belong to no package and are not for people to read.</summary>
    public static IEnumerable<XElement> Core(this XElement element) =>
        element
            .Elements()
            .Where(child =>
                child.Name.Namespace == element.Name.Namespace && child.Tag is not ("notes" or "annotation")
            );

    /// <summary>The members of a list such as <c>listOfSpecies</c>.</summary>
    public static IEnumerable<XElement> List(this XElement element, string list) =>
        element.Core().Where(child => child.Tag == list).SelectMany(Core);
}
