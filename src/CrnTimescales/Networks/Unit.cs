using System.Numerics;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>One word of a unit with its power, and its size in M, s, L, J/mol and K.</summary>
internal sealed record UnitFactor(string Word, Dimension Dimension, Rational Size, Rational Power);

/// <summary>A product of powers of named units, and how it was spelt.</summary>
internal sealed record Unit(string Text, ImmutableArray<UnitFactor> Factors)
{
    public Dimension Dimension =>
        Factors.Aggregate(Dimension.None, (product, factor) => product * factor.Dimension.Pow(factor.Power));

    /// <summary>So many of it, in the units of a system.</summary>
    public TypedValue Times(Expr number, UnitSystem system) => new(number, Text, Dimension, number * SizeIn(system));

    /// <summary>Exact: a rational number, times roots of such numbers where a power is not whole.</summary>
    public Expr SizeIn(UnitSystem system)
    {
        var (whole, radicands) = (Rational.One, new OrderedDictionary<Rational, Rational>());
        IEnumerable<(Rational Size, Rational Power)> sizes =
        [
            .. Factors.Select(factor => (factor.Size, factor.Power)),
            (system.Concentration.Size, -Dimension.Concentration),
            (system.Time.Size, -Dimension.Time),
        ];
        foreach (var (size, power) in sizes)
        {
            var times = (int)(power.Numerator / power.Denominator);
            whole *= size.Pow(times);
            if ((power - times).Abs() is { IsZero: false } rest)
            {
                radicands[rest] = radicands.GetValueOrDefault(rest, 1) * size.Pow(power.Sign);
            }
        }

        return Expr.Product([whole, .. radicands.Select(pair => Root(pair.Value, pair.Key))]);
    }

    private static Expr Root(Rational radicand, Rational power)
    {
        var degree = (int)power.Denominator;
        BigInteger Nearest(BigInteger whole) => new(Math.Round(Math.Min(Math.Pow((double)whole, 1.0 / degree), 1e15)));
        var root = new Rational(Nearest(radicand.Numerator), Nearest(radicand.Denominator));
        return root.Pow(degree) == radicand ? root.Pow((int)power.Numerator) : Expr.Power(radicand, power);
    }
}
