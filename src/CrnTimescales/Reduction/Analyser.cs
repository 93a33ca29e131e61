using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Reduction;

/// <summary>Runs the whole analysis. When a limit or the user stops it, what was finished is still returned.</summary>
internal sealed class Analyser
{
    private const long WorkOfTheSeries = 20_000_000_000;
    private const long WorkOfARemark = 3_000_000;

    /// <summary>In orders times terms of the chart: Briggs and Haldane's mechanism passes it at order 5.</summary>
    private const int LargestPlainExpansion = 60;

    private readonly ReductionOptions options;
    private readonly Budget budget;
    private Exception? stop;

    private Analyser(ReductionOptions options, Budget budget) => (this.options, this.budget) = (options, budget);

    public static Findings Analyse(Network network, ReductionOptions options, Budget budget) => new Analyser(options, budget).Run(network);

    private Findings Run(Network network)
    {
        GradedField? graded = null;
        Try(() => graded = new GradedField(network, budget, options.IsNumeric));
        if (graded is null)
        {
            return new Findings(network, options, new ChainEnd(EndKind.Undecided) { Stop = stop }) { Stop = stop };
        }

        var chain = ChainBuilder.Build(graded, options);
        graded = chain.Levels.FirstOrDefault()?.Graded ?? graded;
        if (chain.End.Stop is OperationCanceledException || chain.Verdict == Verdict.Undecided)
        {
            Stop(chain.End.Stop!);
        }

        foreach (
            var variable in chain
                .Levels.SelectMany(level => level.Chart.Map.Values)
                .SelectMany(value => value.Variables)
                .Order()
                .Where(v => graded.Alphabet[v].RootOf is not null)
        )
        {
            graded.Alphabet.Name(variable);
        }

        // The answer comes before the long series, so that a limit costs only orders.
        var levels = new List<LevelFindings>();
        foreach (var level in chain.Levels.TakeWhile((_, i) => levels.Count == i))
        {
            Try(() => levels.Add(budget.Within(budget.Scaled(WorkOfTheSeries / 10), () => Leading(level, chain.Levels.Length == 1))));
        }

        Try(() => budget.Within(budget.Scaled(WorkOfTheSeries), () => Expand(levels)));
        var positive = levels.SelectMany(level => level.Series.Species[0].Where((_, s) => graded.Alphabet[graded.Species[s]].IsPositive));
        var findings = new Findings(graded.Network, options, chain) { Graded = graded, Printer = new Printer(graded, positive) };
        Try(() =>
            findings = findings with
            {
                Advice = stop is null && chain.Levels.IsEmpty ? Advice.For(graded, chain) : [],
                Proposition41 = budget.Attempt<Proposition41?>(100 * WorkOfARemark, () => Proposition41.Of(graded, chain), null),
            }
        );
        budget.WindDown();
        LevelFindings Finished(LevelFindings level) =>
            level with { Check = new ConjugacyCheck(level.Series).Run(), Depth = stop is null ? options.Depth : 0 };
        return findings with { Levels = [.. levels.Select(Finished)], Stop = stop };
    }

    private LevelFindings Leading(Level level, bool isAlone)
    {
        var laws = new RateLaws(level, options.Depth);
        var timescale = level.Order is null ? null : new HiddenTimescales(level, options).Judge();
        return new LevelFindings(level, LevelSeries.Start(isAlone ? WithNamedSums(level) : level), timescale, laws, CheckMethod.None)
        {
            Validity = budget.Attempt<Validity?>(WorkOfARemark, () => Validity.Of(level, laws), null),
            Start = level.Above is null ? budget.Attempt(WorkOfARemark, () => SlowStart.Of(level), null) : null,
            HandMethod = level.Above is null ? budget.Attempt(WorkOfARemark, () => HandMethod.Of(level, laws), null) : null,
        };
    }

    /// <summary>Short series keep the user's constants. So do those of a longer chain, whose lower levels need their signs.</summary>
    private Level WithNamedSums(Level level) =>
        options.Order * level.Chart.Map.Values.Sum(value => value.Size) > LargestPlainExpansion
        && budget.Attempt(WorkOfARemark, () => ConstantSums.In(level), null) is { } chart
            ? new Level(level.Graded, null, level.Field, level.Choice, chart, level.IsGraphGauge)
            : level;

    private List<LevelFindings> Expand(List<LevelFindings> levels)
    {
        for (var order = 1; order <= Math.Max(options.Order, options.FibreOrder) && stop is null; order++)
        {
            for (var i = 0; i < levels.Count; i++)
            {
                levels[i] = order <= options.Order ? levels[i] with { Series = levels[i].Series.WithNextOrder() } : levels[i];
                levels[i] = order <= options.FibreOrder ? levels[i] with { Series = levels[i].Series.WithNextFibres() } : levels[i];
            }
        }

        return levels;
    }

    private void Try(Action work)
    {
        try
        {
            work();
        }
        catch (Exception cause) when (cause is LimitException or OperationCanceledException)
        {
            Stop(cause);
        }
    }

    private void Stop(Exception cause) => stop ??= cause;
}
