using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Numbers;

/// <summary>What went for the sake of the targets, and why.</summary>
internal static class LossSection
{
    private const int MostListed = 30;

    public static ImmutableArray<Block> Blocks(Stage stage)
    {
        var pruning = stage.Pruning;
        Prose Item(IGrouping<Fate, Loss> fate)
        {
            var parts = fate.GroupBy(loss => loss.Kind, loss => loss.Name).OrderBy(kind => kind.Key).Select(Listed);
            return Prose.Join([Prose.Of($"{pruning.Reason(fate.Key)} (*{pruning.Basis(fate.Key)}*)."), .. parts]);
        }

        return Block.Present(
            new Heading(1, "What went, and why"),
            pruning.Losses.IsEmpty ? new Paragraph("Nothing was dropped.") : null,
            Bullets.Of(pruning.Losses.GroupBy(loss => loss.Fate).OrderBy(fate => fate.Key).Select(Item)),
            stage.Errors is null ? null : Paragraph.Of($"Without a split, these losses together give {Error(stage)}.")
        );
    }

    /// <summary>The report of <c>crn compare</c> for a model that has no split.</summary>
    public static Document Alone(Stage stage, string title, double until) =>
        new(
            $"{title}: the reduced model against the full one",
            [
                Paragraph.Join(
                    $"The model has {English.InDigits(stage.Equations, "equation")} left by dropping alone, and no split, so it has no orders.",
                    stage.Errors is null
                        ? Prose.Of(
                            $"It gives {Prose.Chemicals(stage.Pruning.Targets)} exactly, for all values. That is proved."
                        )
                        : Prose.Join(Prose.Of($"It has {Error(stage)}."), Method(stage.Network, until))
                ),
                .. Blocks(stage with { Errors = null }),
            ]
        );

    public static Prose Method(Network network, double until) =>
        $"An error is a target's largest deviation from the whole model over its peak, at {Figures.Count(ErrorMeasure.MeasuredTimes)} even times from {Figures.Precise(until / 20)} to {network.ShownUnits.Moment(until)}.";

    private static Prose Error(Stage stage)
    {
        var (found, coverage) = (stage.Errors!, stage.Coverage);
        var where = coverage.Varies ? $", {found.Summary(coverage)}" : ", for these values alone";
        return found.Deviation is { Species: { } target, Error: < double.PositiveInfinity }
            ? Prose.Of($"an error of {Figures.Percent(found.Error)} in {new Chemical(target)}{where}")
            : $"no error that can be measured, since a run fails{(coverage.Varies ? $" at {coverage.Text(found.Point)}" : "")}";
    }

    private static Prose Listed(IGrouping<PartKind, string> names)
    {
        Prose Name(string name) =>
            names.Key switch
            {
                PartKind.Species => new Chemical(name),
                PartKind.Parameter => Expressions.Expr.Symbol(name),
                _ => new StepName(name),
            };
        var count = names.Count();
        Prose[] rest = count > MostListed ? [$"{Figures.Count(count - MostListed)} more"] : [];
        return Prose.Of(
            $"{English.Capital(Pruning.Noun(names.Key, count))}: {Prose.List([.. names.Take(MostListed).Select(Name), .. rest])}."
        );
    }
}
