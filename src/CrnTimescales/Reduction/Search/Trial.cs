using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Reduction.Search;

/// <summary>A branch, its number after <c>--branch</c>, and its first level.</summary>
internal sealed record TriedBranch(Branch Branch, int Number, Chain Chain);

/// <summary>One grading, as every search tries it.</summary>
/// <param name="Usable">The normally hyperbolic branches, among which an analysis would choose.</param>
/// <param name="Followed">Those of them that were wanted.</param>
internal sealed record Trial(ImmutableArray<Branch> Usable, ImmutableArray<TriedBranch> Followed)
{
    /// <summary>A flow is looked for through this order.</summary>
    public const int Depth = 2;

    public static Outcome<Trial> Of(GradedField graded, int depth, Func<Branch, bool> isWanted)
    {
        if (!graded.HasSmallParameter)
        {
            return new Trial([], []);
        }

        var options = new ReductionOptions { Levels = 1, Depth = depth };
        return ChainBuilder
            .EachBranch(graded, options, Allowance.OneRegime)
            .Then<Trial>(all =>
            {
                var usable = all.Index().Where(one => one.Item.Branch is { Stability: not null, Dimension: > 0 });
                return new Trial(
                    [.. usable.Select(one => one.Item.Branch)],
                    [
                        .. from one in usable
                        where isWanted(one.Item.Branch)
                        select new TriedBranch(one.Item.Branch, one.Index + 1, one.Item.Follow()),
                    ]
                );
            });
    }

    /// <summary>The sets of so many numbers below the count, in lexical order.</summary>
    public static IEnumerable<int[]> Subsets(int count, int size) =>
        size == 0
            ? Enumerable.Repeat(Array.Empty<int>(), 1)
            : from rest in Subsets(count, size - 1)
              let first = rest.Length == 0 ? 0 : rest[^1] + 1
              from next in Enumerable.Range(first, count - first)
              select (int[])[.. rest, next];
}
