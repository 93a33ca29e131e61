using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Results.Plots;

/// <summary>The reduced run of one order.</summary>
/// <param name="States">At the times of the full run, as far as it gets, and null where it has none.</param>
/// <param name="Deviation">Its error, or why it failed.</param>
internal sealed record ReducedCourse(ImmutableArray<double[]?> States, Deviation Deviation);

/// <summary>The full and the reduced runs at one eps.</summary>
/// <param name="Eps">That eps.</param>
/// <param name="Spans">The timescales at it.</param>
/// <param name="Shown">The stretch of time.</param>
/// <param name="Full">The full model's run.</param>
/// <param name="Reduced">From order 1 up. Empty if the network has no reduction.</param>
internal sealed record CourseAtEps(
    double Eps,
    ImmutableArray<TimescaleSpan> Spans,
    Interval Shown,
    SampledRun Full,
    ImmutableArray<ReducedCourse> Reduced
)
{
    /// <summary>The time from which the errors are measured.</summary>
    public double MeasuredFrom { get; init; }

    public bool HasReducedRun => Reduced.Any(run => !run.States.IsEmpty);
}

/// <summary>Concentrations against time, full and reduced, for several values of eps and each order.</summary>
/// <param name="Changing">The species that change, from the one that changes most.</param>
/// <param name="Orders">How many orders there are: enough to reach the slowest timescale.</param>
/// <param name="Runs">By rising eps.</param>
/// <param name="Own">The place among them of the network's own eps.</param>
internal sealed record TimeCourse(ImmutableArray<int> Changing, int Orders, ImmutableArray<CourseAtEps> Runs, int Own)
{
    public const int FewestOrders = 3;

    private const int MostOrders = 5;
    private const int MostSpeciesWithSlider = 60;

    private static readonly Rational[] EpsFactors = [new(1, 10), new(3, 10), 2, 5, 10, 20];

    /// <exception cref="NoReductionException">Nothing changes.</exception>
    public static TimeCourse Of(PlotWindow window, Reducer? reducer)
    {
        var (model, spans) = (window.Model, window.Spans);
        var orders = Math.Clamp(spans.Length > 1 ? 1 + spans[^1].Order - spans[1].Order : 0, FewestOrders, MostOrders);
        var own = Run(window, reducer, orders);
        double[][] states =
        [
            [.. model.Initial],
            .. own.Full.States,
        ];
        double Swing(int i) =>
            (states.Max(state => state[i]) - states.Min(state => state[i])) / states.Max(state => Math.Abs(state[i]));
        ImmutableArray<int> changing =
        [
            .. Enumerable
                .Range(0, model.Names.Length)
                .Where(i => Swing(i) > 1e-9)
                .OrderByDescending(i => Math.Round(Swing(i), 1)),
        ];
        if (changing.IsEmpty)
        {
            throw new NoReductionException("nothing changes from these initial values");
        }

        // Eps rises for as long as the first two timescales stay in their order.
        var others = (own.HasReducedRun && model.Names.Length <= MostSpeciesWithSlider ? EpsFactors : [])
            .Select(factor => window.WithEps(factor * model.Network.Eps))
            .Where(at =>
                at.Model.Eps < model.Eps
                || at.Spans is not [var fast, var slow, ..]
                || slow.Shortest > 1.5 * fast.Longest
            )
            .Select(at => Run(at, reducer, orders));
        ImmutableArray<CourseAtEps> runs = [.. others.Append(own).OrderBy(run => run.Eps)];
        return new(changing, orders, runs, runs.Count(run => run.Eps < own.Eps));
    }

    private static CourseAtEps Run(PlotWindow at, Reducer? reducer, int orders)
    {
        at.Model.Budget.Report($"drawing the run at eps = {Figures.Short(at.Model.Eps)}");

        // The change to the reduced model must come by a twentieth of the run, which is followed only as far as it is
        // drawn.
        var horizon = Math.Max(at.Until, 200 * at.Spans[0].Longest);
        var solution = SingularLimitRun.OrTrajectory(at.Model, horizon, PlotWindow.Accuracy);
        var full = SampledRun.Of(solution, at.Shown, stride: 0.025);
        if (reducer is null)
        {
            return new(at.Model.Eps, at.Spans, at.Shown, full, []);
        }

        var measure = new ErrorMeasure(at.Model, full.Times[^1], solution);
        ReducedCourse Reduced(int order)
        {
            var started = Outcome.Of(() => reducer.Run(at.Model, order, horizon, PlotWindow.Accuracy, full: solution));
            if (started.Value is not { } run)
            {
                return new([], new(double.NaN, null, started.Stop));
            }

            var early = full.Times.Count(time => time < run.Start.Time);
            var later = new RecordedRun(run, full.Times[early..]);
            var deviation = Deviation.Of(Outcome.Of(() => measure.Error(later)));
            return new(
                [.. run.Before(full.Times[..early]), .. later.States],
                deviation with
                {
                    HasFormulas = run.Reduction.HasFormulas,
                    ChangeOver = run.Start.Time,
                }
            );
        }

        return new(at.Model.Eps, at.Spans, at.Shown, full, [.. Enumerable.Range(1, orders).Select(Reduced)])
        {
            MeasuredFrom = measure.Start,
        };
    }
}
