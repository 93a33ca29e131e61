using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Quasisteady;
using CrnTimescales.Numerics.Ranges;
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
            pruning.Steady.IsEmpty ? null : Steady(pruning),
            stage.Errors is null
                ? null
                : Paragraph.Of(
                    $"{(pruning.Steady.IsEmpty ? "Without a split, these losses together give" : "All this together gives")} {Error(stage)}."
                )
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
                        : Prose.Join(Prose.Of($"It has {Error(stage)}."), Method(stage, until))
                ),
                .. Blocks(stage with { Errors = null }),
            ]
        );

    public static Prose Method(Stage stage, double until)
    {
        var (times, ignition) = ($"{Figures.Count(ErrorMeasure.MeasuredTimes)} even times", stage.Coverage.Ignition);
        var span = ignition is { SetsEnd: true }
            ? $"up to {IgnitionTarget.Delays} delays"
            : $"from {Figures.Precise(until / 20)} to {stage.Network.ShownUnits.Moment(until)}";
        var usual = $"largest deviation from the whole model over its peak, at {times} {span}";
        return ignition is null
            ? $"An error is a target's {usual}."
            : $"The ignition delay is the time at which {ignition.Temperature} has risen by {IgnitionTarget.Rise} K, and its error is a share of the whole model's."
                + (
                    stage.Pruning.NamedTargets.Count() == 1
                        ? ""
                        : $" That of another target is its {usual}, with time stretched so that the two delays are equal."
                );
    }

    /// <summary>The names of some targets, for a sentence.</summary>
    public static Prose Targets(IEnumerable<string> names, Coverage coverage) =>
        Prose.List(names, name => Target(name, coverage));

    public static Prose Error(Stage stage)
    {
        var (found, coverage) = (stage.Errors!, stage.Coverage);
        var where = coverage.Varies ? $", {found.Summary(coverage)}" : ", for these values alone";
        return found.Deviation is { Species: { } target, Error: < double.PositiveInfinity }
            ? Prose.Of($"an error of {Figures.Percent(found.Error)} in {Target(target, coverage)}{where}")
            : $"no error that can be measured, since a run fails{(coverage.Varies ? $" at {coverage.Text(found.Point)}" : "")}";
    }

    private static Prose Target(string name, Coverage coverage) =>
        coverage.Ignition is not null && name == IgnitionTarget.Name ? "the ignition delay" : new Chemical(name);

    private static Paragraph Steady(Pruning pruning) =>
        Paragraph.Join([
            Prose.Of($"In steady state, at leading order: {Prose.Chemicals(pruning.Steady)}."),
            .. SteadyGas
                .Lumped(pruning)
                .Select(pool =>
                    Prose.Of($"The slow variable of {new Chemical(pool.Key)} is {Expr.Symbol(pool.Key) + pool.Value}.")
                ),
        ]);

    private static Prose Listed(IGrouping<PartKind, string> names)
    {
        Prose Name(string name) =>
            names.Key switch
            {
                PartKind.Species => new Chemical(name),
                PartKind.Parameter => Expr.Symbol(name),
                _ => new StepName(name),
            };
        var count = names.Count();
        Prose[] rest = count > MostListed ? [$"{Figures.Count(count - MostListed)} more"] : [];
        return Prose.Of(
            $"{English.Capital(Pruning.Noun(names.Key, count))}: {Prose.List([.. names.Take(MostListed).Select(Name), .. rest])}."
        );
    }
}
