using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Results.Plots;

/// <summary>
/// One timescale in the user's time: its order in eps, and the least and the greatest lifetime of its modes.
/// </summary>
internal sealed record TimescaleSpan(int Order, bool IsHidden, double Shortest, double Longest)
{
    /// <summary>Whether the lifetimes come from eigenvalues, and not only from the powers of eps.</summary>
    public bool IsMeasured { get; init; } = true;
}

/// <summary>
/// A network with values, and the stretch of time in which everything that its pictures show takes place.
/// </summary>
internal sealed record PlotWindow(NumericModel Model, ImmutableArray<TimescaleSpan> Spans, double First, double Until)
{
    /// <summary>Errors of the solver stay far below a pixel, and no run holds the report up for long.</summary>
    public static readonly Tolerances Accuracy = new(1e-8) { Depth = 1e-4, MaxSteps = 30_000 };

    private const double FirstMovement = 0.05;
    private const double LifetimesShown = 3;

    /// <summary>When the flow on the first slow manifold has done most of what it will.</summary>
    public double SlowUntil { get; init; } = Until;

    public Interval Shown => new(First, Until);

    /// <param name="model">The network with the values to draw.</param>
    /// <param name="analysis">Its analysis.</param>
    /// <param name="measured">Its timescales with those values.</param>
    public static PlotWindow Of(NumericModel model, WholeAnalysis analysis, NumericTimescales? measured)
    {
        var (findings, until, pace) = (analysis.Findings, analysis.Until, model.Pilot.FirstRate);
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
        var slowest = findings.Levels.IsEmpty
            ? spans[0].Longest / Math.Min(model.Eps, 1)
            : spans.Max(span => span.Shortest);
        var goesOn = findings is { Levels.IsEmpty: false, Chain.End.Kind: EndKind.NoEquilibria };
        var end = until ?? Math.Max(goesOn ? 0 : 2 * Horizon.Of(model) ?? 0, LifetimesShown * slowest);
        var first = Math.Min(spans[0].Shortest, pace > 0 ? 1 / pace : double.MaxValue) / 30;

        // Errors are measured from a twentieth of the run on, by when the initial layer must have died away.
        var slowUntil = until ?? Math.Max(measured?.Until ?? end, SampleTimes.Round(300 * spans[0].Longest).First());

        // A logarithmic axis squeezes an oscillation, so the picture ends after a few cycles.
        end = until ?? Horizon.OfFewCycles(model, end);
        return new(model, [.. spans], BeforeMoving(model, Math.Min(first, end / 100), end), end)
        {
            SlowUntil = slowUntil,
        };
    }

    /// <summary>The same network at another eps, with every time stretched as its order says.</summary>
    public PlotWindow WithEps(Rational eps)
    {
        double Stretch(TimescaleSpan span) => Math.Pow(Model.Eps / eps.ToDouble(), span.Order);
        return new(
            new(Model.Network.WithEps(eps), Model.Budget),
            [
                .. Spans.Select(span =>
                    span with
                    {
                        Shortest = span.Shortest * Stretch(span),
                        Longest = span.Longest * Stretch(span),
                    }
                ),
            ],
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
        var run = SingularLimitRun.OrTrajectory(
            new(Model.Network.WithValues(values), Model.Budget),
            Until,
            Accuracy with
            {
                Relative = 1e-5,
            }
        );
        return [start, .. SampledRun.Of(run, Shown, stride: 0.012).States];
    }

    /// <summary>
    /// The rates at the start can be far below those that follow, so a picture may have to begin earlier.
    /// </summary>
    private static double BeforeMoving(NumericModel model, double first, double until)
    {
        var run = SampledRun.Of(model.Pilot, new(first / 1000, until), stride: 0.02);
        bool HasMoved(double[] state) =>
            state.Where((value, i) => Math.Abs(value - model.Initial[i]) > FirstMovement * run.Peaks[i]).Any();
        return run.Times.TakeWhile((time, k) => time <= first && !HasMoved(run.States[k])).LastOrDefault(first);
    }
}
