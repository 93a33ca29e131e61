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
        var targets = LossSection.Targets(chosen.Stage.Pruning.NamedTargets, found.Coverage);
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
        var (isGas, hasEnd) = (network.Gas is not null, found.Coverage.Ignition?.SetsEnd != true);
        Prose[] beside =
        [
            .. hasEnd ? [Prose.Of($"`{$"--until {Figures.Write(found.Until, 15)}"}`")] : Array.Empty<Prose>(),
            .. isGas ? ["the start"] : Array.Empty<Prose>(),
            .. varies ? ["the ranges"] : Array.Empty<Prose>(),
        ];
        return new(
            $"Smaller models of {network.Title ?? name}",
            Block.Present([
                Paragraph.Join(answer, varies ? RangeSection.Ranges(found.Coverage, network) : null),
                trade.WasCancelled ? new Warning("The search was cut short, so smaller models may exist.") : null,
                .. chosen.Split is null ? [] : found.Cautions.Select(clause => new Warning(Sentence(clause))),
                Table.Of(
                    ["Equations", "Error", "Species", "Steps", "Fast", "Order", ""],
                    trade.Models.Select(model => Cells(model, trade, found.Tolerance))
                ),
                Paragraph.Join(
                    $"Each row is the best that was found with that many equations, conservation laws{(network.HeatsItself ? " and that of energy" : "")} aside. The search is not exhaustive.",
                    LossSection.Method(chosen.Stage, found.Until),
                    varies
                        ? "It is the largest that was found in the ranges, at their corners and at points between them."
                        : "It holds for these values alone.",
                    found.IsUntilChosen && hasEnd
                        ? Prose.Of($"That end was chosen from the run; `--until` sets another.")
                        : null,
                    chosen.Fast.IsEmpty && found.Obstacle is { } why ? $"No split: {why.Message}." : null
                ),
                TradePlot.Draw(trade, found.Tolerance) is { } drawn
                    ? new Gallery([PicturesSection.Plotted("size-and-error", drawn) with { Data = null }])
                    : null,
                .. trade.IsReduction ? LossSection.Blocks(chosen.Stage) : [],
                new Heading(1, "How to ask for each"),
                Paragraph.Of(
                    $"Give `crn reduce` or `crn compare` these options, with {Prose.List(beside)}. `--auto` makes its own choice{(isGas ? "" : Prose.Of($", and asks more for `crn reduce`"))}."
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
            Figures.Count(
                model.Network.Species.Count(one => !one.IsStepwise && one.Name != model.Network.Gas?.Temperature)
            ),
            Figures.Count(model.Network.Steps.Count()),
            Figures.Count(model.Split?.Candidate.Eliminated.Length ?? model.Stage.Pruning.Steady.Length),
            model.Order is { } order ? Figures.Count(order) : "",
            model.Error > tolerance ? "beyond the tolerance"
            : model == trade.Chosen && trade.IsReduction ? "chosen"
            : "",
        ];
}
