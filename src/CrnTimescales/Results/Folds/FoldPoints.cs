using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Folds;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Results.Folds;

internal enum FoldPointKind
{
    /// <summary>The slow flow runs into it along an attracting branch.</summary>
    Jump,

    /// <summary>It is regular, and the slow flow leads away from it.</summary>
    Receding,

    /// <summary>Another fast mode does not decay there.</summary>
    Unstable,

    /// <summary>The slow flow stops on it, or it is a cusp.</summary>
    Irregular,
}

/// <summary>A fold with the file's values: each species to leading order.</summary>
internal sealed record FoldPoint(double[] State, FoldPointKind Kind);

/// <summary>The folds of a level that is an explicit curve, in numbers.</summary>
internal static class FoldPoints
{
    private const int Decades = 15;
    private const int LooksInADecade = 50;
    private const int Bisections = 60;
    private const int MostPoints = 12;

    public static bool IsCurve(Level level) => level.Space.Constraints.IsEmpty && FoldSet.Moving(level).Length == 1;

    /// <summary>The constants and totals, scaled as the level's formulas take them.</summary>
    public static Point ValuesOf(Level level, NumericModel model, IEnumerable<RationalFunction> formulas)
    {
        var (graded, variables) = (level.Graded, level.Graded.Variables);
        double ValueOf(int v) =>
            v == variables.Eps ? model.Eps
            : graded.Laws.FirstOrDefault(law => law.Name == variables.Name(v)) is { } total
                ? model.ValueOf(total.Expression) / Math.Pow(model.Eps, variables[v].Scale)
            : graded.ValueOf(v) ?? double.NaN;
        IEnumerable<int> Within(int v) =>
            variables[v].RootOf is var (radicand, _) ? variables.Plain(radicand.Variables).SelectMany(Within) : [v];
        var used = variables.Plain(formulas.SelectMany(f => f.Variables)).SelectMany(Within).Distinct();
        return new(variables, used.Except(FoldSet.Moving(level)).Select(v => KeyValuePair.Create(v, ValueOf(v))));
    }

    /// <summary>Those at which no concentration is negative, by rising coordinate.</summary>
    public static ImmutableArray<FoldPoint> Of(
        Level level,
        ImmutableArray<FoldSet> folds,
        NumericModel model,
        Point values
    )
    {
        var (graded, u) = (level.Graded, FoldSet.Moving(level)[0]);
        double[] StateAt(Point point) =>
            [.. level.Species(0).Select((f, s) => point.Of(f) * Math.Pow(model.Eps, graded.System.Scales[s]))];
        bool IsPhysical(double value, int s) =>
            double.IsFinite(value) && (value >= 0 || !graded.Variables[graded.Species[s]].IsPositive);
        var found =
            from fold in folds
            from root in fold.Solved is var (_, value)
                ? [values.Of(value)]
                : Roots(x => values.With([(u, x)]).Of(fold.Equation))
            let point = values.With([(u, root)])
            where fold.Solved is not null || Math.Abs(point.Of(fold.Equation)) <= 1e-8 * point.Magnitude(fold.Equation)
            let state = StateAt(point)
            where state.Select(IsPhysical).All(holds => holds)
            orderby root
            select new FoldPoint(state, KindAt(level, fold, point));
        return [.. found.Take(MostPoints)];
    }

    private static FoldPointKind KindAt(Level level, FoldSet fold, Point point)
    {
        var (rates, u) = (level.Manifold.Projections.FastPart.Rates, FoldSet.Moving(level)[0]);
        var matrix = SparseMatrix.Full(rates.RowCount);
        rates.Entries.Select(point.Of).ToArray().CopyTo(matrix.Values, 0);
        var approach = point.Of(fold.Approach);

        // Zero is judged against the values close by, since a single term has nothing to cancel against.
        var near = Math.Abs(point.With([(u, (1.001 * point[u]) + (point[u] == 0 ? 1e-3 : 0))]).Of(fold.Approach));
        return !(Math.Abs(approach) > 1e-7 * near) || !matrix.Values.All(double.IsFinite) ? FoldPointKind.Irregular
            : Spectrum.Of(matrix)!.SkipLast(1).Any(value => !(value.Real < 0)) ? FoldPointKind.Unstable
            : approach < 0 ? FoldPointKind.Jump
            : FoldPointKind.Receding;
    }

    /// <summary>The changes of sign on a logarithmic grid, on both sides of zero.</summary>
    private static IEnumerable<double> Roots(Func<double, double> f)
    {
        var positive = Enumerable
            .Range(-Decades * LooksInADecade, 2 * Decades * LooksInADecade)
            .Select(k => Math.Pow(10, (k + 0.37) / LooksInADecade))
            .ToList();
        var grid = positive.Select(x => -x).Reverse().Concat(positive).Select(x => (X: x, Value: f(x))).ToList();
        foreach (var (left, right) in grid.Zip(grid.Skip(1)).Where(pair => pair.First.Value * pair.Second.Value < 0))
        {
            yield return Bisection.Narrow(left.X, right.X, Bisections, x => !(f(x) * left.Value > 0)).After;
        }
    }
}
