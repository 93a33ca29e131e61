namespace CrnTimescales.Sbml.Reading;

/// <summary>A place in the file, from line 1 and column 1.</summary>
internal readonly record struct Place(int Line, int Column, int Length);

/// <summary>An XML element with its place. Only <see cref="XmlLoader"/> changes one.</summary>
internal sealed class Element(string name, string space, Place place)
{
    /// <summary>Stands in <see cref="Text"/> for MathML's <c>sep</c>. XML itself cannot hold this character.</summary>
    public const char Separator = '\0';

    public string Name { get; } = name;

    public string Namespace { get; } = space;

    public Place Place { get; } = place;

    public List<(string Name, string Namespace, string Value)> Attributes { get; } = [];

    public List<Element> Children { get; } = [];

    public string Text { get; set; } = "";

    /// <summary>An attribute of no namespace, or of the element's own.</summary>
    public string? this[string attribute] => Verbatim(attribute)?.Trim();

    public string? Verbatim(string attribute) =>
        Attributes.Find(given => given.Name == attribute && (given.Namespace.Length == 0 || given.Namespace == Namespace)).Value;

    public Element? Child(string child) => Children.Find(element => element.Name == child);

    /// <summary>The children that belong to no package and are not for people to read.</summary>
    public IEnumerable<Element> Core() => Children.Where(child => child.Namespace == Namespace && child.Name is not ("notes" or "annotation"));

    /// <summary>The members of a list such as <c>listOfSpecies</c>.</summary>
    public IEnumerable<Element> List(string list) => Core().Where(child => child.Name == list).SelectMany(child => child.Core());
}
