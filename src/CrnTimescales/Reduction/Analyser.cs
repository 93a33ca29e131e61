using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Reduction;

/// <summary>Runs the whole analysis. When a limit or the user stops it, what was finished is still returned.</summary>
internal sealed class Analyser
{
    /// <summary>In orders times terms of the chart: Briggs and Haldane's mechanism passes it at order 5.</summary>
    private const int LargestPlainExpansion = 60;

    private readonly ReductionOptions options;
    private readonly Budget budget;
    private Stop? stop;

    private Analyser(ReductionOptions options, Budget budget) => (this.options, this.budget) = (options, budget);

    public static Findings Analyse(Network network, ReductionOptions options, Budget budget)
    {
        var findings = budget.Lend(lent => new Analyser(options, lent).Run(network));

        // What was finished before an interruption is still checked.
        LevelFindings Checked(LevelFindings level) => level with { Check = new ConjugacyCheck(level.Series).Run() };
        return findings with { Levels = [.. findings.Levels.Select(Checked)] };
    }

    private Findings Run(Network network)
    {
        var field = Outcome.Of(() => new GradedField(network, budget, options.IsNumeric), also: StopKind.Cancelled);
        if (!field.IsFinished)
        {
            return new Findings(network, options, new ChainEnd(EndKind.Undecided) { Stop = field.Stop })
            {
                Stop = field.Stop,
            };
        }

        var chain = ChainBuilder.Build(field.Value, options);
        var graded = chain.Levels.FirstOrDefault()?.Graded ?? field.Value;
        if (chain.End.Stop?.Kind == StopKind.Cancelled || chain.Verdict == Verdict.Undecided)
        {
            stop = chain.End.Stop;
        }

        foreach (
            var variable in chain
                .Levels.SelectMany(level => level.Chart.Map.Values)
                .SelectMany(value => value.Variables)
                .Order()
                .Where(v => graded.Variables[v].RootOf is not null)
        )
        {
            graded.Variables.Name(variable);
        }

        // The answer comes before the long series, so that a limit costs only orders.
        var levels = new List<LevelFindings>();
        foreach (var level in chain.Levels)
        {
            if (
                Kept(
                    budget.Try(Allowance.Flow, () => Leading(level, chain.Levels.Length == 1), also: StopKind.Cancelled)
                )
                is not { } found
            )
            {
                break;
            }

            levels.Add(found);
        }

        Kept(budget.Try(Allowance.Series, () => Expand(levels), also: StopKind.Cancelled));
        var positive = levels.SelectMany(level =>
            level.Series.Species[0].Where((_, s) => graded.Variables[graded.Species[s]].IsPositive)
        );
        var findings = new Findings(graded.Network, options, chain)
        {
            Graded = graded,
            Printer = new Printer(graded, positive),
        };
        Findings WithRemarks() =>
            findings with
            {
                Advice = stop is null && chain.Levels.IsEmpty ? Advice.For(graded, chain) : [],
                Proposition41 = budget.Try(Allowance.RankTest, () => Proposition41.Of(graded, chain)).Value,
            };
        findings = Kept(Outcome.Of(WithRemarks, also: StopKind.Cancelled)) ?? findings;
        var depth = stop is null ? options.Depth : 0;
        return findings with { Levels = [.. levels.Select(level => level with { Depth = depth })], Stop = stop };
    }

    private LevelFindings Leading(Level level, bool isAlone)
    {
        var laws = new RateLaws(level, options.Depth);
        var timescale = level.Order is null ? null : new HiddenTimescales(level, options).Classify();
        return new LevelFindings(
            level,
            LevelSeries.Start(isAlone ? WithNamedSums(level) : level),
            timescale,
            laws,
            CheckMethod.None
        )
        {
            Validity = budget.Try(Allowance.Remark, () => Validity.Of(level, laws)).Value,
            Start = level.Above is null ? budget.Try(Allowance.Remark, () => SlowStart.Of(level)).Value : null,
            ClassicalReduction = level.Above is null
                ? budget.Try(Allowance.Remark, () => ClassicalReduction.Of(level, laws)).Value
                : null,
        };
    }

    /// <summary>
    /// Short series keep the user's constants. So do those of a longer chain, whose lower levels need their signs.
    /// </summary>
    private Level WithNamedSums(Level level) =>
        options.Order * level.Chart.Map.Values.Sum(value => value.Size) > LargestPlainExpansion
        && budget.Try(Allowance.Remark, () => ConstantSums.In(level)).Value is { } chart
            ? new Level(level.Graded, null, level.Field, level.Choice, chart, level.IsGraphGauge)
            : level;

    private List<LevelFindings> Expand(List<LevelFindings> levels)
    {
        for (var order = 1; order <= Math.Max(options.Order, options.FibreOrder) && stop is null; order++)
        {
            for (var i = 0; i < levels.Count; i++)
            {
                levels[i] =
                    order <= options.Order ? levels[i] with { Series = levels[i].Series.WithNextOrder() } : levels[i];
                levels[i] =
                    order <= options.FibreOrder
                        ? levels[i] with
                        {
                            Series = levels[i].Series.WithNextFibres(),
                        }
                        : levels[i];
            }
        }

        return levels;
    }

    /// <summary>A part's value, if it has one. The first part that is cut short names the analysis' stop.</summary>
    private T? Kept<T>(Outcome<T> part)
    {
        stop ??= part.Stop;
        return part.Value;
    }
}
