using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Algebra;

/// <summary>Seeded random polynomials and fractions over a fresh ring.</summary>
internal sealed class Samples
{
    public Samples(int seed, int variables, Budget? budget = null)
    {
        (Random, Ring) = (new Random(seed), new Ring(budget ?? new Budget()));
        for (var i = 0; i < variables; i++)
        {
            Ring.Add("x" + i);
        }
    }

    public Random Random { get; }

    public Ring Ring { get; }

    public Polynomial One => Ring.OnePolynomial;

    /// <summary>Runs a property for each seed, and names the seed that breaks it.</summary>
    public static void ForSeeds(int count, Action<int> property)
    {
        for (var seed = 0; seed < count; seed++)
        {
            try
            {
                property(seed);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Seed {seed}: {failure.Message}", failure);
            }
        }
    }

    public static Samples InTurn(int seed, params int[] variables) => new(seed, variables[seed % variables.Length]);

    public Polynomial X(int variable) => Ring.Variable(variable).Numerator;

    public T Pick<T>(params T[] choices) => choices[Random.Next(choices.Length)];

    /// <summary>Not zero, and often a power of two, where carries and signs go wrong.</summary>
    public BigInteger Integer(int bits)
    {
        var bytes = new byte[bits / 8 + 1];
        Random.NextBytes(bytes);
        var magnitude =
            Random.Next(4) == 0
                ? BigInteger.One << bits
                : new BigInteger(bytes, isUnsigned: true) % (BigInteger.One << bits) + 1;
        return Random.Next(2) == 0 ? magnitude : -magnitude;
    }

    /// <summary>Not zero. Each term has up to four powers.</summary>
    public Polynomial Polynomial(int terms, int degree = 2, int bits = 3)
    {
        Term Next() =>
            new(
                Integer(bits),
                [
                    .. Enumerable
                        .Range(0, Math.Min(Ring.Count, 4))
                        .Select(_ => (Random.Next(Ring.Count), Random.Next(degree + 1))),
                ]
            );
        var sum = CrnTimescales.Algebra.Polynomial.FromTerms(Ring, Enumerable.Range(0, terms).Select(_ => Next()));
        return sum.IsZero ? One : sum;
    }

    /// <summary>Fractions built from a few shared factors, so that things cancel.</summary>
    public RationalFunction[] Fractions(int count)
    {
        RationalFunction[] pool = [Polynomial(2, 1), Polynomial(3, 1), Polynomial(2, 1, 70), X(0), X(Ring.Count - 1)];
        RationalFunction Next() =>
            Pick(pool).Pow(Random.Next(-2, 2))
            * Polynomial(Random.Next(1, 4), 1)
            / Pick(pool)
            * new Rational(Integer(3), Integer(2));
        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }
}
