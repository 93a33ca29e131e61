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
        Placement = new(network);
        var symbols = Names.Union(Placement.Compartments).Select(name => (Name: name, Table: names));
        var idle = network.Descriptions.Source?.Idle.Select(one => one.Label) ?? [];
        Labels = [.. network.Reactions.Select(reaction => reaction.Label).Union(idle)];
        var reactions = Labels.Select(label => (Name: label, Table: labels));

        // Where a reaction's id stood in a formula, it is a definition's name too, and the reaction keeps it.
        var isForeign = network.Descriptions.Source is { IsForeign: true };
        var wanted = (isForeign ? reactions.Concat(symbols) : symbols.Concat(reactions)).Concat(
            network.Events.Select(one => (Name: one.Label, Table: events))
        );
        foreach (var (name, table) in wanted.OrderBy(pair => !Identifiers.IsIdentifier(pair.Name)))
        {
            table[name] = Take(Identifiers.Spell(name));
        }

        Eps =
            !network.Eps.IsOne || network.Steps.Any(step => step.Order != 0) || nodes.Contains(Expr.Eps)
                ? Take("eps")
                : null;
        AddCompartments(network);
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

    /// <summary>Of the network's reactions, and of those of its source that change nothing.</summary>
    public ImmutableArray<string> Labels { get; }

    public Placement Placement { get; }

    /// <summary>Null if the network has no use for eps.</summary>
    public string? Eps { get; }

    /// <summary>
    /// The compartments of the source, and one for each other volume: the parameter that the volume is, or a generated one of that size.
    /// </summary>
    public OrderedDictionary<Expr, (string Id, bool IsGenerated)> Compartments { get; } = [];

    public string this[string name] => names[name];

    public string Of(Reaction reaction) => labels[reaction.Label];

    public string OfReaction(string label) => labels[label];

    public string Of(Event one) => events[one.Label];

    /// <summary>The value of a <c>name</c> attribute, which is needed only where the id differs.</summary>
    public string? NameOf(string name) => names[name] == name ? null : name;

    private void AddCompartments(Network network)
    {
        foreach (var name in Placement.Compartments)
        {
            Compartments[Expr.Symbol(name)] = (names[name], false);
        }

        var sizes = network.Parameters.Select(one => one.Name).Where(name => !Placement.IsSpecies(name)).ToHashSet();
        var volumes = network
            .Species.Select(one => (one.Name, Volume: one.Volume ?? Expr.One))
            .Concat(network.Parameters.Select(one => (one.Name, Volume: Expr.One)))
            .Concat(network.Definitions.Select(one => (one.Name, Volume: Expr.One)))
            .Where(one => Placement.IsSpecies(one.Name) && Placement.HomeOf(one.Name) is null);
        foreach (var (_, volume) in volumes.Where(one => !Compartments.ContainsKey(one.Volume)))
        {
            var isOwn = volume.Kind == ExprKind.Symbol && sizes.Contains(volume.Name);
            Compartments[volume] = (isOwn ? names[volume.Name] : Take("compartment"), !isOwn);
        }
    }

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
