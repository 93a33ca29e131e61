using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Reduced;

/// <summary>
/// The layer that follows an event's jump. A run crosses it with the full model, as it does the initial one: that
/// follows the fast fibre to every order, and sees each trigger that the fast species pass on the way.
/// </summary>
internal static class JumpLayer
{
    private const double LifetimesBetweenLooks = 3;

    // A distance that keeps this share of itself from one look to the next is the series' own error.
    private const double Steady = 0.6;
    private const double Tolerable = 0.05;

    // After so many lifetimes, no layer is left.
    private const double Lifetimes = 20;

    /// <summary>The full model's run from a jump, and the change-over after it, if there is one before the end.</summary>
    public static (Trajectory Full, ChangeOver? End, CrossedLayers Crossed) Cross(
        IReduction reduction,
        EventJump jump,
        EventRun? events,
        double until,
        Tolerances tolerances,
        double[] sizes
    )
    {
        var network = reduction.Model.Network;
        if (network.Graded.IsSingularLimit)
        {
            throw new NoReductionException("with infinitely fast reactions, only level 1 can be run across events");
        }

        // A truncated series may leave a trace below zero.
        var after = jump.After.Select(
            (value, i) => value < 0 && value == jump.Before[i] && network.Species[i].Equation is null ? 0 : value
        );
        var full = new Trajectory(reduction.Model, until, tolerances)
        {
            Origin = (jump.Time, [.. after]),
            Events = events,
        };
        Vectors.Raise(sizes, jump.Before);
        var end = End(reduction, full, (jump.Time, until), until, Near(tolerances), sizes);
        var back = end?.Time ?? until;
        return (full, end, new(back > jump.Time ? 1 : 0, back - jump.Time, back - LastJump(full, back) ?? 0));
    }

    /// <summary>
    /// The change-over once the full model is back on the manifold, from a time on. It comes by a twentieth of the run
    /// after the last jump if it can, as that of the initial layer does. Null if there is none before the end.
    /// </summary>
    /// <param name="reduction">The reduced model.</param>
    /// <param name="full">The full model's run.</param>
    /// <param name="stretch">The first time that may be taken, and the time before which it must lie.</param>
    /// <param name="until">The end of the run.</param>
    /// <param name="near">A distance that does not count.</param>
    /// <param name="sizes">The species' peaks, which are raised on the way.</param>
    private static ChangeOver? End(
        IReduction reduction,
        Trajectory full,
        (double From, double To) stretch,
        double until,
        double near,
        double[] sizes
    )
    {
        var (time, last) = (stretch.From, double.PositiveInfinity);
        for (var jumped = LastJump(full, time) ?? time; time < stretch.To;)
        {
            var (state, latest) = (full.At(time), jumped + (ChangeOver.LatestShare * until));
            Vectors.Raise(sizes, state);
            var change = ChangeOver.At(reduction, time, state, sizes);
            var distance = change?.Jump(floor: 1e-5).Share ?? double.PositiveInfinity;
            var age = (time - jumped) * change?.FastRate ?? 0;
            if (
                distance <= near
                || (distance <= Tolerable && distance > Steady * last)
                || ((time >= latest || (age >= Lifetimes && distance > Steady * last)) && change?.IsNear(age) == true)
            )
            {
                return change;
            }

            var wait = LifetimesBetweenLooks / (change?.FastRate ?? reduction.FastestRate(time, state));
            var next = Math.Max(
                time + Math.Max(Math.Min(wait, until / 20), (time - jumped) / 8),
                Math.BitIncrement(time)
            );
            (time, last) = (Math.Min(time < latest ? Math.Min(next, latest) : next, stretch.To), distance);
            if (LastJump(full, time) is { } later && later > jumped)
            {
                (time, jumped, last) = (later, later, double.PositiveInfinity);
            }
        }

        return null;
    }

    /// <summary>
    /// The first change-over of a run with events. One that falls into a jump's layer waits for its end, and a model
    /// that rests off the manifold waits for its first jump.
    /// </summary>
    /// <param name="found">That which takes no account of them, if there is one.</param>
    /// <param name="reduction">The reduced model.</param>
    /// <param name="full">The full model's run.</param>
    /// <param name="latest">The time at which it was last sought.</param>
    /// <param name="until">The end of the run.</param>
    /// <param name="tolerances">For the solver.</param>
    public static ChangeOver? First(
        ChangeOver? found,
        IReduction reduction,
        Trajectory full,
        double latest,
        double until,
        Tolerances tolerances
    )
    {
        var (time, initial) = (found?.Time ?? latest, reduction.Model.Initial);
        var jumped = LastJump(full, time);
        if (found is null && jumped is null && initial.SequenceEqual(full.At(time)))
        {
            full.Reaches(until);
            jumped = full.Jumps is [var first, ..] ? time = first.Time : null;
        }

        if (!(jumped > 0) || (time - jumped) * found?.FastRate >= Lifetimes)
        {
            return found;
        }

        var (to, sizes) = (
            Math.Min(until, time + (2 * ChangeOver.LatestShare * until)),
            found?.Sizes ?? [.. initial.Select(Math.Abs)]
        );
        return End(reduction, full, (time, to), until, Near(tolerances), [.. sizes]) ?? found;
    }

    private static double Near(Tolerances tolerances) => 10 * tolerances.Relative;

    /// <summary>The time of the last jump up to a time, if there is one.</summary>
    private static double? LastJump(Trajectory full, double time)
    {
        full.At(time);
        return full.Fired.Where(one => one.Time <= time).Max(one => (double?)one.Time);
    }
}

/// <summary>The layers after jumps that a reduced run has left to the full model.</summary>
/// <param name="Count">How many.</param>
/// <param name="Time">Their length in all.</param>
/// <param name="Longest">The longest time from a jump to the change-over.</param>
internal readonly record struct CrossedLayers(int Count, double Time, double Longest)
{
    public static CrossedLayers operator +(CrossedLayers a, CrossedLayers b) =>
        new(a.Count + b.Count, a.Time + b.Time, Math.Max(a.Longest, b.Longest));
}
