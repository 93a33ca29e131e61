using System.Xml.Linq;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Writing;

/// <summary>
/// Pairs each element of a written model with the one of its source, and copies what that says beyond the maths. So the
/// writers of the maths need know nothing of it.
/// </summary>
internal sealed class DescriptionWriter(Network network, SbmlIds ids, XElement model)
{
    private static readonly List<string> Order =
    [
        .. (
            "notes annotation math listOfFunctionDefinitions listOfUnitDefinitions listOfCompartments listOfSpecies "
            + "listOfParameters listOfInitialAssignments listOfRules listOfConstraints listOfReactions listOfEvents "
            + "listOfReactants listOfProducts listOfModifiers kineticLaw"
        ).Split(' '),
    ];

    // The lists whose members are paired by their names, or as they are copied.
    private static readonly HashSet<string> PairedApart =
    [
        .. (
            "listOfCompartments listOfSpecies listOfParameters listOfLocalParameters listOfReactions "
            + "listOfUnitDefinitions listOfFunctionDefinitions listOfConstraints"
        ).Split(' '),
    ];

    private readonly SourceForms forms = new(model);
    private readonly Dictionary<string, string> newIds = [];
    private readonly HashSet<XElement> paired = [];
    private readonly HashSet<string> metaIds = [];
    private readonly HashSet<string> changed =
    [
        .. network.Species.Where(one => one.Equation is null).Select(one => ids[one.Name]),
    ];

    /// <returns>The elements of the source that have a counterpart.</returns>
    public HashSet<XElement> Write()
    {
        var descriptions = network.Descriptions;
        var symbols = ids
            .Names.Union(ids.Placement.Compartments)
            .Select(name => (name, forms.ById.GetValueOrDefault(ids[name])));
        var reactions = ids.Labels.Select(label => (label, forms.ById.GetValueOrDefault(ids.OfReaction(label))));
        var events = network.Events.ExceptBy(ids.Labels, one => one.Label);
        reactions = reactions.Concat(events.Select(one => (one.Label, forms.ById.GetValueOrDefault(ids.Of(one)))));
        var source = descriptions.Source;
        var (quantities, steps) = (
            Named(symbols, descriptions.Symbols, source?.Symbols),
            Named(reactions, descriptions.Labels, source?.Labels)
        );
        if (source is not null)
        {
            Restore(source, quantities, steps);
        }

        return paired;
    }

    private static List<(XElement From, XElement To)> Named(
        IEnumerable<(string, XElement?)> written,
        ImmutableDictionary<string, string> displayNames,
        ImmutableDictionary<string, XElement>? sources
    )
    {
        var pairs = new List<(XElement, XElement)>();
        foreach (var (name, element) in written.Where(one => one.Item2 is not null))
        {
            element!.SetAttributeValue("name", displayNames.GetValueOrDefault(name) ?? element.Given("name"));
            pairs.AddRange(sources?.GetValueOrDefault(name) is { } from ? [(from, element)] : []);
        }

        return pairs;
    }

    private void Restore(
        SourceModel source,
        List<(XElement From, XElement To)> quantities,
        List<(XElement From, XElement To)> reactions
    )
    {
        var reacting = source
            .Model.List("listOfReactions")
            .SelectMany(
                one => one.List("listOfReactants").Concat(one.List("listOfProducts")),
                (_, one) => one.Given("species")
            )
            .ToHashSet();
        foreach (var (from, to) in quantities)
        {
            CopyMeasure(from, to, reacting);
            if (from.Parent?.Parent?.Tag != "kineticLaw")
            {
                newIds[from.Given("id")!] = to.Given("id")!;
            }
        }

        reactions.ForEach(pair => forms.AddParticipants(pair.From, pair.To, NewId));
        quantities.ForEach(pair => forms.MakeLocal(pair.From, pair.To));
        var unchanged = newIds.Where(one => one.Key == one.Value).Select(one => one.Key).ToHashSet();
        List<(XElement From, XElement To)> pairs =
        [
            .. forms.CopyFormulas(source.Model, unchanged),
            .. network.Units is null ? SourceUnits.Write(source.Model, model) : [],
            .. reactions,
            .. quantities,
            (source.Model, model),
        ];
        var title = model.Attribute("name")?.Value;
        pairs.ForEach(pair => Pair(pair.From, pair.To));
        if (source.Model.Parent is { } document)
        {
            Copy(document, model.Parent!);
        }

        if (source.Reduction is { } note)
        {
            model.SetAttributeValue("name", title);
            DerivedModel.Mark(model, note, source.Model.Child("notes") is not null, forms.ById);
        }
        else if (source.Model.Given("name") is null && title == model.Given("id"))
        {
            model.SetAttributeValue("name", null);
        }

        foreach (var holder in model.List("listOfReactions").Append(model).ToList())
        {
            // Version 1 forbids an empty list.
            var sorted = holder.Children.OrderBy(one => (uint)Order.IndexOf(one.Tag)).ToList();
            holder.RemoveNodes();
            holder.Add(sorted.Where(one => one.Tag is "notes" or "annotation" or "kineticLaw" || one.Core().Any()));
        }
    }

    private string NewId(string id) => newIds.GetValueOrDefault(id, id);

    private void CopyMeasure(XElement from, XElement to, HashSet<string?> reacting)
    {
        if (network.Units is null && to.Tag != "species" && from.Given("units") is { } units)
        {
            to.SetAttributeValue("units", SourceUnits.Kind(units));
        }

        if (from.Tag == "compartment" && to.Tag == "compartment")
        {
            to.SetAttributeValue("spatialDimensions", from.Given("spatialDimensions") ?? (from.IsLevel3 ? null : "3"));
        }

        // What no reaction changes may be a boundary species, a constant or both. Only a constant is safe from being
        // matched to an algebraic rule.
        var (isBoundary, isConstant) = (
            from.Given("boundaryCondition") is "true" or "1",
            from.Given("constant") is "true" or "1"
        );
        if (to.Tag == "species" && isBoundary && !isConstant && !changed.Contains(to.Given("id")!))
        {
            to.SetAttributeValue("boundaryCondition", "true");
            to.SetAttributeValue("constant", network.Rules.IsEmpty ? "false" : to.Given("constant"));
        }
        else if (to.Tag == "species" && !isBoundary && !reacting.Contains(from.Given("id")))
        {
            to.SetAttributeValue("boundaryCondition", "false");
        }
    }

    private void Pair(XElement from, XElement to)
    {
        if (to.Document is null || !paired.Add(from))
        {
            return;
        }

        forms.Identify(from, to);
        Copy(from, to);
        if (from.Tag == "reaction" && from.Given("compartment") is { } place && newIds.TryGetValue(place, out var id))
        {
            to.SetAttributeValue("compartment", forms.ById.GetValueOrDefault(id)?.Tag == "compartment" ? id : null);
        }

        var written = to.Core().ToLookup(one => Key(one, id => id));
        foreach (var alike in PairedApart.Contains(from.Tag) ? [] : from.Core().GroupBy(one => Key(one, NewId)))
        {
            // Events and algebraic rules are told apart by their ids, or else by their places.
            var others = written[alike.Key].ToList();
            var isByPlace = alike.Key.Subject is not null || others.Count == alike.Count();
            foreach (var (index, one) in alike.Index())
            {
                var same = forms.ById.GetValueOrDefault(one.Given("id") ?? "");
                if ((same?.Parent == to ? same : others.ElementAtOrDefault(isByPlace ? index : -1)) is { } other)
                {
                    Pair(one, other);
                }
            }
        }
    }

    private static (string Tag, string? Subject) Key(XElement element, Func<string, string> idOf) =>
        (
            element is { Tag: "listOfParameters", Parent.Tag: "kineticLaw" } ? "listOfLocalParameters" : element.Tag,
            (element.Given("species") ?? element.Given("variable") ?? element.Given("symbol")) is { } id
                ? idOf(id)
                : null
        );

    private void Copy(XElement from, XElement to)
    {
        var space = to.Name.Namespace;
        var metaId = from.Given("metaid") is { } given && metaIds.Add(given) ? given : null;
        to.SetAttributeValue("name", from.Attribute("name")?.Value ?? to.Attribute("name")?.Value);
        to.SetAttributeValue("metaid", metaId);
        to.SetAttributeValue("sboTerm", from.Given("sboTerm"));
        if (from.Child("annotation") is { } annotation && SourceMarkup.Annotation(annotation) is [_, ..] elements)
        {
            if (to.Child("annotation") is null)
            {
                to.AddFirst(new XElement(space + "annotation"));
            }

            to.Child("annotation")!.AddFirst(elements);
        }

        if (from.Child("notes") is { IsEmpty: false } notes)
        {
            to.Child("notes")?.Remove();
            to.AddFirst(new XElement(space + "notes", SourceMarkup.Notes(notes)));
        }
    }
}
