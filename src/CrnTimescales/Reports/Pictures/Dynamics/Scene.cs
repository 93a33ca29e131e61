using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Integration;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reduction;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Pictures.Dynamics;

/// <summary>One timescale in the user's time: its order in eps, and the least and the greatest lifetime of its modes.</summary>
internal sealed record Span(int Order, bool IsHidden, double Shortest, double Longest)
{
    /// <summary>Whether the lifetimes come from eigenvalues, and not only from the powers of eps.</summary>
    public bool IsMeasured { get; init; } = true;
}

/// <summary>A network with values, and the stretch of time in which everything that its pictures show takes place.</summary>
internal sealed record Scene(NumericModel Model, Typesetter Typesetter, ImmutableArray<Span> Spans, double First, double Until)
{
    /// <summary>Errors of the solver stay far below a pixel, and no run holds the report up for long.</summary>
    public static readonly Tolerances Accuracy = new(1e-8) { Depth = 1e-4, MaxSteps = 30_000 };

    private const int SamplesByDecades = 130;
    private const int SamplesEvenly = 110;
    private const double LifetimesShown = 3;

    /// <summary>When the flow on the first slow manifold has done most of what it will.</summary>
    public double SlowUntil { get; init; } = Until;

    /// <summary>Times by decades for the fast changes, and evenly for the last, which may oscillate.</summary>
    public double[] Times =>
        [.. SampleTimes.Logarithmic(First, Until, SamplesByDecades).Concat(SampleTimes.Even(Until, SamplesEvenly)).Where(time => time >= First).Distinct().Order()];

    public static Scene Of(Network network, Findings findings, Typesetter typesetter, double? until, Budget budget)
    {
        var model = new NumericModel(network, budget);
        var measured = NumericTimescales.Of(network, [.. findings.Levels.Select(level => level.Level.Space.Dimension)], budget);
        var pace = FullRun.SystemOf(model).Jacobian(0, [.. model.Initial]).LargestOnDiagonal();
        var spans = new List<Span>();
        foreach (var (i, timescale) in findings.Timescales.Index())
        {
            var order = timescale.Order + (findings.Graded?.TimeShift ?? 0);
            var expected = i > 0 ? spans[^1].Longest * Math.Pow(Math.Min(model.Eps, 0.1), spans[^1].Order - order) : pace > 0 ? 1 / pace : 1;
            spans.Add(measured?.Scales.ElementAtOrDefault(i) is { } scale && double.IsFinite(scale.Shortest)
                ? new(order, timescale.IsHidden, scale.Shortest, scale.Longest)
                : new(order, timescale.IsHidden, expected, expected) { IsMeasured = false });
        }

        // Without a slow manifold, the declared slow terms may still act long after the fast ones.
        var slowest = findings.Levels.IsEmpty ? spans[0].Longest / Math.Min(model.Eps, 1) : spans.Max(span => span.Shortest);
        var end = until ?? Math.Max(2 * Horizon.Of(model) ?? 0, LifetimesShown * slowest);
        var first = Math.Min(Math.Min(spans[0].Shortest, pace > 0 ? 1 / pace : double.MaxValue) / 30, end / 100);
        return new(model, typesetter, [.. spans], first, end) { SlowUntil = until ?? measured?.Until ?? end };
    }

    /// <summary>The same network at another eps, with every time stretched as its order says.</summary>
    public Scene WithEps(Rational eps)
    {
        double Stretch(Span span) => Math.Pow(Model.Eps / eps.ToDouble(), span.Order);
        return new(
            new(Model.Network.WithEps(eps), Model.Budget),
            Typesetter,
            [.. Spans.Select(span => span with { Shortest = span.Shortest * Stretch(span), Longest = span.Longest * Stretch(span) })],
            First * Stretch(Spans[0]),
            Until * Stretch(Spans[^1]));
    }

    public Label Concentration(int species) => Label.Of(Typesetter, new InlineFormula(Expr.Symbol(Model.Names[species])));

    /// <summary>The full model's states from a start, as far as the solver gets.</summary>
    public List<double[]> Trajectory(double[] start)
    {
        var values = Model.Network.Parameters.Where(parameter => parameter.Value is not null)
            .Select(parameter => (parameter.Name, Value: Model.ValueOf(Expr.Symbol(parameter.Name)))).Concat(Model.Names.Zip(start))
            .Where(pair => double.IsFinite(pair.Item2)).ToDictionary(pair => pair.Item1, pair => Expr.Number(Rational.FromDouble(pair.Item2)));
        var run = FullRun.Of(new(Model.Network.WithValues(values), Model.Budget), Until, Accuracy with { Relative = 1e-5 });
        double[] times = [.. Times.Concat(SampleTimes.Even(Until, 4 * SamplesEvenly)).Distinct().Order()];
        return [.. Follow(run, times).States.OfType<double[]>()];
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
}
