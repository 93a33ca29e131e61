using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Writing;

/// <summary>
/// The SBML id of each name, reaction and compartment. All share one namespace, and a name that is an id keeps it.
/// </summary>
internal sealed class SbmlIds
{
    /// <summary>Stands in a formula for the compartment of size 1. No name of a network is empty.</summary>
    public const string DefaultCompartment = "";

    private readonly Dictionary<string, string> names = [];
    private readonly Dictionary<string, string> labels = [];
    private readonly Dictionary<string, string> events = [];
    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> suffixes = [];

    public SbmlIds(Network network)
    {
        var nodes = network.AllExpressions().Nodes().ToList();
        var coordinates = network
            .Charts.SelectMany(chart => chart.Assignments)
            .SelectMany(one => one.Value.Symbols().Prepend(one.Name));
        Names = [.. (network with { Charts = [] }).Names().Union(coordinates)];
        var wanted = Names
            .Select(name => (Name: name, Table: names))
            .Concat(network.Reactions.Select(reaction => (Name: reaction.Label, Table: labels)))
            .Concat(network.Events.Select(one => (Name: one.Label, Table: events)));
        foreach (var (name, table) in wanted.OrderBy(pair => !Identifiers.IsIdentifier(pair.Name)))
        {
            table[name] = Take(Identifiers.Spell(name));
        }

        Eps =
            !network.Eps.IsOne || network.Steps.Any(step => step.Order != 0) || nodes.Contains(Expr.Eps)
                ? Take("eps")
                : null;
        var sizes = network
            .Parameters.Where(parameter => !parameter.IsFixedSpecies)
            .Select(parameter => parameter.Name)
            .ToHashSet();
        var needsDefault =
            network.Definitions.Any(definition => definition.IsSpecies)
            || network.Rules.Any(rule => rule.IsSpecies)
            || network.Parameters.Any(parameter => parameter.IsFixedSpecies);
        foreach (
            var volume in network
                .Species.Select(species => species.Volume ?? Expr.One)
                .Concat(needsDefault ? [Expr.One] : [])
                .Distinct()
        )
        {
            var isOwn = volume.Kind == ExprKind.Symbol && sizes.Contains(volume.Name);
            Compartments[volume] = (isOwn ? names[volume.Name] : Take("compartment"), !isOwn);
        }

        foreach (var reaction in network.Reactions)
        {
            foreach (var product in reaction.Products.Where(product => product.Yield is not null))
            {
                Yields[(reaction.Label, product.Name)] = (
                    Take($"{Of(reaction)}_{names[product.Name]}"),
                    product.Yield!
                );
            }
        }

        if (Compartments.TryGetValue(Expr.One, out var common))
        {
            names[DefaultCompartment] = common.Id;
        }
    }

    /// <summary>A symbolic yield is the initial assignment to a species reference, which then needs an id.</summary>
    public OrderedDictionary<(string Reaction, string Species), (string Id, Expr Value)> Yields { get; } = [];

    /// <summary>The species, parameters, definitions and the charts' own coordinates.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>Null if the network has no use for eps.</summary>
    public string? Eps { get; }

    /// <summary>
    /// A compartment for each volume: the parameter that the volume is, or a generated one of that size.
    /// </summary>
    public OrderedDictionary<Expr, (string Id, bool IsGenerated)> Compartments { get; } = [];

    public string this[string name] => names[name];

    public string Of(Reaction reaction) => labels[reaction.Label];

    public string Of(Event one) => events[one.Label];

    /// <summary>The value of a <c>name</c> attribute, which is needed only where the id differs.</summary>
    public string? NameOf(string name) => names[name] == name ? null : name;

    // FreshNames would not do: it reserves eps and time, which are ordinary ids here.
    private string Take(string wanted)
    {
        var id = wanted;
        while (!taken.Add(id))
        {
            id = string.Create(
                CultureInfo.InvariantCulture,
                $"{wanted}_{suffixes[wanted] = suffixes.GetValueOrDefault(wanted, 1) + 1}"
            );
        }

        return id;
    }
}
