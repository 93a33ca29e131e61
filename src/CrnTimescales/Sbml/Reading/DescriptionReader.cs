using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Gives a network the names, the notes and the unit of time of its model, and the model itself.</summary>
internal sealed class DescriptionReader(XElement model, SbmlModel parsed, NetworkAnnotation? annotation)
{
    private const int LargestScale = 30;

    private readonly bool isForeign = annotation?.IsForeign ?? true;

    public Network Describe(Network network)
    {
        network = WithoutReferenceIds(network);
        var names = network.Names().ToHashSet();
        var all = parsed.Quantities.Values.ToLookup(one => one.Kind == QuantityKind.Reaction);
        var own = all[false].Where(one => names.Contains(Name(one)) || one.IsSizeless).ToList();
        var labels = network.Reactions.Select(reaction => reaction.Label).ToHashSet();
        var laws = parsed.Reactions.ToDictionary(reaction => reaction.Id, reaction => reaction.Law);
        Expr? Law(Quantity reaction) =>
            laws.GetValueOrDefault(reaction.Id)
                ?.Replace(leaf => leaf.Kind == ExprKind.Symbol ? Expr.Symbol(Name(leaf.Name)) : null);
        var source = new SourceModel(model, isForeign)
        {
            Symbols = Elements(own),
            Labels = Events(network).SetItems(Elements(all[true])),
            Compartments = [.. own.Where(one => one.Kind == QuantityKind.Compartment).Select(Name)],
            Idle =
            [
                .. all[true]
                    .Where(one => isForeign && !labels.Contains(Name(one)))
                    .Select(one => (Label: Name(one), Law: Law(one)))
                    .Where(one => one.Law?.Symbols().All(names.Contains) != false),
            ],
            Homes = Homes(network, own),
        };
        return network with
        {
            Title = isForeign ? parsed.Title : network.Title,
            Notes = isForeign ? NotesText.Of(model.Child("notes")) : network.Notes,
            Descriptions = new()
            {
                Symbols = DisplayNames(source.Symbols, names),
                Labels = DisplayNames(source.Labels, [.. network.Labels()]),
                ShowsEquations = isForeign,
                Time = network.Units is null ? Time() : null,
                Source = source,
            },
        };
    }

    private static ImmutableDictionary<string, string> DisplayNames(
        ImmutableDictionary<string, XElement> elements,
        HashSet<string> known
    ) =>
        (
            from pair in elements
            let text = Descriptions.DisplayName(pair.Value.Given("name"))
            where text is not null && text != pair.Key && known.Contains(pair.Key)
            select KeyValuePair.Create(pair.Key, text)
        ).ToImmutableDictionary();

    private string Name(string id) => annotation?.Symbols.GetValueOrDefault(id).Name ?? id;

    private string Name(Quantity quantity) => Name(quantity.Id);

    private ImmutableDictionary<string, XElement> Elements(IEnumerable<Quantity> quantities) =>
        quantities.DistinctBy(Name).ToImmutableDictionary(Name, one => one.At);

    // An event without a trigger was not read.
    private ImmutableDictionary<string, XElement> Events(Network network)
    {
        var elements = model.List("listOfEvents").Where(one => one.Child("trigger")?.Child("math")?.HasElements == true);
        return network.Events.Zip(elements).DistinctBy(pair => pair.First.Label).ToImmutableDictionary(pair => pair.First.Label, pair => pair.Second);
    }

    // In Level 2 a species reference's id has no value. It gets none by having passed through a file of ours.
    private Network WithoutReferenceIds(Network network) =>
        network with
        {
            Definitions = network.Definitions.RemoveAll(one =>
                annotation?.Symbols.ContainsKey(one.Name) == false
                && parsed.Quantities.GetValueOrDefault(one.Name)
                    is { Kind: QuantityKind.Stoichiometry, IsUsed: false, HasRule: false }
            ),
        };

    private ImmutableDictionary<string, Home> Homes(Network network, List<Quantity> own)
    {
        var (homes, varying) = (ImmutableDictionary.CreateBuilder<string, Home>(), VaryingQuantities.Of(parsed));
        var definitions = network.Definitions.ToDictionary(one => one.Name, one => one.Value);
        foreach (var species in own.Where(one => one.Compartment is not null))
        {
            var factor = species.ConversionFactor is { } symbol ? Name(symbol.Name) : null;
            var home = homes[Name(species)] = new(Name(species.Compartment!), !species.IsConcentration)
            {
                Varies = varying.Contains(species.Compartment!.Id),
                ConversionFactor = factor,
                SubstanceUnits = species.At.Given("substanceUnits"),
            };

            // A concentration that a changing size dilutes is defined over an amount, which is in the same place.
            if (species.AssignmentRule is null && definitions.GetValueOrDefault(Name(species)) is { } quotient)
            {
                foreach (var amount in quotient.Symbols().Where(name => !parsed.Quantities.ContainsKey(name)))
                {
                    homes[amount] = home with { IsAmount = true };
                }
            }
        }

        return homes.ToImmutable();
    }

    private ModelTime? Time()
    {
        var id = model.IsLevel3 ? model.Given("timeUnits") : "time";
        if (model.List("listOfUnitDefinitions").FirstOrDefault(one => one.Given("id") == id) is not { } definition)
        {
            return id == "second" || !model.IsLevel3 ? new(1, IsDefault: !model.IsLevel3) : null;
        }

        // A unit that cannot be read changes no number, so it is no reason to refuse the model.
        var log = new DiagnosticLog(int.MaxValue, "");
        if (definition.List("listOfUnits").ToList() is not [var unit] || unit.Given("kind") != "second")
        {
            return null;
        }

        return
            (unit.Number("exponent", log) ?? Expr.One).IsOne
            && (unit.Number("multiplier", log) ?? Expr.One) is { IsNumber: true, Value: { Sign: > 0 } multiplier }
            && (unit.Number("scale", log) ?? Expr.Zero) is { IsNumber: true, Value: { IsInteger: true } scale }
            && scale.Abs() <= LargestScale
            && !log.HasErrors
            ? new(multiplier * ((Rational)10).Pow((int)scale.Numerator), IsDefault: false)
            : null;
    }
}
