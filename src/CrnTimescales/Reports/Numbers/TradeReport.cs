using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Pictures;
using static CrnTimescales.Reports.Phrases.English;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The report of <c>crn suggest</c> with targets: the trade between size and error.</summary>
internal static class TradeReport
{
    public static Document Of(Trade trade, Suggestions found, string name)
    {
        var (chosen, network, varies) = (trade.Chosen, found.Network, found.Coverage.Varies);
        var targets = Prose.Chemicals(found.Coverage.Targets);
        var size = $"{Figures.Count(chosen.Equations)} of the model's {InDigits(found.Dimension, "equation")}";
        var answer =
            !trade.IsReduction
                ? Prose.Of(
                    $"No smaller model was found that keeps {targets} within {Figures.Percent(found.Tolerance)}."
                )
            : chosen.IsExact
                ? Prose.Of($"With *{size}*, {targets} {Agree(found.Coverage.Targets.Length, "is", "are")} exact.")
            : Prose.Of(
                $"With *{size}*, the error in {targets} is *{Error(chosen)}*, where {Figures.Percent(found.Tolerance)} is allowed."
            );
        var run = $"--until {Figures.Write(found.Until, 15)}";
        return new(
            $"Smaller models of {network.Title ?? name}",
            Block.Present([
                Paragraph.Join(answer, varies ? RangeSection.Ranges(found.Coverage, network) : null),
                .. chosen.Split is null ? [] : found.Cautions.Select(clause => new Warning(Sentence(clause))),
                Table.Of(
                    ["Equations", "Error", "Species", "Steps", "Fast", "Order", ""],
                    trade.Models.Select(model => Cells(model, trade, found.Tolerance))
                ),
                Paragraph.Join(
                    "Each row is the best that was found with that many equations, conservation laws aside. The search is not exhaustive.",
                    LossSection.Method(network, found.Until),
                    varies
                        ? "It is the largest that was found in the ranges, at their corners and at points between them."
                        : "It holds for these values alone.",
                    found.IsUntilChosen ? Prose.Of($"That end was chosen from the run; `--until` sets another.") : null,
                    chosen.Split is null && found.Obstacle is { } why ? $"No split: {why.Message}." : null
                ),
                TradePlot.Draw(trade, found.Tolerance) is { } drawn
                    ? new Gallery([PicturesSection.Plotted("size-and-error", drawn) with { Data = null }])
                    : null,
                .. trade.IsReduction ? LossSection.Blocks(chosen.Stage) : [],
                new Heading(1, "How to ask for each"),
                Paragraph.Of(
                    $"Give `crn reduce` or `crn compare` these options, with `{run}`{(varies ? " and the ranges" : "")}. `--auto` makes its own choice, and asks more for `crn reduce`."
                ),
                .. trade
                    .Models.Where(model => model.Split is not null || model.Stage.Pruning.IsSmaller)
                    .SelectMany(model =>
                        new Block[]
                        {
                            new Paragraph($"{InDigits(model.Equations, "equation")}:"),
                            new CodeBlock(SplitOptions.Of(model, found.Tolerance)),
                        }
                    ),
            ])
        );
    }

    private static string Error(SizedModel model) =>
        model.IsExact ? "none, proved"
        : model.Error < TradePlot.Least ? $"below {Figures.Percent(TradePlot.Least)}"
        : Figures.Percent(model.Error);

    private static IEnumerable<Prose> Cells(SizedModel model, Trade trade, double tolerance) =>
        [
            Figures.Count(model.Equations),
            Error(model),
            Figures.Count(model.Network.Species.Count(one => !one.IsStepwise)),
            Figures.Count(model.Network.Steps.Count()),
            Figures.Count(model.Split?.Candidate.Eliminated.Length ?? 0),
            model.Split is { } split ? Figures.Count(split.Candidate.Order) : "",
            model.Error > tolerance ? "beyond the tolerance"
            : model == trade.Chosen && trade.IsReduction ? "chosen"
            : "",
        ];
}
