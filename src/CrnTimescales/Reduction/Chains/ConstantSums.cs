using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Chains;

/// <summary>
/// Names the sums of constants that a chart divides by. With sigma = k-1 + k2 in the place of k-1, the powers of k1·S +
/// k-1 + k2 become those of a binomial, and long series have a small part of their terms. The user's own names are
/// tried first.
/// </summary>
internal static class ConstantSums
{
    /// <summary>The same chart with some constants replaced, or null if no name shortens it.</summary>
    public static Chart? In(Level level)
    {
        var (graded, variables) = (level.Graded, level.Graded.Variables);
        var sums = graded
            .Field[0]
            .Where(rate => !rate.IsZero)
            .SelectMany(rate => rate.Numerator.Collect(v => !variables.IsConstant(v)).Values)
            .SelectMany(coefficient => coefficient.Factor().Factors)
            .Select(factor => factor.Base)
            .Where(sum => sum.TermCount > 1 && variables.ManifestSign(sum) > 0)
            .Distinct()
            .OrderByDescending(sum => sum.TermCount)
            .Select(sum => variables.NamedRoot(sum, 1));
        var chart = level.Chart;
        foreach (var name in graded.NamedConstants().Concat(sums))
        {
            var value = chart.Restrict(variables[name].RootOf!.Value.Radicand);
            chart = value
                .Variables.Where(v => variables[v] is { Role: Role.Parameter, RootOf: null })
                .Select(v =>
                    variables.SolveLinear(value, v, variables.Ring.Variable(name)) is { } solution
                        ? Replace(chart, v, solution)
                        : null
                )
                .OfType<Chart>()
                .Prepend(chart)
                .MinBy(candidate => Size(level, candidate))!;
        }

        return chart == level.Chart ? null : chart;
    }

    private static Chart Replace(Chart chart, int constant, RationalFunction value) =>
        chart with
        {
            Map = chart
                .Map.ToImmutableDictionary(
                    pair => pair.Key,
                    pair => chart.Variables.Substitute(pair.Value, constant, value)
                )
                .Add(constant, value),
        };

    /// <summary>The terms of what gets raised to high powers.</summary>
    private static int Size(Level level, Chart chart) =>
        level
            .Manifold.Projections.InverseRates.Entries.Concat(level.Chart.Map.Values)
            .SelectMany(entry => entry.DenominatorFactors)
            .Select(factor => factor.Base)
            .Distinct()
            .Sum(factor => chart.Restrict(factor).Numerator.TermCount);
}
