using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Folds;

internal enum ArcEnd
{
    /// <summary>A regular jump point: one fast rate vanishes as the root of the time that is left.</summary>
    Fold,
    Rest,

    /// <summary>A pair of fast modes stops decaying.</summary>
    Hopf,

    /// <summary>A fast rate vanishes otherwise, as where branches cross or at a canard point.</summary>
    Degenerate,

    /// <summary>It was followed no further.</summary>
    Open,
}

/// <summary>The leading flow along one attracting branch of a critical manifold.</summary>
/// <param name="Path">States from the landing point to the end.</param>
/// <param name="Duration">In the user's time. At rest, the time until nothing moves any more.</param>
/// <param name="End">What stops it.</param>
internal sealed record SlowArc(ImmutableArray<double[]> Path, double Duration, ArcEnd End)
{
    /// <summary>After a fold, a state just beyond it, from which the fast flow departs.</summary>
    public double[]? Beyond { get; init; }

    /// <summary>
    /// Whether an equilibrium lies so near its end, on either side of a fold, that no spectral gap is left there.
    /// </summary>
    public bool IsNearCanard { get; init; }
}

/// <summary>Follows the leading flow, in steps that halve the time to any fold ahead.</summary>
/// <param name="reduction">Gives the flow.</param>
/// <param name="steering">The species on which anything depends. The others may pile up for ever.</param>
internal sealed class ArcTracer(PointwiseReduction reduction, int[] steering)
{
    private const int MostSteps = 800;
    private const double Longest = 1e15;

    // The end is reached when this share of the arc's time is left, or the second if the solver can get no nearer.
    private const double Arrived = 1e-8;
    private const double NearlyArrived = 1e-5;
    private const double Still = 1e-7;

    // The power of the rate at which the time left vanishes is taken over this ratio of that time.
    private const double Baseline = 300;
    private const int PointsInAStep = 4;

    /// <summary>From where the fast flow takes a state. Null if that comes to no regular, attracting point.</summary>
    public SlowArc? From(double[] state)
    {
        if (
            reduction.EnterLimit(0, state) is not var (system, coordinates)
            || Look(system, 0, coordinates, null) is not { Rate: > 0 } first
        )
        {
            return null;
        }

        var (looks, path) = (new List<Sample> { first }, new List<double[]> { first.State });
        var sizes = state.Zip(first.State, (a, b) => Math.Max(Math.Abs(a), Math.Abs(b))).ToArray();
        var pace = Math.Max(
            system.SlowRate(0, coordinates),
            Vectors.Largest(first.Slope) / (Vectors.Largest(sizes) + double.Epsilon)
        );

        // A start at the origin has no size by which to judge its speed.
        pace = Math.Min(pace, 1e3 * first.Rate);
        var tolerances = new Tolerances(1e-9)
        {
            Depth = 1e-3,
            Scale = reduction.Model.Scale,
            MaxSteps = 4 * MostSteps,
        };
        Integrator Start(double time, double[] from) =>
            new(system, time, from, Longest / pace, tolerances, reduction.Model.Budget);
        SlowArc Rest(Sample last) =>
            new([.. path], last.Time, ArcEnd.Rest)
            {
                IsNearCanard = last.Rate < system.SlowRate(last.Time, last.Coordinates),
            };
        if (!(Vectors.Largest(first.Slope) > 0))
        {
            return Rest(first);
        }

        var run = Start(0, coordinates);
        while (looks.Count < MostSteps && run.Time < run.End && !(looks[^1].Left < Arrived * (run.Time + (1 / pace))))
        {
            var last = looks[^1];
            var longest = Math.Min(last.Left / 2, last.Time + (1e-4 / pace));
            if (Outcome.Of(() => run.Step(longest)) is not null)
            {
                break;
            }

            var within = SampleTimes.Even(run.Time - last.Time, PointsInAStep).Skip(1).Select(time => last.Time + time);
            path.AddRange(within.Select(time => system.Embed(time, run.At(time))).OfType<double[]>());
            if (Look(system, run.Time, run.At(run.Time), last) is not { Rate: > 0 } next)
            {
                break;
            }

            looks.Add(next);
            Vectors.Raise(sizes, next.State);
            var share = Still * (next.Time - last.Time) / (next.Time + (1 / pace));
            if (next.Time * pace > 1 && steering.All(i => Math.Abs(next.State[i] - last.State[i]) <= share * sizes[i]))
            {
                return Rest(next);
            }

            if (
                !system.Accept(next.Time, next.Coordinates)
                && reduction.EnterLeading(next.Time, next.State, sizes) is { } entry
            )
            {
                system = entry.System;
                run = Start(next.Time, entry.Coordinates);
            }
        }

        return looks[^1].Left < NearlyArrived * (looks[^1].Time + (1 / pace))
            ? Ending(looks, path)
            : new([.. path], looks[^1].Time, ArcEnd.Open);
    }

    private static Sample? Look(ReducedSystem system, double time, double[] coordinates, Sample? last)
    {
        var slope = new double[coordinates.Length];
        if (!system.Evaluate(time, coordinates, slope) || system.Embed(time, coordinates) is not { } state)
        {
            return null;
        }

        var slowest = system.FastEigenvalues(time, coordinates).MaxBy(value => value.Real);
        var left = last is null
            ? double.PositiveInfinity
            : (time - last.Time) / Math.Max(0, Math.Pow(last.Rate / slowest.Real, 2) - 1);
        return new(time, coordinates, slope, state, -slowest.Real, slowest.Imaginary != 0, left);
    }

    private static SlowArc Ending(List<Sample> looks, List<double[]> path)
    {
        var (last, before) = (looks[^1], looks[^2]);
        var far = looks.FindLast(look => look.Left > Baseline * last.Left && double.IsFinite(look.Left)) ?? before;
        var power = Math.Log(far.Left / last.Left) / Math.Log(far.Rate / last.Rate);

        // Near a fold the state is a smooth function of the rate. A chord beyond it lies on the side that departs.
        double[] At(double rate) =>
            [.. last.State.Zip(before.State, (b, a) => b + ((b - a) * (last.Rate - rate) / (before.Rate - last.Rate)))];
        var arc = new SlowArc([.. path, At(0)], last.Time + last.Left, last.Turns ? ArcEnd.Hopf : ArcEnd.Degenerate);
        return !last.Turns && Math.Abs(power - 2) < 0.2
            ? arc with
            {
                End = ArcEnd.Fold,
                Beyond = At(-5 * last.Rate),
                IsNearCanard = IsNearCanard(looks[0], far, last),
            }
            : arc;
    }

    /// <summary>
    /// The slow velocity, as a linear function of the fast rate, vanishes at an equilibrium beyond the fold. The slow
    /// rate there times the fast one is that function's slope times the fall of the fast rate in the slow variable.
    /// </summary>
    private static bool IsNearCanard(Sample first, Sample far, Sample last)
    {
        double[] ways = [.. last.Coordinates.Zip(first.Coordinates, (b, a) => Math.Abs(b - a) + Math.Abs(b) + 1e-200)];
        double[] velocity = [.. last.Slope.Zip(ways, (slope, way) => slope / way)];
        double[] gain = [.. far.Slope.Select((slope, k) => ((slope / ways[k]) - velocity[k]) / (far.Rate - last.Rate))];
        var (speed, steepness) = (Vectors.Length(velocity), Vectors.Length(gain));
        var isAligned = Vectors.Dot(velocity, gain) > 0.99 * speed * steepness;
        return isAligned && Math.Pow(speed / steepness, 3) < last.Rate * last.Rate / (2 * last.Left);
    }

    /// <summary>Left is the time to a fold, if the square of the rate goes on falling as in the last step.</summary>
    private sealed record Sample(
        double Time,
        double[] Coordinates,
        double[] Slope,
        double[] State,
        double Rate,
        bool Turns,
        double Left
    );
}
