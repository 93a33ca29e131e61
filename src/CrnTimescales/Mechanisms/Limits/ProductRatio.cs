using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>The rate at which one product forms over that of another, where stoichiometry does not fix it.</summary>
/// <param name="Product">The one above the line.</param>
/// <param name="Other">The one below.</param>
/// <param name="Ratio">The selectivity.</param>
/// <param name="IsConstant">Whether it holds nothing that changes, so that the amounts formed have it too.</param>
internal sealed record ProductRatio(string Product, string Other, Expr Ratio, bool IsConstant)
{
    private const int Longest = 40;

    /// <summary>The main product against one of each other group of products that form in a fixed ratio.</summary>
    public static ImmutableArray<ProductRatio> Of(RateLaw law, LawPrinter printer) =>
        law.Mechanism.Budget.Try(Allowance.Remark, () => Find(law, printer).ToImmutableArray()).Or([]);

    private static IEnumerable<ProductRatio> Find(RateLaw law, LawPrinter printer)
    {
        var (mechanism, variables) = (law.Mechanism, law.Mechanism.Variables);
        RationalFunction Rate(int species) => law.State.RateOf(species).Value;
        RationalFunction Ratio(int a, int b) => variables.Rationalised(Rate(a) / Rate(b));
        bool Forms(int i) =>
            !Rate(i).IsZero
            && (variables.ManifestSign(Rate(i)) > 0 || mechanism.Processes.All(one => one[i].Sign >= 0));

        // A pool's dead end is told of with the pool.
        var sinks = mechanism.Pools.SelectMany(pool => pool.Sinks);
        IEnumerable<int> Sources(int product) =>
            mechanism
                .Processes.Where(one => one[product].Sign > 0)
                .SelectMany(one => one.Rate.Variables)
                .Where(mechanism.IsUnknown);
        var (products, isChain) = (new List<int>(), mechanism.IsChain());
        foreach (var species in mechanism.Held.Except(sinks).Where(Forms).OrderBy(i => i != law.Target))
        {
            // In a chain, only products of one radical compete.
            var isRival = !isChain || products.Count == 0 || Sources(species).Intersect(Sources(products[0])).Any();
            products.AddRange(!isRival || products.Exists(other => Ratio(species, other).IsConstant) ? [] : [species]);
        }

        return from other in products.Skip(1)
               let ratio = Ratio(products[0], other)
               where ratio.Size <= Longest
               select new ProductRatio(
                   mechanism.NameOf(products[0]),
                   mechanism.NameOf(other),
                   printer.Short(ratio),
                   variables.IsConstant(ratio)
               );
    }
}
