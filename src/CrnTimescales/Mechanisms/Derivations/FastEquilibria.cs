using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Derivations;

/// <summary>Two opposite processes that run at the same rate, to leading order.</summary>
internal sealed class EquilibriumRelation(RationalFunction value, Process forward, Process backward) : Relation(value)
{
    public Process Forward { get; } = forward;

    public Process Backward { get; } = backward;
}

/// <summary>A lecturer states fast equilibria as such, where the solver has sums of them in its balances.</summary>
internal static class FastEquilibria
{
    /// <summary>
    /// The relations with equilibria in the place of the balances that they imply, and a way through them to the same
    /// steady state. They are the solver's own where there is no such way.
    /// </summary>
    public static (ImmutableArray<Relation> Relations, SolutionPath Path) Prefer(Worksheet sheet)
    {
        var (state, variables) = (sheet.State, sheet.Variables);
        var own = (state.Balances.Relations, state.Solution.Path);
        if (!state.Balances.IsGraded || Find(sheet) is not [_, ..] equilibria)
        {
            return own;
        }

        ImmutableArray<Relation> relations =
        [
            .. Independent(state.Mechanism, [.. equilibria, .. own.Relations.Where(one => !one.HasTotal)]),
            .. own.Relations.Where(one => one.HasTotal),
        ];
        bool Agrees(SolutionPath path) =>
            path.Steps.Count == own.Path.Steps.Count
            && path.Constraints.Count == own.Path.Constraints.Count
            && path.Steps.TrueForAll(step =>
                state.Solution.Values.TryGetValue(step.Variable, out var value)
                && variables.ReduceRoots(state.Solution.Put(step.Value) - value).IsZero
            );
        var found = state.Mechanism.Budget.Try(
            Allowance.SteadyState,
            () => new SuccessiveElimination(state.Mechanism).Solve([.. relations]).Find(Agrees)
        );
        return found.Value is { } way ? (relations, way) : own;
    }

    private static List<Relation> Find(Worksheet sheet)
    {
        var (state, mechanism) = (sheet.State, sheet.Mechanism);
        var orders = mechanism.Network.Graded.Steps.Select(step => step.Order).DefaultIfEmpty().ToList();
        var fast = mechanism
            .Processes.Zip(state.Rates, (process, rate) => (Process: process, Rate: rate))
            .Where(one => one.Process.Step is { } step && step.Order < orders.Max())
            .Where(one => mechanism.Unknowns.Any(i => !one.Process[i].IsZero))
            .Where(one => mechanism.Processes.Count(other => ReferenceEquals(other.Step, one.Process.Step)) == 1)
            .ToList();
        return
        [
            .. from first in fast.Index()
            from second in fast.Skip(first.Index + 1)
            let forward = first.Item.Process
            where
                forward.Change.Count == second.Process.Change.Count
                && forward.Change.All(one => second.Process[one.Key] == -one.Value)
            let net = first.Item.Rate - second.Rate
            let value = sheet.Actual(net)
            where !value.IsZero && state.Balances.Lead(state.Balances.Scaled(net)).Equals(value)
            where state.Solution.Put(value).IsZero
            select new EquilibriumRelation(value, forward, second.Process),
        ];
    }

    private static IEnumerable<Relation> Independent(Mechanism mechanism, List<Relation> relations)
    {
        var entries = relations.ConvertAll(one => one.Value.Numerator.Collect(mechanism.IsUnknown));
        var monomials = entries.SelectMany(one => one.Keys).Distinct().ToList();
        return new Matrix(
            mechanism.Ring,
            monomials.Count,
            relations.Count,
            (i, j) => entries[j].TryGetValue(monomials[i], out var entry) ? entry : mechanism.Ring.Zero
        )
            .IndependentColumns()
            .Select(place => relations[place]);
    }
}
