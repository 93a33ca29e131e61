using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Results;

/// <summary>The numbers that the pictures of an analysis show. A picture that does not apply is null.</summary>
/// <param name="Samples">The values that were chosen for what the file leaves open.</param>
/// <param name="Spans">One for each timescale, or else why the model cannot be run at all.</param>
internal sealed record PictureData(SampleValues Samples, Outcome<ImmutableArray<TimescaleSpan>> Spans)
{
    public Outcome<TimeCourse>? Course { get; init; }

    public Outcome<PhasePortrait>? Portrait { get; init; }

    public Outcome<Comparison>? Errors { get; init; }

    /// <summary>Whether a cancellation has cost some pictures.</summary>
    public bool WasCutShort =>
        new[] { Spans.Stop, Course?.Stop, Portrait?.Stop, Errors?.Stop }.Contains(Stop.Cancelled);

    public static PictureData Of(WholeAnalysis analysis, Budget budget)
    {
        analysis = analysis with { Findings = analysis.Findings.Expanded };
        var (findings, samples) = (analysis.Findings, SampleValues.For(analysis.Findings.Network));
        var found = Try(() =>
        {
            var model = new NumericModel(samples.Network, budget);
            var dimensions = findings.Levels.Select(level => level.Level.Space.Dimension);
            return PlotWindow.Of(
                model,
                analysis,
                analysis.Timescales is { } own && samples.IsEmpty ? own : NumericTimescales.Of(model, [.. dimensions])
            );
        });
        if (!found.IsFinished)
        {
            return new(samples, found.Stop);
        }

        var (window, reducer) = (found.Value, ReducerOf(findings, samples.Network, budget));
        var cycle = analysis
            .Folds.Where(_ => samples.IsEmpty)
            .Select(folds => folds.Orbit?.Cycle ?? [])
            .FirstOrDefault([]);
        return new(samples, window.Spans)
        {
            Course = Try(() => TimeCourse.Of(window, reducer)),
            Portrait =
                findings.Levels.IsEmpty || findings.Graded!.Opaque.Count > 0
                    ? null
                    : Try(() => PhasePortrait.Of(window, findings.Levels, cycle)),
            Errors = reducer is null ? null : Try(() => Compare(window, reducer)),
        };
    }

    /// <summary>The first level of the analysis itself, on its branch and in its coordinates and gauge.</summary>
    private static Reducer? ReducerOf(Findings findings, Network network, Budget budget) =>
        network.Graded.IsSingularLimit ? null
        : findings.Timescales.Count() > 1 ? new(findings.Levels[0].Level)
        : findings.Verdict == Verdict.Undecided ? new(network, new() { IsPointwise = true }, budget)
        : null;

    private static Comparison Compare(PlotWindow window, Reducer reducer)
    {
        var options = new ReducedOptions { Order = TimeCourse.FewestOrders };
        var comparison = Comparison.Measure(
            window.Model.Network,
            window.SlowUntil,
            options,
            window.Model.Budget,
            reducer: reducer
        );
        return comparison.Orders.Any(order => order.Errors.Any(error => error.IsResolved))
            ? comparison
            : throw comparison.Orders[0].Errors[0].Failure?.ToException()
                ?? new NoReductionException("the reduced model has no error that the solver can resolve");
    }

    // The stop of a cancellation is replaced by one that holds no token.
    private static Outcome<T> Try<T>(Func<T> job) =>
        Outcome.Of(job, StopKind.Cancelled | StopKind.BadInput) is var outcome
        && outcome.Stop?.Kind == StopKind.Cancelled
            ? Stop.Cancelled
            : outcome;
}
