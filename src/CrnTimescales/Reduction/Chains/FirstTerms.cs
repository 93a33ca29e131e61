using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Reduction.Chains;

/// <summary>The first term of a species' series that is not zero, in the level's coordinates.</summary>
/// <param name="Order">Its power of eps. Null if the species is proved to vanish at every order.</param>
/// <param name="Value">Its coefficient. Zero if none was found, and then the species is at most of that order.</param>
internal sealed record FirstTerm(int? Order, RationalFunction Value);

internal static class FirstTerms
{
    /// <summary>Each species' first term, which may lie beyond the order that was asked for.</summary>
    public static ImmutableArray<FirstTerm> Of(LevelSeries series, int depth)
    {
        var (level, graded) = (series.Level, series.Level.Graded);
        var absent = StayAtZero(graded, level.Species(0));
        var terms = graded
            .Species.Select(v => new FirstTerm(absent.Contains(v) ? null : 0, graded.Ring.Zero))
            .ToArray();
        bool Search(int from, int to)
        {
            for (var order = from; order < to && Array.Exists(terms, term => term.Order == order); order++)
            {
                foreach (var (s, value) in level.Species(order).Index().Where(row => terms[row.Index].Order == order))
                {
                    terms[s] = new(value.IsZero ? order + 1 : order, value);
                }
            }

            return true;
        }

        Search(0, series.Species.Length);
        graded.Variables.Budget.Try(Allowance.HigherTerms, () => Search(series.Species.Length, depth + 1)).Or(false);
        return [.. terms];
    }

    /// <summary>The largest set of the species that are zero here which the exact equations keep at zero.</summary>
    public static HashSet<int> StayAtZero(GradedField graded, ImmutableArray<RationalFunction> species)
    {
        var zero = graded.Species.Where((_, s) => species[s].IsZero).ToHashSet();
        bool Stays(RationalFunction rate) =>
            rate.Numerator.Terms.All(term => term.Powers.Any(power => zero.Contains(power.Variable)));
        while (zero.RemoveWhere(v => !Stays(graded.Exact[graded.Species.IndexOf(v)])) > 0) { }

        return zero;
    }
}
