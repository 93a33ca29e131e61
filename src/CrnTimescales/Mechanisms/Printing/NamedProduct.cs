using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>A name, with the factors of what it stands for.</summary>
internal sealed record NamedProduct(Expr Symbol, PowerProduct Factors)
{
    /// <summary>Puts in one name after another, for as long as that shortens the product.</summary>
    public static PowerProduct Shortened(PowerProduct product, IEnumerable<NamedProduct> names)
    {
        while (
            (from name in names from exponent in name.Exponents(product) select name.PutInto(product, exponent)).MinBy(
                other => other.Weight
            )
                is { } shorter
            && shorter.Weight < product.Weight
        )
        {
            product = shorter;
        }

        return product;
    }

    /// <summary>
    /// A product as a number times whole powers of the names, or null. Where there are several ways, it takes one name
    /// alone, or else the earliest.
    /// </summary>
    public static PowerProduct? Exactly(PowerProduct product, IReadOnlyList<NamedProduct> names)
    {
        var alone = names
            .SelectMany(name =>
                new[] { name.PutInto(product, 1), name.PutInto(product, -1) }.Where(one =>
                    one.Powers.Count == 1 && one.Powers.ContainsKey(name.Symbol)
                )
            )
            .FirstOrDefault(one => one.Powers.Values.All(power => power.Abs().IsOne));
        if (alone is not null || product.Powers.Count == 0)
        {
            return alone ?? product;
        }

        var columns = names.Select(name => name.Factors).Append(product).ToList();
        var rows = columns
            .SelectMany(column => column.Powers.Keys)
            .Distinct()
            .Select(basis =>
                columns
                    .Index()
                    .Where(one => !one.Item[basis].IsZero)
                    .ToDictionary(one => one.Index, one => one.Item[basis])
            );
        return
            RationalMatrix.Kernel(rows, columns.Count) is [.., var relation]
            && relation.ContainsKey(names.Count)
            && relation.Values.All(power => power.IsInteger)
            ? relation
                .Where(one => one.Key < names.Count)
                .Aggregate(product, (rest, one) => names[one.Key].PutInto(rest, -one.Value))
            : null;
    }

    private PowerProduct PutInto(PowerProduct product, Rational exponent) =>
        product.Times(Factors, -exponent) * PowerProduct.Of(Symbol, exponent);

    /// <summary>Those at which one of the name's factors cancels. A root is taken only of positive symbols.</summary>
    private IEnumerable<Rational> Exponents(PowerProduct product) =>
        Factors
            .Powers.Select(one => product[one.Key] / one.Value)
            .Where(exponent =>
                !exponent.IsZero
                && (
                    exponent.IsInteger
                    || (Factors.Coefficient.IsOne && Factors.Powers.Keys.All(basis => !product[basis].IsInteger))
                )
            )
            .Distinct();
}
