using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Values;

/// <summary>Which reversible steps are taken to be at equilibrium, with every other step slow.</summary>
/// <param name="Fast">Those at equilibrium. No steady flux can go round them.</param>
/// <param name="Implied">Those that close a cycle of the fast ones, and follow from them by detailed balance.</param>
/// <param name="Slow">The other reversible steps, without which there would be no net reaction.</param>
internal sealed record PreEquilibrium(
    IReadOnlyList<ReversiblePair> Fast,
    IReadOnlyList<ReversiblePair> Implied,
    IReadOnlyList<ReversiblePair> Slow
)
{
    /// <summary>As many of the candidates as can be at equilibrium while the reaction goes on.</summary>
    public static PreEquilibrium Among(Mechanism mechanism, List<ReversiblePair> all, List<ReversiblePair> candidates)
    {
        // Binding comes to equilibrium before the chemistry within a complex does.
        var forms = mechanism.Pools.SelectMany(pool => pool.Forms).Select(mechanism.NameOf).ToHashSet();
        var ordered = candidates.OrderBy(pair => pair.Step.Change.All(one => forms.Contains(one.Name))).ToList();
        List<ReversiblePair> Independent(List<ReversiblePair> pairs, List<string> names) =>
            [.. RationalMatrix.Independent(pairs.Select(pair => pair.ChangeOf(names))).Select(i => pairs[i])];
        var fast = Independent(ordered, [.. mechanism.Unknowns.Select(mechanism.NameOf)]);
        var everything = all.SelectMany(pair => pair.Step.Change).Select(one => one.Name).Distinct().ToList();
        var implied = candidates.Except(fast).Where(pair => !Independent([.. fast, pair], everything).Contains(pair));
        return new([.. all.Intersect(fast)], [.. implied], [.. all.Except(fast).Except(implied)]);
    }

    /// <summary>The steady state in the limit in which the fast steps outrun all others.</summary>
    /// <param name="mechanism">The network and its unknowns.</param>
    /// <param name="rates">One for each process, without eps.</param>
    public SteadyState Solve(Mechanism mechanism, ImmutableArray<RationalFunction> rates)
    {
        static bool Holds(IReadOnlyList<ReversiblePair> pairs, int process) =>
            pairs.Any(pair => pair.Forward == process || pair.Backward == process);

        // An implied step is left out, by making it slower than all.
        int Order(int process) =>
            Holds(Fast, process) ? 0
            : Holds(Implied, process) ? 2
            : 1;
        return SteadyState.Of(mechanism, [.. rates.Select((rate, j) => rate * mechanism.Field.EpsTo(Order(j)))]);
    }
}
