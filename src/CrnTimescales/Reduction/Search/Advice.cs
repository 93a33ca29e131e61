using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Reduction.Search;

/// <summary>
/// After a refusal, looks for speeds and sizes with which the same reactions can be reduced. Each is tried before it is
/// offered.
/// </summary>
internal static class Advice
{
    private const int MostOffered = 3;
    private const int MostTried = 150;
    private const int MostRescalings = 12;
    private const int HighestRoot = 3;

    public static ImmutableArray<Marks> For(GradedField graded, Chain chain)
    {
        var (network, budget) = (graded.Network, graded.Variables.Budget);
        if (!network.Graded.Intermediates.IsEmpty)
        {
            // The user has not written these orders, so other marks would not be changes to the file.
            return [];
        }

        ImmutableArray<Marks> rescaled =
        [
            .. Rescalings(network, chain.End.Branches)
                .Take(MostRescalings)
                .SelectMany(marks => marks.Try(marks.Resized(network), budget, 2 * HighestRoot).Found)
                .Select(found => found.Grading)
                .Take(1),
        ];
        var limits = new SearchLimits(MostTried, Allowance.Advice, MostOffered)
        {
            IsByOptions = false,
            TriesSupersets = false,
        };
        return !rescaled.IsEmpty || network.Reactions.IsEmpty
            ? rescaled
            : [.. SplitSearch.Run(network, budget, limits).Splits.Take(MostOffered).Select(split => split.Gradings[0])];
    }

    /// <summary>
    /// A species that vanishes on a degenerate branch is often of size eps^(1/q): it becomes small, and the other
    /// orders q times as high.
    /// </summary>
    private static IEnumerable<Marks> Rescalings(Network network, ImmutableArray<Branch> branches) =>
        from branch in branches
        where branch.Dimension > 0 && branch.Species.Any(value => value.IsZero)
        from q in Enumerable.Range(1, network.Reactions.IsEmpty ? 1 : HighestRoot)
        let vanishing = Enumerable.Range(0, branch.Species.Length).Where(i => branch.Species[i].IsZero).ToList()
        from rare in vanishing.Select(i => new List<int> { i }).Prepend(vanishing)
        select new Marks(
            [.. network.Graded.Steps.Select(step => q * step.Order)],
            [
                .. network.Species.Select(
                    (species, i) => q * network.Graded.ScaleOf(species) + (rare.Contains(i) ? 1 : 0)
                ),
            ]
        );
}
