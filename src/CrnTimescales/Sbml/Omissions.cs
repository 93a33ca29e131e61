using System.Xml.Linq;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;
using CrnTimescales.Sbml.Writing;

namespace CrnTimescales.Sbml;

/// <summary>Says what of its source a written file does not hold.</summary>
internal static class Omissions
{
    private const int MostListed = 6;

    // Level 3 has no place for these.
    private static readonly string[] Attributes =
    [
        "outside",
        "charge",
        "speciesType",
        "compartmentType",
        "spatialSizeUnits",
        "offset",
    ];

    private static readonly string[] UnitAttributes =
    [
        "units",
        "substanceUnits",
        "extentUnits",
        "timeUnits",
        "volumeUnits",
        "areaUnits",
        "lengthUnits",
        "spatialSizeUnits",
    ];

    /// <summary>Notes on a file of SBML, in which these elements of the source have a counterpart.</summary>
    public static IEnumerable<string> OfSbml(SourceModel source, HashSet<XElement> kept, ImmutableArray<string> moved)
    {
        var all = Parts(source.Model.Parent ?? source.Model).ToList();
        var lost = all.Where(one => !kept.Contains(one) && (IsDescribed(one) || one.Tag == "constraint"))
            .Where(one => one.Tag != "sbml")
            .Select(one => one.AncestorsAndSelf().TakeWhile(part => !kept.Contains(part)))
            .Select(path => path.LastOrDefault(part => !IsList(part)) ?? path.First())
            .Distinct()
            .Select(one => $"{one.Tag} {Subject(one)}".TrimEnd());
        var attributes = all.Attributes().Where(IsDropped).Select(one => one.Name.LocalName);
        var spaces = all.SelectMany(one =>
            one.Attributes().Select(a => a.Name).Concat(one.Elements().Select(e => e.Name))
        );
        var packages = spaces.Select(name => name.NamespaceName.Split('/')).Select(Package).OfType<string>();
        var formulas = all.Where(one => one.Tag is not ("functionDefinition" or "constraint")).Elements();
        var hasUnitsOnNumbers = formulas
            .Where(one => one.Tag == "math")
            .Descendants()
            .Attributes()
            .Any(one => one.Name.LocalName == "units");
        string?[] notes =
        [
            Listed("these parts are not in the written model, and so neither are their descriptions", lost),
            Listed("SBML Level 3 has no place for these attributes", attributes),
            Listed("what these packages add is left out", packages),
            Listed("these species are in a new compartment, since their own would change their equations", moved),
            hasUnitsOnNumbers ? "the units of the numbers within formulas are left out" : null,
            all.Exists(one => one.Given("kind") == "Celsius")
                ? "SBML Level 3 has no Celsius: it is written as kelvin"
                : null,
        ];
        return notes.OfType<string>();
    }

    /// <summary>The note on a format that holds only display names and the words of the model's notes.</summary>
    public static IEnumerable<string> OfText(Network network, string format)
    {
        if (network.Descriptions.Source is not { } source)
        {
            return [];
        }

        var all = Parts(source.Model).ToList();
        var named = source.Symbols.Values.Concat(source.Labels.Values).Append(source.Model).ToHashSet();
        bool IsOthers(XElement element) => element.Namespace != SbmlVocabulary.Annotation;
        (string What, bool IsThere)[] kinds =
        [
            ("annotations", all.Exists(one => one.Child("annotation")?.Children.Exists(IsOthers) == true)),
            ("SBO terms", all.Exists(one => one.Given("sboTerm") is not null)),
            ("the notes of the model's parts", all.Skip(1).Any(one => one.Child("notes") is not null)),
            ("the markup of the model's notes", source.IsForeign && source.Model.Child("notes") is not null),
            ("units", network.Units is null && all.Exists(HasUnits)),
            ("the compartment of each species", source.IsForeign && source.Homes.Count > 0),
            ("constraints", all.Exists(one => one.Tag == "constraint")),
            (
                "the names of other parts than quantities, reactions and events",
                all.Exists(one => one.Given("name") is not null && !named.Contains(one) && one.Tag != "unitDefinition")
            ),
        ];
        return kinds.Where(kind => kind.IsThere).Select(kind => kind.What).ToList() is [_, ..] lost
            ? [$"{format} has no place for these, which --to sbml keeps: {string.Join("; ", lost)}"]
            : [];
    }

    private static IEnumerable<XElement> Parts(XElement element) =>
        element.Core().Where(one => one.Tag != "message").SelectMany(Parts).Prepend(element);

    private static bool IsList(XElement element) => element.Tag.StartsWith("listOf", StringComparison.Ordinal);

    private static bool IsDescribed(XElement element) =>
        (element.Given("name") ?? element.Given("sboTerm")) is not null
        || (element.Child("notes") ?? element.Child("annotation")) is { IsEmpty: false };

    private static bool HasUnits(XElement element) =>
        element.Tag == "unitDefinition" || element.Attributes().Any(one => UnitAttributes.Contains(one.Name.LocalName));

    private static string? Subject(XElement element) =>
        element.Given("species") ?? element.Given("variable") ?? element.Given("symbol") ?? element.Given("id");

    private static bool IsDropped(XAttribute attribute) =>
        SourceMarkup.IsUnnamed(attribute.Name.Namespace)
        && (
            Attributes.Contains(attribute.Name.LocalName)
            || (
                attribute.Name.LocalName is "timeUnits" or "substanceUnits"
                && attribute.Parent!.Tag is "kineticLaw" or "event"
            )
        );

    // Flattening has put what comp says into the model.
    private static string? Package(string[] space) =>
        space is [_, _, "www.sbml.org", "sbml", "level3", _, not "comp" and var name, _] ? name : null;

    private static string? Listed(string opening, IEnumerable<string> items) =>
        items.Distinct().Select(Printable.Line).ToList() is [_, ..] all
            ? $"{opening}: {string.Join(", ", all.Take(MostListed))}"
                + (all.Count > MostListed ? $" and {Figures.Count(all.Count - MostListed)} more" : "")
            : null;
}
