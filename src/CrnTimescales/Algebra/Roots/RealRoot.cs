using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Roots;

/// <summary>A real root of an irreducible polynomial in one variable, in an interval that narrows on demand.</summary>
internal sealed class RealRoot
{
    private const int Precision = 60;

    private readonly Budget budget;
    private readonly int variable;
    private readonly int side;
    private readonly BigInteger[] polynomial;

    // The root's size lies between low/2^bits and high/2^bits, and the polynomial is that of the size.
    private BigInteger low;
    private BigInteger high;
    private int bits;

    private RealRoot(Polynomial irreducible, int variable, int side) =>
        (budget, this.variable, this.side, polynomial) = (
            irreducible.Ring.Budget,
            variable,
            side,
            Dense(irreducible, variable, side)
        );

    /// <summary>Bisection with Descartes' rule of signs, after Collins and Akritas.</summary>
    public static List<RealRoot> AllOf(Polynomial irreducible, int variable)
    {
        // What is reduced modulo a linear polynomial is a number, and needs no interval.
        if (irreducible.Degree(variable) == 1)
        {
            return [new(irreducible, variable, 1)];
        }

        var roots = new List<RealRoot>();
        foreach (var side in (int[])[-1, 1])
        {
            var whole = Dense(irreducible, variable, side);
            var degree = whole.Length - 1;

            // Fujiwara's bound.
            var reach = (int)
                Enumerable
                    .Range(0, degree)
                    .Max(i => 2 + Math.Max(0, (Length(whole[i]) - Length(whole[degree]) + 1) / (degree - i)));
            var open = new Stack<(BigInteger[] OnUnit, BigInteger Place, int Depth)>();
            open.Push(([.. whole.Select((c, i) => c << (reach * i))], 0, 0));
            while (open.TryPop(out var part))
            {
                irreducible.Ring.Budget.Spend(degree * degree * (20 + (part.OnUnit.Max(Length) / 32)));
                var signs = Shifted([.. Enumerable.Reverse(part.OnUnit)])
                    .Select(c => c.Sign)
                    .Where(sign => sign != 0)
                    .ToList();
                var changes = signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second);
                if (changes == 1)
                {
                    roots.Add(
                        new(irreducible, variable, side)
                        {
                            low = part.Place << reach,
                            high = (part.Place + 1) << reach,
                            bits = part.Depth,
                        }
                    );
                }
                else if (changes > 1)
                {
                    BigInteger[] left = [.. part.OnUnit.Select((c, i) => c << (degree - i))];
                    open.Push((Shifted(left), (2 * part.Place) + 1, part.Depth + 1));
                    open.Push((left, 2 * part.Place, part.Depth + 1));
                }
            }
        }

        return roots;
    }

    /// <summary>
    /// The value of a function that is reduced modulo the root's polynomial. Its sign is exact, and so are about 17 digits.
    /// </summary>
    public Rational ValueOf(RationalFunction reduced) =>
        reduced.IsZero
            ? Rational.Zero
            : reduced.DenominatorFactors.Aggregate(
                reduced.Coefficient * Enclosed(reduced.Numerator),
                (value, factor) => value / Enclosed(factor.Base).Pow(factor.Exponent)
            );

    private static long Length(BigInteger number) => BigInteger.Abs(number).GetBitLength();

    private static BigInteger[] Dense(Polynomial f, int variable, int side) =>
        [.. f.Coefficients(variable).Select((c, i) => c.LeadingCoefficient * (i % 2 == 1 ? side : 1))];

    /// <summary>f(x + 1).</summary>
    private static BigInteger[] Shifted(BigInteger[] f)
    {
        BigInteger[] shifted = [.. f];
        for (var i = 0; i < f.Length; i++)
        {
            for (var j = f.Length - 2; j >= i; j--)
            {
                shifted[j] += shifted[j + 1];
            }
        }

        return shifted;
    }

    /// <summary>The terms of each sign rise with the root's size, which bounds their difference.</summary>
    private Rational Enclosed(Polynomial f)
    {
        var dense = Dense(f, variable, side);
        BigInteger[] Terms(int sign) => [.. dense.Select(c => BigInteger.Max(0, sign * c))];
        var (plus, minus) = (Terms(1), Terms(-1));
        while (true)
        {
            var (least, most) = (At(plus, low) - At(minus, high), At(plus, high) - At(minus, low));
            if ((most - least) << Precision <= BigInteger.Abs(least))
            {
                var dropped = (int)Math.Max(0, Length(least) - (2 * Precision));
                return (Rational)(least >> dropped) * ((Rational)2).Pow(dropped - (bits * (dense.Length - 1)));
            }

            for (var steps = 32 + (bits / 4); steps > 0; steps--)
            {
                Bisect();
            }
        }
    }

    private void Bisect()
    {
        (low, high, bits) = (low << 1, high << 1, bits + 1);
        var middle = (low + high) >> 1;
        (low, high) = At(polynomial, middle).Sign == At(polynomial, low).Sign ? (middle, high) : (low, middle);
    }

    /// <summary>f(x/2^bits), times 2^bits for each degree.</summary>
    private BigInteger At(BigInteger[] f, BigInteger x)
    {
        var value = BigInteger.Zero;
        for (var i = f.Length - 1; i >= 0; i--)
        {
            value = (value * x) + (f[i] << (bits * (f.Length - 1 - i)));
        }

        budget.Spend(f.Length * (30 + (Length(value) * (1 + (bits / 64)) / 128)));
        return value;
    }
}
