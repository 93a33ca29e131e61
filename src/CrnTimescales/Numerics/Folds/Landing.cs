using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Folds;

/// <summary>Follows the full model, step by step, until it lies on an attracting branch of some reduction.</summary>
/// <param name="model">The full model.</param>
/// <param name="sizes">The species' peaks, which are raised on the way.</param>
internal sealed class Landing(NumericModel model, double[] sizes)
{
    // The state has landed when it is this near, or has stopped coming nearer: the rest is the series' own error.
    private const double Near = 1e-6;
    private const double Steady = 0.6;
    private const double SteadyLifetimes = 2;
    private const double Tolerable = 0.02;

    // A species is measured against its own value, and at least this share of its peak.
    private const double LeastShare = 1e-2;

    // A branch is of no use if its attraction will be gone within so many lifetimes.
    private const double LeastLead = 5;

    // After each so many looks in vain, they come half as often. One that finds no branch at all costs several.
    private const int LooksAtOnePace = 48;
    private const int CostOfAMiss = 4;

    private readonly TapeSystem system = model.NewSystem();

    /// <summary>The first landing between two times, on one of the reductions that are offered for its time.</summary>
    public (IReduction Reduction, ChangeOver Start)? Find(
        Trajectory full,
        double from,
        double to,
        Func<double, IEnumerable<IReduction>> offered
    )
    {
        var (earlier, looks, skipped) = (new Dictionary<IReduction, Look>(), 0, 0);
        foreach (var time in full.StepEnds(from, to).Where(end => end < to))
        {
            var state = full.At(time);
            Vectors.Raise(sizes, state);
            if (++skipped < Math.Pow(2, looks / LooksAtOnePace))
            {
                continue;
            }

            // Only looks that follow each other on one branch can show that the distance is steady.
            (var before, earlier) = (earlier, []);
            if (!IsSlow(time, state))
            {
                continue;
            }

            skipped = 0;
            foreach (var reduction in offered(time).Distinct())
            {
                if (ChangeOver.At(reduction, time, state, sizes) is { } start && Lasts(start))
                {
                    var distance = Distance(start);
                    var look = earlier[reduction] = Next(before.GetValueOrDefault(reduction), start, distance);
                    if (distance <= Near || look.SteadyLifetimes >= SteadyLifetimes)
                    {
                        return (reduction, start);
                    }
                }
            }

            looks += earlier.Count == 0 ? CostOfAMiss : 1;
        }

        return null;
    }

    private static Look Next(Look? last, ChangeOver start, double distance)
    {
        var lifetimes = (start.Time - last?.Time ?? 0) * start.FastRate;
        var isSteady = distance <= Tolerable && last?.Distance <= Tolerable && distance > Steady * last.Distance;
        return last is not null && lifetimes < 1
            ? last
            : new(start.Time, distance, isSteady ? last!.SteadyLifetimes + lifetimes : 0);
    }

    private static bool Lasts(ChangeOver start) =>
        start.Entry.System.Lead(start.Time, start.Entry.Coordinates) >= LeastLead;

    private double Scale(double value, int i) =>
        Math.Abs(value) + (LeastShare * sizes[i]) + (1e-9 * Vectors.Largest(sizes)) + double.Epsilon;

    private double Distance(ChangeOver start) =>
        start.State.Select((value, i) => Math.Abs(value - start.OnManifold[i]) / Scale(value, i)).Max();

    /// <summary>A cheap test that rules out the jump itself: the velocity must outlast the fastest mode.</summary>
    private bool IsSlow(double time, double[] state)
    {
        var (velocity, acceleration) = (new double[state.Length], new double[state.Length]);
        system.HoldSwitches(time, state);
        system.Evaluate(time, state, velocity);
        var jacobian = system.Jacobian(time, state);
        jacobian.AddProduct(1, velocity, acceleration);
        double[] scales = [.. state.Select(Scale)];
        double Size(double[] vector) => vector.Select((entry, i) => Math.Abs(entry) / scales[i]).Max();
        var (fastest, speed) = (jacobian.LargestOnDiagonal(), Size(velocity));

        // An input moves the manifold, which the Jacobian does not see.
        return Size(acceleration) <= fastest * speed / 2 || speed <= (system.IsForced ? 0.1 : 1e-4) * fastest;
    }

    private sealed record Look(double Time, double Distance, double SteadyLifetimes);
}
