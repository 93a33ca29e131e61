using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>
/// A number times powers of formulas that are not looked into. Only a positive formula has a fractional power, unless
/// it came as a root.
/// </summary>
internal sealed class PowerProduct(Rational coefficient, OrderedDictionary<Expr, Rational> powers)
{
    public static PowerProduct One { get; } = Of(Rational.One);

    public Rational Coefficient { get; } = coefficient;

    /// <summary>Without zeros.</summary>
    public IReadOnlyDictionary<Expr, Rational> Powers { get; } = powers;

    /// <summary>About how long it is when written.</summary>
    public int Weight => Powers.Sum(one => (2 * one.Key.Size) + (one.Value.Abs().IsOne ? 0 : 1));

    public Rational this[Expr basis] => Powers.GetValueOrDefault(basis);

    public static PowerProduct operator *(PowerProduct a, PowerProduct b) => a.Times(b, 1);

    public static PowerProduct operator /(PowerProduct a, PowerProduct b) => a.Times(b, -1);

    public static PowerProduct Of(Rational number) => new(number, []);

    public static PowerProduct Of(Expr basis, Rational exponent) => new(1, new() { [basis] = exponent });

    /// <summary>The powers that all have, above the line or below it.</summary>
    public static PowerProduct Common(IReadOnlyList<PowerProduct> products) =>
        new(
            1,
            new(
                products[0]
                    .Powers.Where(one => products.All(other => other[one.Key].Sign == one.Value.Sign))
                    .Select(one =>
                        KeyValuePair.Create(one.Key, one.Value.Sign * products.Min(other => other[one.Key].Abs()))
                    )
            )
        );

    /// <summary>This times a power of another, whose coefficient must be 1 unless the exponent is whole.</summary>
    public PowerProduct Times(PowerProduct other, Rational exponent)
    {
        var merged = new OrderedDictionary<Expr, Rational>(Powers);
        foreach (var (basis, power) in other.Powers)
        {
            if ((merged[basis] = this[basis] + (power * exponent)).IsZero)
            {
                merged.Remove(basis);
            }
        }

        return new(
            other.Coefficient.IsOne ? Coefficient : Coefficient * other.Coefficient.Pow((int)exponent.Numerator),
            merged
        );
    }

    /// <summary>The powers of some of its bases, without the coefficient.</summary>
    public PowerProduct Where(Func<Expr, bool> isKept) => new(1, new(Powers.Where(one => isKept(one.Key))));

    /// <summary>Whether the other has each of these powers, or a higher one.</summary>
    public bool Divides(PowerProduct other) =>
        Powers.All(one => other[one.Key].Sign == one.Value.Sign && other[one.Key].Abs() >= one.Value.Abs());
}
