using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Reduction;

/// <summary>How the leading flow on the first manifold turns out.</summary>
internal enum FlowSize
{
    Short,

    /// <summary>It can be expanded, but has so many variables that the levels below it may swell.</summary>
    Long,

    Swelling,
}

/// <summary>The analysis of a network whose leading flow is too long to expand. It ends with the first level.</summary>
internal static class SwellingFlows
{
    /// <summary>A smaller network is given to the chain without a trial.</summary>
    public const int FewestSpecies = 10;

    private const int MostTermsOfAFlow = 5000;

    /// <summary>Tries the first level of the chain, with little work.</summary>
    public static FlowSize Trial(GradedField graded, ReductionOptions options)
    {
        var budget = graded.Variables.Budget;
        FlowSize Size() =>
            ChainBuilder.Build(graded.For(graded.Network), options with { Levels = 1 }) switch
            {
                { Verdict: Verdict.Undecided } => FlowSize.Swelling,
                { Levels: [{ Order: 1 } first] } when first.FreeFlow(1).Sum(f => (long)f.Size) > MostTermsOfAFlow =>
                    FlowSize.Swelling,
                { Levels: [{ Order: not null } first] } when Outline.MaySuit(first) => FlowSize.Long,
                _ => FlowSize.Short,
            };
        return graded.Species.Length >= FewestSpecies && Applies(graded, options)
            ? budget.Try(Allowance.ShortFlow, Size, also: StopKind.Cancelled).Or(FlowSize.Swelling)
            : FlowSize.Short;
    }

    /// <summary>Null unless the level leaves no choice, has constant fibres, and moves at the first order.</summary>
    public static Findings? Analyse(GradedField graded, ReductionOptions options)
    {
        var (budget, printer) = (graded.Variables.Budget, new Printer(graded) { EpsRoot = options.EpsRoot });
        (CompactLevel, Outline)? Leading() =>
            CompactLevel.First(graded, options.IsGraphGauge) is { } first && Outline.Of(first, printer) is { } found
                ? (first, found)
                : null;
        if (
            !Applies(graded, options)
            || budget.Try(Allowance.Flow, Leading, also: StopKind.Cancelled).Value is not var (level, outline)
        )
        {
            return null;
        }

        var (all, stop) =
            options.Form == SeriesForm.Compact
                ? CompactSeries.Of([level], options.Order, options.FibreOrder, budget)
                : CompactSeries.Of([level], 1, 0, budget);
        if (stop?.Kind == StopKind.Cancelled && all is not [{ Flow.Length: > 1 }])
        {
            all = budget
                .TryUninterrupted(Allowance.AfterInterruption, () => CompactSeries.Of([level], 1, 0, budget).Series)
                .Or([]);
        }

        var end =
            options.Levels == 1
                ? new ChainEnd(EndKind.LevelLimit)
                : new ChainEnd(EndKind.Undecided) { Stop = UnexpandedLevel.Swells };
        return all is not [var series]
            ? null
            : new(graded.Network, options, end)
            {
                Graded = graded,
                Printer = printer,
                Unexpanded = new(series, new CompactCheck(series).Run()),
                Outline = outline,
                Proposition41 = budget.TryUninterrupted(Allowance.Remark, () => Proposition41.Of(graded, end)).Value,
                Stop = stop,
            };
    }

    /// <summary>
    /// A chart, coordinates or a branch that the user asks for need the chain. So do the derivatives of inputs.
    /// </summary>
    private static bool Applies(GradedField graded, ReductionOptions options) =>
        options is { Form: not SeriesForm.Expanded, Branches: [], Coordinates: [] }
        && graded.System.Charts.IsEmpty
        && graded.HasSmallParameter
        && (
            graded.Forcing is null || (options.Form != SeriesForm.Compact && !graded.Field[0].Any(graded.Forcing.Moves))
        );
}
