using System.Runtime.CompilerServices;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Conservation;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Networks;

internal static class ConservedTotals
{
    private static readonly ConditionalWeakTable<Network, ConservationLaw[]> Known = [];

    /// <summary>
    /// A basis of the linear conservation laws, with small non-negative weights and few members where there is one.
    /// The totals, each divided by eps^Scale, stay independent at eps = 0. A species that never changes is a law by itself.
    /// </summary>
    public static ImmutableArray<ConservationLaw> ConservationLaws(this Network network, Budget? budget = null) =>
        [.. Known.GetValue(network, _ => Name(network, Basis(network, budget)))];

    private static List<Vector> Basis(Network network, Budget? budget)
    {
        int Scale(Vector law) => law.Keys.Min(i => network.Species[i].Scale);
        Vector LeadingPart(Vector law)
        {
            var scale = Scale(law);
            return law.Where(entry => network.Species[entry.Key].Scale == scale).ToDictionary();
        }

        // The kernel's free columns come last. They must be the species of lowest scale, and should be those named first.
        var order = Enumerable.Range(0, network.Species.Length).OrderByDescending(i => (network.Species[i].Scale, i)).ToArray();
        var place = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var directions = Directions.Of(network).Select(direction => direction.ToDictionary(entry => place[entry.Key], entry => entry.Value));
        var kernel = RationalMatrix.Kernel(directions, order.Length, budget)
            .Select(law => (Vector)law.ToDictionary(entry => order[entry.Key], entry => entry.Value)).Reverse().ToList();

        var candidates = ExtremeRays.Of(kernel, budget).Concat(kernel).Select(ExtremeRays.Primitive)
            .OrderBy(law => law.Values.Any(weight => weight.Sign < 0))
            .ThenBy(law => law.Count)
            .ThenBy(law => law.Values.Aggregate(Rational.Zero, (sum, weight) => sum + weight.Abs()))
            .ThenBy(law => law.Keys.Min())
            .ToList();
        return [.. RationalMatrix.Independent(candidates.Select(LeadingPart), budget).Select(i => candidates[i])];
    }

    private static ConservationLaw[] Name(Network network, List<Vector> basis)
    {
        var memberships = basis.SelectMany(law => law.Keys).CountBy(species => species).ToDictionary();
        var (names, namesakes, laws) = (new FreshNames(network.Names()), new HashSet<int>(), new List<ConservationLaw>());
        foreach (var found in basis)
        {
            var scale = found.Keys.Min(i => network.Species[i].Scale);
            var namesake = found.Keys.MinBy(i => (namesakes.Contains(i), memberships[i], found[i].Abs(), network.Species[i].Scale, i));
            namesakes.Add(namesake);
            var weights = new SparseWeights(found.ToDictionary(entry => entry.Key, entry => entry.Value * found[namesake].Sign));
            var amounts = weights.Support.OrderBy(i => (i != namesake, weights[i].Sign < 0))
                .Select(i => weights[i] * (network.Species[i].Volume ?? Expr.One) * Expr.Symbol(network.Species[i].Name));
            laws.Add(new(names.Take(network.Species[namesake].Name + "_total"), weights, scale, Expr.Sum(amounts)) { Namesake = namesake });
        }

        return [.. laws.OrderBy(law => law.Namesake)];
    }
}
