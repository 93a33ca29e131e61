using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The part of <c>crn compare</c> for a run that hands over to the full model.</summary>
internal static class WholeRunSection
{
    public static IEnumerable<Block> Blocks(Comparison comparison, Network network, double uselessError)
    {
        var (runs, units) = (comparison.WholeRuns, comparison.Units);
        if (WholeRun.Best(runs) is not { HandOvers: { } handOvers, Deviation: var own } best)
        {
            yield return Paragraph.Of($"No run gets to the end: {runs[0].Deviation.Failure!.Message}.");
            yield break;
        }

        var error = Prose.Of($"{Figures.Write(own.Error, 2)}, in {new Chemical(own.Species!)}");
        var verdict =
            handOvers.IsMostlyFull ? Prose.Of($"*It is mostly the full model, and no reduction.* Its error is {error}.")
            : own.Error > uselessError ? Prose.Of($"Even the best order, {best.Order}, has an error of {error}.")
            : Prose.Of($"The best order is {best.Order}. Its error is {error}.");
        yield return Paragraph.Of($"Up to time {units.Moment(handOvers.Until)}, {handOvers.Summary}. {verdict}");

        IEnumerable<Prose> Row(string name, Func<WholeRun, string> cell) =>
            runs.Select(run => (Prose)(run.HandOvers is null ? "fails" : cell(run))).Prepend(name);
        string Shift(WholeRun run) =>
            run.Shift switch
            {
                null => "none",
                double.PositiveInfinity => "no match",
                { } shift => units.Duration(Math.Abs(shift)) + (shift > 0 ? " late" : " early"),
            };
        var hasJumps = runs.Any(run => run.Shift is not null);
        yield return Table.Of(
            runs.Select(run => (Prose)$"order {Figures.Count(run.Order)}").Prepend("whole run"),
            [
                Row("error", run => run.Deviation.Error.ToString("0.0e0", CultureInfo.InvariantCulture)),
                .. hasJumps ? [Row("worst jump", Shift)] : Array.Empty<IEnumerable<Prose>>(),
                Row("hand-overs", run => Figures.Count(run.HandOvers!.All.Length)),
                Row("reduced for", run => $"{Figures.Count((long)(100 * run.HandOvers!.ReducedShare))}%"),
            ]
        );
        if (hasJumps)
        {
            yield return new Paragraph(
                "While one run has jumped and the other has not, they differ by up to the whole jump. The error shows "
                    + "that only if one of its times falls there, so the jumps' times are compared too."
            );
        }

        yield return Bullets.Of(handOvers.Clauses(network).Select(clause => (Prose)English.Sentence(clause)));
        yield return new Heading(1, "Before the first hand-over");
    }
}
