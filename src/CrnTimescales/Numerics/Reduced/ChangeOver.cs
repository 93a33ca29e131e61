using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Reduced;

/// <summary>Where a run leaves the full model for the reduced one.</summary>
/// <param name="Time">When.</param>
/// <param name="Entry">The reduced model and its coordinates then.</param>
/// <param name="Sizes">The species' peaks until then.</param>
/// <param name="FastRate">The decay rate of the slowest fast mode.</param>
/// <param name="State">The full model's state.</param>
/// <param name="OnManifold">The reduced model's.</param>
internal sealed record ChangeOver(
    double Time,
    ReducedState Entry,
    double[] Sizes,
    double FastRate,
    double[] State,
    double[] OnManifold
)
{
    /// <summary>The change comes by this share of the run.</summary>
    public const double LatestShare = 0.05;

    // The initial layer is over after this many of the slowest fast mode's lifetimes, if the state is then this near
    // the manifold.
    private const double Lifetimes = 20;
    private const double Near = 1e-3;

    // A jump that keeps this share of itself from one round time to the next is the series' own error, and no layer.
    private const double Steady = 0.8;
    private const double Tolerable = 0.05;
    private const double Earliest = 1e-14;
    private const int LaterLooks = 20;

    /// <summary>That with which a run begins. If it may wait, its layer may outlast a twentieth of the run.</summary>
    /// <exception cref="NoReductionException">The state is not on an attracting part of the manifold in time.</exception>
    public static ChangeOver First(
        IReduction reduction,
        IRun layer,
        double until,
        Tolerances tolerances,
        double? time,
        bool mayWait
    )
    {
        var change = Find(reduction, layer, until, time);
        var found =
            layer is Trajectory full && !reduction.Model.Network.Events.IsEmpty
                ? JumpLayer.First(change.Value, reduction, full, time ?? (until * LatestShare), until, tolerances)
                : change.Value;
        return found
            ?? (mayWait && time is null ? FindLate(reduction, layer, until) : null)
            ?? throw change.Stop!.ToException();
    }

    /// <summary>
    /// Changes at the given time, or else at the first round time by which the initial layer is over.
    /// </summary>
    public static Outcome<ChangeOver> Find(IReduction reduction, IRun full, double until, double? time = null)
    {
        var latest = time ?? (until * LatestShare);
        var sizes = Array.ConvertAll([.. reduction.Model.Initial], Math.Abs);
        var lastJump = double.PositiveInfinity;
        foreach (
            var early in time is null
                ? SampleTimes.Round(Earliest * latest).TakeWhile(round => round < 0.9 * latest)
                : []
        )
        {
            var now = full.At(early);
            Vectors.Raise(sizes, now);
            if (
                reduction.FastestRate(early, now) * early >= Lifetimes
                && At(reduction, early, now, sizes) is { } change
                && change.FastRate * early >= Lifetimes
            )
            {
                var jump = change.Jump(floor: 1e-5).Share;
                if (jump <= Near || (jump <= Tolerable && jump > Steady * lastJump))
                {
                    return change;
                }

                lastJump = jump;
            }
        }

        var state = full.At(latest);
        Vectors.Raise(sizes, state);
        var when =
            $"at time {Figures.Precise(latest)}{reduction.Model.Network.TimeSuffix()}"
            + (time is null ? ", a twentieth of the run," : "");
        const string Remedy =
            "Run for longer with --until, or see whether the split fits the numbers with 'crn analyse'.";
        if (At(reduction, latest, state, sizes) is not { } last)
        {
            return new Stop(
                StopKind.NoReduction,
                $"{when} the state is not near a normally hyperbolic, attracting part of the slow manifold",
                Remedy
            );
        }

        var species = last.Jump(floor: 1e-2).Species;
        var name = reduction.Model.Names[species];
        return last.IsNear(last.FastRate * latest) || (time is not null && last.IsSlightLater(full, until))
            ? last
            : new Stop(
                StopKind.NoReduction,
                $"{when} the state has not reached the slow manifold: {name} is {Figures.Short(state[species])}, "
                    + $"and would be {Figures.Short(last.OnManifold[species])} on it",
                Remedy
            );
    }

    /// <summary>
    /// The first round time at which a layer that outlasts a twentieth of the run is over, up to half of it.
    /// </summary>
    public static ChangeOver? FindLate(IReduction reduction, IRun full, double until)
    {
        var sizes = Array.ConvertAll([.. reduction.Model.Initial], Math.Abs);
        foreach (
            var time in SampleTimes.Round(Earliest * until).TakeWhile(round => round < until / 2).Append(until / 2)
        )
        {
            var state = full.At(time);
            Vectors.Raise(sizes, state);
            if (
                time > until * LatestShare
                && At(reduction, time, state, sizes) is { } change
                && change.FastRate * time >= Lifetimes / 2
                && change.Jump(floor: 1e-2).Share <= Tolerable
            )
            {
                return change;
            }
        }

        return null;
    }

    /// <summary>
    /// The species that the change moves most, and by what share of its size, or of the floor times the largest size.
    /// </summary>
    public (int Species, double Share) Jump(double floor)
    {
        var least = (floor * Vectors.Largest(Sizes)) + double.Epsilon;
        return State
            .Select((value, i) => (Species: i, Share: Math.Abs(value - OnManifold[i]) / Math.Max(Sizes[i], least)))
            .MaxBy(entry => entry.Share);
    }

    /// <summary>
    /// Whether it will do where there can be no later one, after so many lifetimes of a layer. A trace species may be
    /// far off without harm. Within the layer, nothing else may.
    /// </summary>
    public bool IsNear(double lifetimes) => Jump(floor: 1e-2).Share <= (lifetimes > 3 ? 0.5 : 0.1);

    /// <summary>Null if the state is not over an attracting part of the manifold.</summary>
    public static ChangeOver? At(IReduction reduction, double time, double[] state, double[] sizes) =>
        reduction.Enter(time, state, sizes) is { } entry
        && entry.System.FastRate(time, entry.Coordinates) is > 0 and var rate
        && entry.System.Embed(time, entry.Coordinates) is { } there
            ? new(time, entry, [.. sizes], rate, state, there)
            : null;

    /// <summary>
    /// Whether the jump is small beside the peaks still to come, by which errors are judged. It costs the full model's
    /// run, so it is asked only before a time that was given is refused.
    /// </summary>
    private bool IsSlightLater(IRun full, double until)
    {
        double[] peaks = [.. Sizes];
        var later = SampleTimes.Even(until, LaterLooks).Where(time => time > Time).ToList();
        return Outcome.Of(() => later.ForEach(time => Vectors.Raise(peaks, full.At(time)))) is null
            && (this with { Sizes = peaks }).Jump(floor: 1e-2).Share <= Tolerable;
    }
}
