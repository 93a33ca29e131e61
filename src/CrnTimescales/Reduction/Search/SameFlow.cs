using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Reduction.Search;

/// <summary>Compares the leading flows that gradings of one network give, each on its own manifold.</summary>
internal sealed class SameFlow
{
    private readonly Dictionary<(Level Target, Level Source), Transfer> transfers = [];

    public bool Holds(FoundSplit first, FoundSplit second) =>
        first.Dimension == second.Dimension
        && Outcome.Of(() => HoldsOn(first, second) && HoldsOn(second, first)).Or(false);

    /// <summary>
    /// Whether, on the first split's manifold and with eps at 1, the second one has the same rate laws. Where the two
    /// also give the species the same values, those that are rare in either are not asked to agree.
    /// </summary>
    private bool HoldsOn(FoundSplit first, FoundSplit second)
    {
        var (level, other) = (first.Level, second.Level);
        var all = Enumerable.Range(0, level.Graded.Species.Length).ToList();

        // Under small parameters no variable is marked as rare, and those that are show it by vanishing.
        bool IsRare(int s) =>
            level.Graded.System.Scales[s] + other.Graded.System.Scales[s] > 0
            || (first.Gradings[0].Parameters is not null && level.Species(0)[s].IsZero && other.Species(0)[s].IsZero);
        var abundant = all.FindAll(s => !IsRare(s));
        var sized = all.Where(s => abundant.Contains(s) || !(level.Species(0)[s].IsZero || other.Species(0)[s].IsZero));
        var (own, moved) = (Between(level, level), Between(level, other));
        bool Same(RationalFunction? a, RationalFunction? b) =>
            a is not null && b is not null && level.Space.IsZero(a - b);
        bool SameRate(int s) => Same(own.Of(first.Laws.Rates[s]), moved.Of(second.Laws.Rates[s]));
        bool SameValue(int s) => Same(level.Species(0)[s], moved.Of(other.Species(0)[s]));
        return abundant.TrueForAll(SameRate)
            && (
                (abundant.Exists(s => !first.Laws.Rates[s].IsZero) && sized.All(SameValue))
                || all.Except(abundant).All(SameRate)
            );
    }

    private Transfer Between(Level target, Level source) =>
        transfers.GetValueOrDefault((target, source)) ?? (transfers[(target, source)] = new(target, source.Graded));
}
