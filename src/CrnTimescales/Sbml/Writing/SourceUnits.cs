using System.Xml.Linq;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Writing;

/// <summary>Writes a model's units as it gave them. What Level 2 leaves to defaults, Level 3 must spell out.</summary>
internal static class SourceUnits
{
    private static readonly (string Id, string Kind, string Exponent, string Attributes)[] BuiltIn =
    [
        ("substance", "mole", "1", "substanceUnits extentUnits"),
        ("time", "second", "1", "timeUnits"),
        ("volume", "litre", "1", "volumeUnits"),
        ("area", "metre", "2", "areaUnits"),
        ("length", "metre", "1", "lengthUnits"),
    ];

    /// <summary>Adds them to the written model, whose parts have theirs already.</summary>
    /// <returns>Each definition of the source with its copy.</returns>
    public static List<(XElement From, XElement To)> Write(XElement source, XElement model)
    {
        var space = model.Name.Namespace;
        XElement Unit(string? kind, string? exponent, string? scale = null, string? multiplier = null) =>
            new(
                space + "unit",
                new XAttribute("kind", Kind(kind ?? "dimensionless")),
                new XAttribute("exponent", exponent ?? "1"),
                new XAttribute("scale", scale ?? "0"),
                new XAttribute("multiplier", multiplier ?? "1")
            );
        XElement Definition(string id, IEnumerable<XElement> units) =>
            new(space + "unitDefinition", new XAttribute("id", id), new XElement(space + "listOfUnits", units));
        XElement Copy(XElement definition) =>
            Definition(
                definition.Given("id") ?? "",
                definition
                    .List("listOfUnits")
                    .Select(one =>
                        Unit(one.Given("kind"), one.Given("exponent"), one.Given("scale"), one.Given("multiplier"))
                    )
            );

        var copies = source.List("listOfUnitDefinitions").Select(one => (From: one, To: Copy(one))).ToList();
        var list = new XElement(space + "listOfUnitDefinitions", copies.Select(pair => pair.To));
        var defined = copies.Select(pair => pair.To.Given("id")).ToHashSet();
        var used = model.Descendants().Select(one => one.Given("units") ?? one.Given("substanceUnits")).ToHashSet();
        var hasSurface = model.List("listOfCompartments").Any(one => one.Given("spatialDimensions") == "2");
        foreach (var (id, kind, exponent, attributes) in BuiltIn)
        {
            if (!source.IsLevel3 && (used.Contains(id) || (id == "area" && hasSurface)) && defined.Add(id))
            {
                list.Add(Definition(id, [Unit(kind, exponent)]));
            }

            var implied =
                defined.Contains(id) ? id
                : exponent == "1" ? kind
                : null;
            foreach (var attribute in attributes.Split(' '))
            {
                model.SetAttributeValue(attribute, source.IsLevel3 ? source.Given(attribute) : implied);
            }
        }

        model.Add(list);
        return copies;
    }

    /// <summary>A base unit as Level 3 spells it. Any other id stays.</summary>
    public static string Kind(string id) =>
        id switch
        {
            "liter" => "litre",
            "meter" => "metre",
            "Celsius" => "kelvin",
            _ => id,
        };
}
