using CrnTimescales.Algebra;
using CrnTimescales.Expressions;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>
/// Divides each sum of a fraction by one of its terms' constants, so that the others become names: Km + S, or
/// 1 + K1·A + K2·B.
/// </summary>
internal sealed class TextbookForm(ProductLayout products, IReadOnlyList<NamedProduct> names)
{
    private const int MostUnitsTried = 12;

    // A sum keeps the form that it first had, so that all formulas of a report show the same denominator.
    private readonly Dictionary<Polynomial, (PowerProduct Unit, List<PowerProduct> Terms)> divided = [];

    /// <param name="f">The function.</param>
    /// <param name="write">Writes one of its sums, from the terms.</param>
    public Expr Of(RationalFunction f, Func<Polynomial, List<PowerProduct>, Expr> write)
    {
        var (outer, sums) = products.Apart(f, sum => !products.IsConstant(sum));
        var written = PowerProduct.One;
        foreach (var (sum, exponent) in sums.OrderBy(one => one.Exponent))
        {
            if (!divided.TryGetValue(sum, out var form))
            {
                divided[sum] = form = Divided(sum, outer, exponent);
            }

            outer = outer.Times(form.Unit, exponent);
            written *= PowerProduct.Of(write(sum, form.Terms), exponent);
        }

        return products.Write(NamedProduct.Shortened(outer * written, names));
    }

    /// <summary>
    /// A sum of rates of different orders, as k1·A + k2·sqrt(k1/k4)·A^(3/2). Null for any other form.
    /// </summary>
    public Expr? TermByTerm(RationalFunction f) =>
        products.Apart(f, sum => !products.IsConstant(sum)) is (var outer, [(var only, 1)])
            ? products.Flat(
                products
                    .Collected(only)
                    .Select(term => NamedProduct.Shortened(outer * term.Constant * term.Monomial, names))
            )
            : null;

    private (PowerProduct Unit, List<PowerProduct> Terms) Divided(Polynomial sum, PowerProduct outer, int exponent)
    {
        var terms = products.Collected(sum);
        List<PowerProduct> Over(PowerProduct unit) =>
            terms.ConvertAll(term => NamedProduct.Shortened(term.Constant * term.Monomial / unit, names));
        var plain = Over(PowerProduct.One);
        if (names.Count == 0)
        {
            return (PowerProduct.One, plain);
        }

        // 1/K + A is as short as 1 + K·A, but nobody writes it, nor a name below the line before a fraction.
        int Weight(PowerProduct unit, List<PowerProduct> over)
        {
            var before = NamedProduct.Shortened(outer.Times(unit, exponent), names);
            return over.Sum(term =>
                    term.Weight + (term.Powers.Count > 0 && term.Powers.Values.All(power => power.Sign < 0) ? 4 : 0)
                )
                + before.Weight
                + (
                    exponent < 0 && before.Powers.Any(one => one.Value.Sign < 0 && products.IsConstant(one.Key)) ? 1 : 0
                );
        }

        // A fixed ligand that binds further also stands below the line, as in 1 + K1/H + H/K2.
        PowerProduct Middle(PowerProduct monomial) =>
            monomial.Where(x => products.IsHeldFixed(x) && terms.Exists(term => term.Monomial[x] > monomial[x]));
        var units = terms
            .Where(term => term.Constant.Coefficient.Sign > 0)
            .OrderByDescending(term => term.Monomial.Divides(outer) ? term.Monomial.Powers.Count : -1)
            .Take(MostUnitsTried)
            .SelectMany(term =>
                new[] { term.Constant, term.Constant * Middle(term.Monomial) }.DistinctBy(unit => unit.Powers.Count)
            );

        // A numerator may also take in the constants that stand before it.
        var constants = outer.Where(products.IsConstant);
        var (best, shortened) = (exponent == 1 ? units.Append(PowerProduct.One / constants) : units)
            .Select(unit => (Unit: unit, Terms: Over(unit)))
            .Where(form => form.Terms.Exists(term => names.Any(name => term.Powers.ContainsKey(name.Symbol))))
            .Append((Unit: PowerProduct.One, Terms: plain))
            .MinBy(form => Weight(form.Unit, form.Terms));

        // Putting in one name at a time may miss a product of them.
        PowerProduct Finished((PowerProduct Constant, PowerProduct Monomial) term, PowerProduct found) =>
            NamedProduct.Exactly(term.Constant / best, names) is { } exact
            && (exact * term.Monomial).Weight < found.Weight
                ? exact * term.Monomial
                : found;
        return (best, [.. terms.Zip(shortened, Finished)]);
    }
}
