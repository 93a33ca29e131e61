using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Regimes;

/// <summary>Recognises a manifold and a flow that have come before. Only an exact identity merges two.</summary>
internal sealed class FlowMerger
{
    private readonly Dictionary<string, List<KnownManifold>> manifolds = [];

    /// <summary>The place of the first regime with this manifold and these rates, which may be its own.</summary>
    public int FirstLike(int place, Level level, ImmutableArray<RationalFunction> rates)
    {
        var outline = Outline(level);
        var alike = manifolds.GetValueOrDefault(outline) ?? (manifolds[outline] = []);
        var manifold = alike.Find(known => LiesOn(known.Level, level) && LiesOn(level, known.Level));
        if (manifold is null)
        {
            alike.Add(manifold = new(level, []));
        }

        var space = manifold.Level.Space;
        bool Same(RationalFunction a, RationalFunction b) =>
            a.Equals(b) || ((!space.Constraints.IsEmpty || space.Variables.HasAtoms) && space.IsZero(a - b));
        int First()
        {
            if (rates.AllOrNone(new Transfer(manifold.Level, level.Graded).Of) is not { } flow)
            {
                return place;
            }

            if (manifold.Flows.FindIndex(known => known.Rates.Zip(flow, Same).All(holds => holds)) is >= 0 and var at)
            {
                return manifold.Flows[at].Place;
            }

            manifold.Flows.Add((place, flow));
            return place;
        }

        return space.Variables.Budget.Try(Allowance.OneRegime, First, also: StopKind.BadInput).Or(place);
    }

    /// <summary>What equal manifolds share however they are written, so that few need to be compared.</summary>
    private static string Outline(Level level)
    {
        var (branch, variables) = (level.Choice.Branch, level.Graded.Variables);
        var parameters = variables
            .Plain(branch.Equations.SelectMany(equation => equation.Variables))
            .Where(v => variables[v] is { Role: Role.Parameter, RootOf: null })
            .Distinct()
            .Order();
        var zeros = branch.Species.Select(value => value.IsZero ? 0 : 1);
        return string.Join(' ', zeros.Prepend(branch.Dimension).Concat(parameters));
    }

    private static bool LiesOn(Level inner, Level outer)
    {
        var transfer = new Transfer(inner, outer.Graded);
        bool Holds() =>
            outer.Choice.Branch.Equations.All(equation =>
                transfer.Of(equation) is { } rest && inner.Space.IsZero(rest)
            );
        return inner.Graded.Variables.Budget.Try(Allowance.OneSplit, Holds, also: StopKind.BadInput).Or(false);
    }

    private sealed record KnownManifold(Level Level, List<(int Place, ImmutableArray<RationalFunction> Rates)> Flows);
}
