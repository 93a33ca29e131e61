using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The part of an analysis that stands in for formulas that would be too large.</summary>
internal static class PointwiseSection
{
    private const int MostSpeciesShown = 10;

    public static IEnumerable<Block> Blocks(this PointwiseSummary account, UnitSystem? units)
    {
        var (fast, points) = (account.FastSpecies, account.Points);
        var named = Prose.List([
            .. fast.Take(MostSpeciesShown).Select(name => (Prose)new Chemical(name)),
            .. fast.Length > MostSpeciesShown
                ? [$"{Figures.Count(fast.Length - MostSpeciesShown)} more"]
                : Array.Empty<Prose>(),
        ]);
        yield return new Heading(1, "The slow manifold in numbers");
        yield return new Paragraph(
            $"The pointwise expansion needs no formulas. It followed the run from the file's values to time "
                + $"{units.Moment(account.Breakdown?.Time ?? account.Until)}, "
                + "and what it finds holds along that run. It does not look for slower manifolds within this one."
        );
        yield return new Bullets([
            $"An attracting slow manifold of dimension {Figures.Count(account.Dimension)} lies among the "
                + $"{Figures.Count(account.Species.Length)} species.",
            $"It has {English.InDigits(account.Laws, "conserved total")}, "
                + $"and moves in {English.InDigits(account.Dimension - account.Laws, "direction")}.",
            Prose.Of(
                $"There {English.Agree(fast.Length, "is", "are")} {English.InDigits(fast.Length, "fast mode")}. "
                    + $"On the manifold, the slow totals fix {named}."
            ),
            Prose.Of($"The flow starts at order $eps^{account.FlowOrder}$."),
        ]);
        if (account.Breakdown is { } breakdown)
        {
            yield return new Warning(breakdown.Describe());
        }

        IEnumerable<Prose> Row(Prose name, Func<SummaryPoint, double> value, Dimension? unit = null) =>
            points
                .Select(point => (Prose)Figures.Short(value(point)))
                .Prepend(Prose.Of($"{name}{units.Headed("", unit)}"));
        var shown = Enumerable
            .Range(0, account.Species.Length)
            .OrderByDescending(i =>
                points.Select(point => Math.Abs(point.Flow.ElementAtOrDefault(i))).DefaultIfEmpty().Max()
            )
            .Take(MostSpeciesShown)
            .Order();
        yield return Table.Of(
            Row("Time", point => point.Time, Dimension.OfTime),
            [
                Row("Slowest fast rate", point => point.FastRate, Dimension.OfConstant(1)),
                Row("Fastest slow rate", point => point.SlowRate, Dimension.OfConstant(1)),
                Row("Spectral gap", point => point.Gap),
                .. shown.Select(i =>
                    Row(
                        (Prose)new TimeDerivative(account.Species[i]),
                        point => point.Flow.ElementAtOrDefault(i),
                        units.DimensionOf(account.Species[i]) / Dimension.OfTime
                    )
                ),
            ]
        );
        yield return new Paragraph(
            account.Species.Length > MostSpeciesShown
                ? Prose.Of(
                    $"The last rows are the leading flow of the {MostSpeciesShown} species that change fastest. "
                        + $"`--format json` gives it for all."
                )
                : "The last rows are the leading flow."
        );
        if (points.Any(point => point.Gap < Modes.WideGap))
        {
            yield return new Warning(
                Prose.Of(
                    $"The gap is narrow, so the declared split may not fit these numbers. "
                        + $"`crn compare` measures the error."
                )
            );
        }
    }
}
