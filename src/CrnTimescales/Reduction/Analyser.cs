using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Reduction;

/// <summary>Runs the whole analysis. When a limit or the user stops it, what was finished is still returned.</summary>
internal sealed class Analyser
{
    /// <summary>In orders times terms of the chart: Briggs and Haldane's mechanism passes it at order 5.</summary>
    private const int LargestPlainExpansion = 60;

    // In terms. No report shows an order that follows one as long as the first, and the second takes a moment to check.
    private const int LongestReadOrder = 3000;
    private const int LongestOrderInAHurry = 200_000;

    private readonly ReductionOptions options;
    private readonly Budget budget;
    private Stop? stop;

    private Analyser(ReductionOptions options, Budget budget) => (this.options, this.budget) = (options, budget);

    public static Findings Analyse(Network network, ReductionOptions options, Budget budget) =>
        ScaleChangeFinder.Continue(AtOneScale(network, options, budget), budget);

    /// <summary>The chain under the network's own sizes.</summary>
    public static Findings AtOneScale(Network network, ReductionOptions options, Budget budget)
    {
        var (findings, whole) = budget.Lend(lent =>
        {
            var found = new Analyser(options, lent).Run(network);
            return (found, Outcome.Of(() => Checked(found), also: StopKind.Cancelled).Value);
        });
        if (whole is not null)
        {
            return whole;
        }

        // What was finished before an interruption is still checked, without the orders that would take too long.
        var kept = findings
            .Levels.Select(level => level with { Series = level.Series.Within(LongestOrderInAHurry) })
            .ToList();
        var isAll = kept.Zip(findings.Levels).All(pair => pair.First.Series == pair.Second.Series);
        return Checked(findings with { Levels = [.. kept], Stop = findings.Stop ?? (isAll ? null : Stop.Cancelled) });
    }

    private static Findings Checked(Findings findings) =>
        findings with
        {
            Levels =
            [
                .. findings.Levels.Select(level =>
                    new ConjugacyCheck(level.Series).Run() is var method && level.Compact is null
                        ? level with
                        {
                            Check = method,
                        }
                        : level
                ),
            ],
        };

    private Findings Run(Network network)
    {
        var field = Outcome.Of(() => Graded(network), also: StopKind.Cancelled);
        if (!field.IsFinished)
        {
            return new Findings(network, options, new ChainEnd(EndKind.Undecided) { Stop = field.Stop })
            {
                Stop = field.Stop,
            };
        }

        var (graded, size) = (field.Value, SwellingFlows.Trial(field.Value, options));
        if (size == FlowSize.Swelling && SwellingFlows.Analyse(graded, options) is { } unexpanded)
        {
            return unexpanded;
        }

        var findings = Along(
            ChainBuilder.Build(graded, options with { HasShortFlows = size == FlowSize.Long }),
            graded
        );
        if (findings.Verdict != Verdict.Undecided)
        {
            return findings;
        }

        var isUntried = size != FlowSize.Swelling && findings.Stop?.Kind is StopKind.Limit or StopKind.Allowance;
        return (isUntried ? SwellingFlows.Analyse(graded, options) : null)
            ?? findings with
            {
                Implicit = budget
                    .TryUninterrupted(
                        Allowance.ImplicitForm,
                        () => ImplicitForm.Of(findings.Graded!, findings.Printer!)
                    )
                    .Value,
            };
    }

    private GradedField Graded(Network network)
    {
        var graded = new GradedField(network, budget, options.IsNumeric, carriesInputs: true);
        bool IsConstant(int v) =>
            graded.Variables[v].Role == Role.Parameter && graded.Opaque.All(one => one.Variable != v);

        // Where no constant could keep the two apart, the input is as fast as it is written.
        return
            graded is { HasSmallParameter: true, Forcing: { IsAssumed: true } forcing }
            && network.Reactions.IsEmpty
            && !network.Split.OverridesMarks
            && !options.IsNumeric
            && !graded.Variables.Plain(graded.Field[0].SelectMany(rate => rate.Variables)).Any(IsConstant)
            && forcing.Inputs.FirstOrDefault(input => !input.Value.Symbols().Any()) is { } fast
            ? throw new UndecidedException(
                $"the input {fast.Value} changes on the fastest timescale, so no slow manifold follows it",
                "write a slow input with eps*time, or use `crn simulate`"
            )
            : graded;
    }

    private Findings Along(Chain chain, GradedField field)
    {
        var graded = chain.Levels.FirstOrDefault()?.Graded ?? field;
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
            if (Kept(Salvaged(Allowance.Flow, () => Leading(level, chain.Levels.Length == 1))) is not { } found)
            {
                break;
            }

            levels.Add(found);
        }

        var positive = levels.SelectMany(level =>
            level.Series.Species[0].Where((_, s) => graded.Variables[graded.Species[s]].IsPositive)
        );
        var printer = new Printer(graded, positive) { EpsRoot = options.EpsRoot };
        var findings = new Findings(graded.Network, options, chain)
        {
            Graded = graded,
            Printer = printer,
            Outline = levels.Count > 0 ? OutlineOf(levels[0].Level, printer) : null,
        };
        AddSeries(levels, findings.Outline is not null);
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
        options.Form != SeriesForm.Compact
        && level.Graded.Opaque.Count == 0
        && options.Order * level.Chart.Map.Values.Sum(value => value.Size) > LargestPlainExpansion
        && budget.Try(Allowance.Remark, () => ConstantSums.In(level)).Value is { } chart
            ? new Level(level.Graded, null, level.Field, level.Choice, chart, level.IsGraphGauge)
            : level;

    private Outline? OutlineOf(Level level, Printer printer) =>
        options.Form != SeriesForm.Expanded
        && Outline.MaySuit(level)
        && Salvaged(Allowance.HigherTerms, () => Outline.Of(CompactLevel.Of(level), printer)).Value
            is { Products: >= Outline.FewestProducts } outline
            ? outline
            : null;

    private void AddSeries(List<LevelFindings> levels, bool hasOutline)
    {
        // A series in parts knows nothing of the inputs' derivatives.
        if (options.Form == SeriesForm.Compact && stop is null && levels.TrueForAll(level => level.Level.Drift is null))
        {
            (var all, stop) = CompactSeries.Of(
                levels.ConvertAll(level => CompactLevel.Of(level.Level)),
                options.Order,
                options.FibreOrder,
                budget
            );
            foreach (var (i, series) in all.Index().Where(one => one.Item.Flow.Length > Math.Min(1, options.Order)))
            {
                // A pivot above may vanish on a lower level, and its formulas then have no value to check.
                var method = new CompactCheck(series).Run();
                levels[i] =
                    method == CheckMethod.None ? levels[i] : levels[i] with { Compact = series, Check = method };
            }
        }

        // An order of a large network that takes long to expand would be too long to show, and is not missed.
        var isOptional =
            options.Form == SeriesForm.Brief
            && levels is [var first, ..]
            && first.Level.Graded.Species.Length >= SwellingFlows.FewestSpecies;
        var cut =
            stop
            ?? budget
                .Try(
                    isOptional ? Allowance.ShortFlow : Allowance.Series,
                    () => Expand(levels, Math.Max(options.Order, options.FibreOrder), options.FibreOrder, hasOutline),
                    also: StopKind.Cancelled
                )
                .Stop;
        stop ??= isOptional && cut?.Kind == StopKind.Allowance ? null : cut;

        // The chain has found each leading flow already, so a stop need not cost the series that.
        if (cut is not null)
        {
            var slowest = levels.Max(level => level.Level.Order) ?? 0;
            budget.TryUninterrupted(Allowance.AfterInterruption, () => Expand(levels, slowest, 0, hasOutline));
        }
    }

    private List<LevelFindings> Expand(List<LevelFindings> levels, int last, int lastOfFibres, bool hasOutline)
    {
        for (var order = 1; order <= last; order++)
        {
            for (var i = 0; i < levels.Count; i++)
            {
                var (series, compact) = (levels[i].Series, levels[i].Compact);
                var isRead = !hasOutline && series.LastSize <= LongestReadOrder;
                bool IsWanted(bool isInParts) => isRead || (options.Form != SeriesForm.Brief && !isInParts);
                if (
                    order <= options.Order
                    && series.Species.Length == order
                    && (order == 1 || IsWanted(compact is not null))
                )
                {
                    levels[i] = levels[i] with { Series = series = series.WithNextOrder() };
                }

                if (
                    order <= lastOfFibres
                    && series.Fibres.Length == order
                    && IsWanted(compact?.Fibres.IsEmpty == false)
                )
                {
                    levels[i] = levels[i] with { Series = series.WithNextFibres() };
                }
            }
        }

        return levels;
    }

    /// <summary>
    /// For a short job that turns what is known into a result, and so is worth doing after an interruption.
    /// </summary>
    private Outcome<T> Salvaged<T>(Allowance allowance, Func<T> job)
    {
        var outcome = budget.Try(allowance, job, also: StopKind.Cancelled);
        if (outcome.Stop?.Kind != StopKind.Cancelled)
        {
            return outcome;
        }

        stop ??= outcome.Stop;
        return budget.TryUninterrupted(Allowance.AfterInterruption, job);
    }

    /// <summary>A part's value, if it has one. The first part that is cut short names the analysis' stop.</summary>
    private T? Kept<T>(Outcome<T> part)
    {
        stop ??= part.Stop;
        return part.Value;
    }
}
