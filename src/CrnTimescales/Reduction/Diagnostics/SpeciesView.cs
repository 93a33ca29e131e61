using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>Changes a level's coordinates for species, to write a function of them as a chemist would.</summary>
/// <param name="level">The level.</param>
/// <param name="velocity">The functions whose length decides which totals give way.</param>
internal sealed class SpeciesView(Level level, ImmutableArray<RationalFunction> velocity)
{
    private readonly GradedField graded = level.Graded;
    private readonly VariableTable variables = level.Graded.Variables;

    /// <summary>
    /// The variables of the rate laws: abundant species wherever they can be had. A function is restricted by each
    /// chart in turn, since a total that holds a radical must go first: once that is a root, factors do not cancel.
    /// </summary>
    public ImmutableArray<Chart> OfRateLaws()
    {
        if (level.Chart.Named.Any())
        {
            return [Chart.Identity(level.Space)];
        }

        var first = level.Space.Free.Any(graded.IsFast) ? OfSeries() : null;
        var last = WithoutTotals(level.Space.Free.Aggregate(first ?? Chart.Identity(level.Space), WithoutRareOrNew));
        return first is null ? [last] : [first, last];
    }

    /// <summary>The level's own coordinates, but for totals that only stand in for a species' leading term.</summary>
    public Chart OfSeries() =>
        level.Chart.Named.Any() ? Chart.Identity(level.Space) : WithoutTotals(Chart.Identity(level.Space));

    /// <summary>A species that only balances a total for the fast ones is slow, as far as its rate law goes.</summary>
    private bool IsSlow(int species) =>
        graded.Field.IsSlow(species) || BalancingLump.Of(graded).Any(lump => graded.Species[lump.Species] == species);

    private IEnumerable<(int Variable, RationalFunction Value)> Abundant(Chart chart) =>
        graded
            .Species.Zip(level.Species(0))
            .Where(s =>
                variables[s.First].Scale == 0 && !graded.IsFast(s.First) && !chart.Space.Coordinates.Contains(s.First)
            )
            .Select(s => (s.First, chart.Restrict(s.Second)));

    /// <summary>
    /// Replaces a small or fast species, or a chart's own coordinate by an abundant species, with a positive root where
    /// needed.
    /// </summary>
    private Chart WithoutRareOrNew(Chart chart, int coordinate)
    {
        var isRareOrNew = variables[coordinate] is { Role: Role.Coordinate } or { Role: Role.Species, Scale: > 0 };
        if (!(isRareOrNew || graded.IsFast(coordinate)) || !chart.Space.Constraints.IsEmpty)
        {
            return chart;
        }

        foreach (
            var (species, value) in Abundant(chart)
                .Where(s => s.Value.Contains(coordinate))
                .OrderBy(s => (s.Value.Size, s.Value.Variables.Length))
        )
        {
            if (chart.Exchange(coordinate, species, value) is { } linear)
            {
                return linear;
            }

            var degree = value.Numerator.Degree(coordinate) - value.Denominator.Degree(coordinate);
            var factor = value / graded.Ring.Variable(coordinate).Pow(degree);
            if (
                !variables.DependsOn(factor, coordinate)
                && variables[coordinate].IsPositive
                && variables.ManifestSign(factor) > 0
            )
            {
                return chart.Replace(
                    coordinate,
                    species,
                    variables.Power(graded.Ring.Variable(species) / factor, new Rational(1, degree))
                );
            }
        }

        return chart;
    }

    /// <summary>
    /// A total gives way to a slow species, or to one that was a difference, so that a law reads [H2] and not total -
    /// [HBr]. A pool that is only shared out stays, as the total enzyme does in Michaelis and Menten's law.
    /// </summary>
    private Chart WithoutTotals(Chart chart)
    {
        var unsolved = level.LevelsFromFirst.First().Choice.Branch.Chart.Space.Coordinates;
        int Size(Chart candidate) => velocity.Sum(rate => candidate.Restrict(rate).Size);
        var size = Size(chart);
        var exchanges =
            from total in chart.Space.Free
            where
                variables[total] is { Role: Role.Total, Scale: 0 }
                && velocity.Any(rate => variables.DependsOn(chart.Restrict(rate), total))
            from species in Abundant(chart)
            where
                !graded
                    .Totals.First(sum => sum.Variable == total)
                    .Weights[graded.Species.IndexOf(species.Variable)]
                    .IsZero
            where
                IsSlow(species.Variable)
                || (unsolved.Contains(species.Variable) && variables.ManifestSign(species.Value) == 0)
            let next = chart.Exchange(total, species.Variable, species.Value)
            where next is not null
            let nextSize = Size(next)
            where nextSize <= size
            orderby nextSize
            select next;
        return exchanges.FirstOrDefault() is { } better ? WithoutTotals(better) : chart;
    }
}
