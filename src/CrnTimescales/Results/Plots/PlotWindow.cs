using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Results.Plots;

/// <summary>One timescale in the user's time: its order in eps, and the least and the greatest lifetime of its modes.</summary>
internal sealed record TimescaleSpan(int Order, bool IsHidden, double Shortest, double Longest)
{
    /// <summary>Whether the lifetimes come from eigenvalues, and not only from the powers of eps.</summary>
    public bool IsMeasured { get; init; } = true;
}

/// <summary>States of a run at rising times. They end where the run fails, and then the failure says why.</summary>
internal sealed record SampledRun(double[] Times, double[][] States, string? Failure)
{
    public double[] Peaks { get; } = [.. States[0].Select((_, i) => States.Max(state => Math.Abs(state[i])))];
}

/// <summary>A network with values, and the stretch of time in which everything that its pictures show takes place.</summary>
internal sealed record PlotWindow(NumericModel Model, ImmutableArray<TimescaleSpan> Spans, double First, double Until)
{
    /// <summary>Errors of the solver stay far below a pixel, and no run holds the report up for long.</summary>
    public static readonly Tolerances Accuracy = new(1e-8) { Depth = 1e-4, MaxSteps = 30_000 };

    private const int Looks = 2400;
    private const int FewestPoints = 110;
    private const double MostSwings = 5.5;
    private const double FirstMovement = 0.05;
    private const double LifetimesShown = 3;

    /// <summary>When the flow on the first slow manifold has done most of what it will.</summary>
    public double SlowUntil { get; init; } = Until;

    public static PlotWindow Of(NumericModel model, Findings findings, double? until)
    {
        var measured = NumericTimescales.Of(model, [.. findings.Levels.Select(level => level.Level.Space.Dimension)]);
        var pace = model.NewSystem().Jacobian(0, [.. model.Initial]).LargestOnDiagonal();
        var spans = new List<TimescaleSpan>();
        foreach (var (i, timescale) in findings.Timescales.Index())
        {
            var order = timescale.Order + (findings.Graded?.TimeShift ?? 0);
            var expected =
                i > 0 ? spans[^1].Longest * Math.Pow(Math.Min(model.Eps, 0.1), spans[^1].Order - order)
                : pace > 0 ? 1 / pace
                : 1;
            spans.Add(
                measured?.Scales.ElementAtOrDefault(i) is { } scale && double.IsFinite(scale.Shortest)
                    ? new(order, timescale.IsHidden, scale.Shortest, scale.Longest)
                    : new(order, timescale.IsHidden, expected, expected) { IsMeasured = false }
            );
        }

        // Without a slow manifold, the declared slow terms may still act long after the fast ones.
        var slowest = findings.Levels.IsEmpty ? spans[0].Longest / Math.Min(model.Eps, 1) : spans.Max(span => span.Shortest);
        var goesOn = findings is { Levels.IsEmpty: false, Chain.End.Kind: EndKind.NoEquilibria };
        var end = until ?? Math.Max(goesOn ? 0 : 2 * Horizon.Of(model) ?? 0, LifetimesShown * slowest);
        var first = Math.Min(Math.Min(spans[0].Shortest, pace > 0 ? 1 / pace : double.MaxValue) / 30, end / 100);

        // Errors are measured from a twentieth of the run on, by when the initial layer must have died away.
        var slowUntil = until ?? Math.Max(measured?.Until ?? end, SampleTimes.Round(300 * spans[0].Longest).First());
        var window = new PlotWindow(model, [.. spans], first, end) { SlowUntil = slowUntil };
        window = until is null ? window with { Until = window.BeforeCrowding() } : window;
        return window with { First = window.BeforeMoving() };
    }

    /// <summary>The same network at another eps, with every time stretched as its order says.</summary>
    public PlotWindow WithEps(Rational eps)
    {
        double Stretch(TimescaleSpan span) => Math.Pow(Model.Eps / eps.ToDouble(), span.Order);
        return new(
            new(Model.Network.WithEps(eps), Model.Budget),
            [.. Spans.Select(span => span with { Shortest = span.Shortest * Stretch(span), Longest = span.Longest * Stretch(span) })],
            First * Stretch(Spans[0]),
            Until * Stretch(Spans[^1])
        );
    }

    /// <summary>The full model's states from a start, as far as the solver gets.</summary>
    public List<double[]> StatesFrom(double[] start)
    {
        var values = Model
            .Network.Parameters.Where(parameter => parameter.Value is not null)
            .Select(parameter => (parameter.Name, Value: Model.ValueOf(Expr.Symbol(parameter.Name))))
            .Concat(Model.Names.Zip(start))
            .Where(pair => double.IsFinite(pair.Item2))
            .ToDictionary(pair => pair.Item1, pair => Expr.Number(Rational.FromDouble(pair.Item2)));
        var run = SingularLimitRun.OrTrajectory(new(Model.Network.WithValues(values), Model.Budget), Until, Accuracy with { Relative = 1e-5 });
        return [start, .. Sample(run, stride: 0.012).States];
    }

    /// <summary>
    /// Points of a run, close enough that no species moves by much more than the stride, as a share of its peak, from one to the next.
    /// </summary>
    public SampledRun Sample(IRun run, double stride)
    {
        double[] times =
        [
            .. SampleTimes
                .Logarithmic(First, Until, Looks / 4)
                .Concat(SampleTimes.Even(Until, Looks))
                .Where(time => time >= First)
                .Distinct()
                .Order(),
        ];
        var (states, failure) = Follow(run, times);
        var looks = times.Zip(states.OfType<double[]>()).ToList();
        var peaks = Model.Names.Select((_, i) => looks.Select(look => Math.Abs(look.Second[i])).DefaultIfEmpty().Max()).ToArray();
        var longest = Math.Pow(Until / First, 1.0 / FewestPoints);
        var points = new List<(double Time, double[] State)>();
        foreach (var (k, (time, state)) in looks.Index())
        {
            var isFar =
                k == 0
                || k == looks.Count - 1
                || time > longest * points[^1].Time
                || state.Where((value, i) => Math.Abs(value - points[^1].State[i]) > stride * peaks[i]).Any();
            points.AddRange(isFar ? [(time, state)] : []);
        }

        return points.Count > 0
            ? new([.. points.Select(point => point.Time)], [.. points.Select(point => point.State)], failure?.Message)
            : throw failure!;
    }

    /// <summary>The states at rising times. They are null from where the run fails, and then the failure is given too.</summary>
    public static (double[]?[] States, CrnException? Failure) Follow(IRun run, IReadOnlyList<double> times)
    {
        var states = new double[]?[times.Count];
        try
        {
            foreach (var (i, time) in times.Index())
            {
                states[i] = run.At(time);
            }

            return (states, null);
        }
        catch (CrnException failure)
        {
            return (states, failure);
        }
    }

    /// <summary>The rates at the start can be far below those that follow, so the picture begins earlier if it would miss the first motion.</summary>
    private double BeforeMoving()
    {
        var run = (this with { First = First / 1000 }).RoughRun();
        bool HasMoved(double[] state) =>
            state.Where((value, i) => Math.Abs(value - Model.Initial[i]) > FirstMovement * run.Peaks[i]).Any();
        return run.Times.TakeWhile((time, k) => time <= First && !HasMoved(run.States[k])).LastOrDefault(First);
    }

    /// <summary>A logarithmic axis squeezes an oscillation, so the picture ends after a few cycles.</summary>
    private double BeforeCrowding()
    {
        var (times, states, _) = RoughRun();
        double[] ranges = [.. states[0].Select((_, i) => states.Max(at => at[i]) - 0.999 * states.Min(at => at[i]))];
        var paths = new double[ranges.Length];
        for (var k = 1; k < times.Length; k++)
        {
            paths = [.. paths.Select((path, i) => path + Math.Abs(states[k][i] - states[k - 1][i]))];
            if (paths.Where((path, i) => path > MostSwings * Math.Abs(ranges[i])).Any())
            {
                return times[k];
            }
        }

        return Until;
    }

    private SampledRun RoughRun() => Sample(SingularLimitRun.OrTrajectory(Model, Until, Accuracy with { Relative = 1e-5 }), stride: 0.02);
}
