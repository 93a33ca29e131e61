using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Branches;

internal enum ChoiceReason
{
    /// <summary>No other branch can be reduced.</summary>
    Only,

    /// <summary>By <c>--branch</c> or by a <c>chart</c> line.</summary>
    Asked,

    /// <summary>The run reaches it from the initial values.</summary>
    Reached,
    Preferred,

    /// <summary>Another is just as good by the rule, and the run does not decide between them.</summary>
    Tied,
}

/// <summary>How the run from the initial values, followed in numbers, comes to the branches.</summary>
internal enum Arrival
{
    /// <summary>There is no run to follow, or no need to.</summary>
    NotFollowed,
    Direct,

    /// <summary>The leading flow stops on another branch, and slower terms move it on.</summary>
    Seeded,

    /// <summary>It stops where branches cross, and slower terms carry it onto one of them.</summary>
    ThroughCrossing,

    /// <summary>It stops where branches cross, and was not seen to leave.</summary>
    AtCrossing,

    /// <summary>It comes to rest on no branch that can be reduced.</summary>
    Missed,

    /// <summary>Where it goes depends on constants that have no value.</summary>
    Varies,

    /// <summary>It was not seen to come to rest.</summary>
    Unsettled,
}

/// <summary>The branch that a level follows, among all of its field's.</summary>
internal sealed record BranchChoice(ImmutableArray<Branch> All, Branch Branch, ChoiceReason Reason)
{
    public Arrival Arrival { get; init; }

    /// <summary>Whether the run from the initial values comes to rest off the branch.</summary>
    public bool IsMissed => Arrival == Arrival.Missed;

    /// <summary>The equally good choices among the usable branches, of which there is at least one.</summary>
    /// <param name="all">Every branch.</param>
    /// <param name="usable">Those that can be reduced.</param>
    /// <param name="restPoints">Where each start leads; null for one that does not come to rest.</param>
    public static IEnumerable<BranchChoice> Among(
        ImmutableArray<Branch> all,
        List<Branch> usable,
        IReadOnlyList<RestPoint?> restPoints
    )
    {
        var reached = usable.FindAll(branch =>
            restPoints.Count > 0 && restPoints.All(one => one?.On.Contains(branch) == true)
        );
        var candidates = reached.Count > 0 ? reached : usable;
        var best = candidates.FindAll(branch => branch.Preference == candidates.Max(other => other.Preference));
        best = best.TrueForAll(IsImplausible) ? best : best.FindAll(branch => !IsImplausible(branch));
        var reason =
            usable.Count == 1 ? ChoiceReason.Only
            : reached.Count == 1 ? ChoiceReason.Reached
            : best.Count == 1 ? ChoiceReason.Preferred
            : ChoiceReason.Tied;
        var arrival =
            restPoints.Count == 0 ? Arrival.NotFollowed
            : restPoints.Contains(null) ? Arrival.Unsettled
            : reached.Count > 0 ? Reaching([.. restPoints.OfType<RestPoint>()])
            : restPoints.Any(one => one!.On.Any(usable.Contains)) ? Arrival.Varies
            : Arrival.Missed;
        return best.Select(branch => new BranchChoice(all, branch, reason) { Arrival = arrival });
    }

    /// <summary>
    /// Setting a parameter to 0 often splits off a branch on which a variable of the equations is always negative.
    /// </summary>
    private static bool IsImplausible(Branch branch) =>
        branch.Chart.Variables is var variables
        && Enumerable.Range(0, variables.Ring.Count).Any(v => variables[v] is { Role: Role.Parameter, Scale: > 0 })
        && branch.Species.Any(value => variables.ManifestSign(value) < 0);

    private static Arrival Reaching(List<RestPoint> restPoints) =>
        restPoints.TrueForAll(one => one.On.Length > 1) ? Arrival.AtCrossing
        : restPoints.TrueForAll(one => one.Before is { Length: > 1 }) ? Arrival.ThroughCrossing
        : restPoints.Exists(one => one.Before is not null) ? Arrival.Seeded
        : Arrival.Direct;
}
