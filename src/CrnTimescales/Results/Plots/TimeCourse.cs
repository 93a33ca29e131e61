using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Results.Plots;

/// <summary>The reduced run of one order.</summary>
/// <param name="States">One for each time of the full run, or null where there is none. Empty if it cannot start.</param>
/// <param name="From">When it takes over from the full model.</param>
/// <param name="Deviation">Its error from then on, or why it failed.</param>
internal sealed record ReducedCourse(ImmutableArray<double[]?> States, double From, Deviation Deviation);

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
    public static TimeCourse Of(PlotWindow window, bool isReduced)
    {
        var (model, spans) = (window.Model, window.Spans);
        var orders = Math.Clamp(spans.Length > 1 ? 1 + spans[^1].Order - spans[1].Order : 0, FewestOrders, MostOrders);
        var reducer = isReduced ? new Reducer(model.Network, new ReducedOptions { Order = orders }, model.Budget) : null;
        var states = window.StatesFrom([.. model.Initial]);
        double Swing(int i) =>
            (states.Max(state => state[i]) - states.Min(state => state[i])) / states.Max(state => Math.Abs(state[i]));
        ImmutableArray<int> changing =
        [
            .. Enumerable.Range(0, model.Names.Length).Where(i => Swing(i) > 1e-9).OrderByDescending(i => Math.Round(Swing(i), 1)),
        ];
        if (changing.IsEmpty)
        {
            throw new NoReductionException("nothing changes from these initial values");
        }

        // Eps rises for as long as the first two timescales stay in their order.
        var own = Run(window, reducer, orders);
        var others = (own.HasReducedRun && model.Names.Length <= MostSpeciesWithSlider ? EpsFactors : [])
            .Select(factor => window.WithEps(factor * model.Network.Eps))
            .Where(at => at.Model.Eps < model.Eps || at.Spans is not [var fast, var slow, ..] || slow.Shortest > 1.5 * fast.Longest)
            .Select(at => Run(at, reducer, orders));
        ImmutableArray<CourseAtEps> runs = [.. others.Append(own).OrderBy(run => run.Eps)];
        return new(changing, orders, runs, runs.Count(run => run.Eps < own.Eps));
    }

    private static CourseAtEps Run(PlotWindow at, Reducer? reducer, int orders)
    {
        at.Model.Budget.Report($"drawing the run at eps = {Figures.Short(at.Model.Eps)}");

        // The change to the reduced model must come by a twentieth of the run, which is followed only as far as it is drawn.
        var horizon = Math.Max(at.Until, 200 * at.Spans[0].Longest);
        var solution = new Trajectory(at.Model, horizon, PlotWindow.Accuracy);
        var full = at.Sample(solution, stride: 0.025);
        ReducedCourse Reduced(int order)
        {
            try
            {
                var run = reducer!.Run(at.Model, order, horizon, PlotWindow.Accuracy, full: solution);
                var early = full.Times.Count(time => time < run.Start.Time);
                var (later, failure) = PlotWindow.Follow(run, full.Times[early..]);
                var errors =
                    from i in Enumerable.Range(0, full.Peaks.Length)
                    where full.Peaks[i] > 0
                    let largest = later.Zip(full.States[early..], (a, b) => Math.Abs(a?[i] - b[i] ?? 0)).DefaultIfEmpty().Max()
                    select new Deviation(largest / full.Peaks[i], at.Model.Names[i], failure is null ? null : Stop.Of(failure));
                return new([.. run.Before(full.Times[..early]), .. later], run.Start.Time, errors.MaxBy(one => one.Error)!);
            }
            catch (CrnException failure)
            {
                return new([], double.NaN, new(double.NaN, null, Stop.Of(failure)));
            }
        }

        var reduced = Enumerable.Range(1, reducer is null ? 0 : orders).Select(Reduced);
        return new(at.Model.Eps, at.Spans, new(at.First, at.Until), full, [.. reduced]);
    }
}
