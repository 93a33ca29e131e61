using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Reduction;

/// <summary>The analysis of a network whose leading flow is too long to expand. It ends with the first level.</summary>
internal static class SwellingFlows
{
    // A smaller network is given to the chain without a trial.
    private const int FewestSpecies = 10;
    private const int MostTermsOfAFlow = 5000;

    /// <summary>Whether a short trial of the chain fails to give a first flow of a manageable size.</summary>
    public static bool Swells(GradedField graded, ReductionOptions options)
    {
        var budget = graded.Variables.Budget;
        bool Trial() =>
            ChainBuilder.Build(graded.For(graded.Network), options with { Levels = 1 }) is var chain
            && (
                chain.Verdict == Verdict.Undecided
                || (chain.Levels is [{ Order: 1 } first] && first.FreeFlow(1).Sum(f => (long)f.Size) > MostTermsOfAFlow)
            );
        return graded.Species.Length >= FewestSpecies
            && Applies(graded, options)
            && budget.Try(Allowance.ShortFlow, Trial, also: StopKind.Cancelled).Or(true);
    }

    /// <summary>Null unless the level leaves no choice, has constant fibres, and moves at the first order.</summary>
    public static Findings? Analyse(GradedField graded, ReductionOptions options)
    {
        var (budget, printer) = (graded.Variables.Budget, new Printer(graded));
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

    /// <summary>A chart, coordinates or a branch that the user asks for need the chain. So do the derivatives of inputs.</summary>
    private static bool Applies(GradedField graded, ReductionOptions options) =>
        options is { Form: not SeriesForm.Expanded, Branches: [], Coordinates: [] }
        && graded.System.Charts.IsEmpty
        && graded.HasSmallParameter
        && (
            graded.Forcing is null || (options.Form != SeriesForm.Compact && !graded.Field[0].Any(graded.Forcing.Moves))
        );
}
