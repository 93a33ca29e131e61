using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Branches;

internal enum ChoiceReason
{
    /// <summary>No other branch can be reduced.</summary>
    Only,

    /// <summary>By <c>--branch</c> or by a <c>chart</c> line.</summary>
    Asked,

    /// <summary>The fast flow reaches it from the initial values.</summary>
    Reached,
    Preferred,

    /// <summary>Another is just as good by the rule, so the initial values decide.</summary>
    Tied,
}

/// <summary>The branch that a level follows, among all of its field's.</summary>
internal sealed record BranchChoice(ImmutableArray<Branch> All, Branch Branch, ChoiceReason Reason)
{
    /// <summary>Where the fast flow from each start comes to rest, if that is on the branch.</summary>
    public ImmutableArray<Point> Limits { get; init; } = [];

    /// <summary>The equally good choices among the usable branches, of which there is at least one.</summary>
    public static IEnumerable<BranchChoice> Among(ImmutableArray<Branch> all, List<Branch> usable, Field field, Func<ImmutableArray<Point>> starts)
    {
        if (usable.Count == 1)
        {
            return [new BranchChoice(all, usable[0], ChoiceReason.Only)];
        }

        var paths = starts().Select(start => (Start: start, Limit: FastFlow.Limit(field, start))).ToList();
        var reached = usable.FindAll(branch =>
            paths.Count > 0 && paths.TrueForAll(path => path.Limit is not null && FastFlow.IsOn(branch, path.Start, path.Limit))
        );
        var candidates = reached.Count > 0 ? reached : usable;
        var best = candidates.FindAll(branch => branch.Merit == candidates.Max(other => other.Merit));
        var reason =
            reached.Count == 1 ? ChoiceReason.Reached
            : best.Count == 1 ? ChoiceReason.Preferred
            : ChoiceReason.Tied;
        return best.Select(branch => new BranchChoice(all, branch, reason)
        {
            Limits = reached.Count > 0 ? [.. paths.Select(path => path.Limit!)] : [],
        });
    }
}
