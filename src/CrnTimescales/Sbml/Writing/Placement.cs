using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Writing;

/// <summary>
/// Which names are species and compartments in SBML's sense, and where each species is. A network that came from SBML
/// gets its own back, wherever that leaves the equations as they are.
/// </summary>
internal sealed class Placement
{
    private readonly HashSet<string> species;
    private readonly HashSet<string> stepwise = [];
    private readonly HashSet<string> idle = [];
    private readonly Dictionary<string, Home> homes = [];
    private readonly Dictionary<string, Species> variables;

    public Placement(Network network)
    {
        variables = network.Species.ToDictionary(one => one.Name);
        var defined = network.Definitions.Where(one => one.IsSpecies).Select(one => one.Name).ToHashSet();
        defined.UnionWith(network.Rules.Where(rule => rule.IsSpecies).Select(rule => rule.Unknown));
        species = [.. variables.Keys, .. network.Parameters.Where(one => one.IsFixedSpecies).Select(one => one.Name)];
        species.UnionWith(defined);
        var reacting = network.Reactions.SelectMany(one => one.Reactants.Concat(one.Products), (_, one) => one.Name);
        var targets = network.Events.SelectMany(one => one.Assignments, (_, set) => set.Target).ToHashSet();
        if (!network.Rules.IsEmpty)
        {
            idle.UnionWith(network.Species.Where(one => one.Equation is null).Select(one => one.Name));
            idle.ExceptWith(reacting.Concat(targets));
        }

        if (network.Descriptions.Source is not { IsForeign: true } source)
        {
            return;
        }

        species.ExceptWith(source.Symbols.Where(one => one.Value.Tag != "species").Select(one => one.Key));
        species.UnionWith(reacting);
        Compartments = source.Compartments.RemoveAll(species.Contains);

        // Without its rule, it might be matched to an algebraic one.
        stepwise.UnionWith(
            targets.Where(name => network.Rules.IsEmpty && variables.GetValueOrDefault(name)?.IsStepwise == true)
        );
        var places = Compartments.ToHashSet();
        foreach (var (name, home) in source.Homes.Where(one => species.Contains(one.Key)))
        {
            // A changing size would dilute a concentration that no rule defines.
            if (places.Contains(home.Compartment) && (home.IsAmount || !home.Varies || defined.Contains(name)))
            {
                homes[name] = home;
            }
        }

        // One law serves all the species of a reaction, so those that need another factor on it must move.
        while (network.Reactions.Where(one => Factors(one) is not ([] or [not null])).ToList() is [_, ..] mixed)
        {
            foreach (var name in mixed.SelectMany(Changed).Where(name => FactorOf(name) is not { IsOne: true }))
            {
                homes.Remove(name);
            }
        }

        Moved = [.. network.Names().Where(name => species.Contains(name) && source.Homes.ContainsKey(name))];
        Moved = Moved.RemoveAll(homes.ContainsKey);
    }

    /// <summary>Those of the source.</summary>
    public ImmutableArray<string> Compartments { get; } = [];

    /// <summary>The species that could not stay in theirs.</summary>
    public ImmutableArray<string> Moved { get; } = [];

    public bool IsSpecies(string name) => species.Contains(name);

    /// <summary>Whether it is a variable that nothing changes, written as constant to keep algebraic rules off it.</summary>
    public bool IsIdle(string name) => idle.Contains(name);

    /// <summary>Whether it is a parameter or a boundary species that events set, which needs no rate rule of 0.</summary>
    public bool IsStepwise(string name) => stepwise.Contains(name);

    /// <summary>Null for a species that is a concentration in a compartment whose size is its volume.</summary>
    public Home? HomeOf(string name) => homes.GetValueOrDefault(name);

    /// <summary>What makes the reaction's rate an amount per time again: the size that had cancelled, or 1.</summary>
    public Expr FactorOn(Reaction reaction) => Factors(reaction) is [{ } only] ? only : Expr.One;

    private IEnumerable<string> Changed(Reaction reaction) =>
        reaction.Steps[0].Amounts.Select(change => change.Name).Where(variables.ContainsKey);

    private List<Expr?> Factors(Reaction reaction) => [.. Changed(reaction).Select(FactorOf).Distinct()];

    private Expr? FactorOf(string name)
    {
        if (HomeOf(name) is not { } home)
        {
            return Expr.One;
        }

        var size = home.IsAmount ? Expr.One : Expr.Symbol(home.Compartment);
        var divisor = home.ConversionFactor is { } factor ? size / Expr.Symbol(factor) : size;
        var volume = variables[name].Volume ?? Expr.One;
        return divisor.Equals(volume) ? Expr.One
            : volume.IsOne && home.ConversionFactor is null ? size
            : null;
    }
}
