using System.Runtime.InteropServices;
using CrnTimescales.Algebra.Kernels;

namespace CrnTimescales.Algebra;

/// <summary>
/// Products of powers of remembered irreducibles, in the order of <see cref="Polynomial.Compare"/>: the denominators.
/// </summary>
internal static class FactorLists
{
    public static bool Contains(ImmutableArray<Factor> factors, Polynomial irreducible) =>
        Exponent(factors, irreducible) > 0;

    public static int Exponent(ImmutableArray<Factor> factors, Polynomial irreducible)
    {
        foreach (var factor in factors)
        {
            if (ReferenceEquals(factor.Base, irreducible))
            {
                return factor.Exponent;
            }
        }

        return 0;
    }

    public static bool AreEqual(ImmutableArray<Factor> a, ImmutableArray<Factor> b)
    {
        var equal = a.Length == b.Length;
        for (var i = 0; equal && i < a.Length; i++)
        {
            equal = a[i].Exponent == b[i].Exponent && a[i].Base.Equals(b[i].Base);
        }

        return equal;
    }

    public static ImmutableArray<Factor> Multiply(ImmutableArray<Factor> a, ImmutableArray<Factor> b) =>
        Merge(a, b, add: true);

    public static ImmutableArray<Factor> LeastCommonMultiple(ImmutableArray<Factor> a, ImmutableArray<Factor> b) =>
        Merge(a, b, add: false);

    /// <summary>What is left of a after cancelling it against b.</summary>
    public static ImmutableArray<Factor> Excess(ImmutableArray<Factor> a, ImmutableArray<Factor> b)
    {
        var excess = new Factor[a.Length];
        for (var i = 0; i < a.Length; i++)
        {
            excess[i] = new Factor(a[i].Base, a[i].Exponent - Exponent(b, a[i].Base));
        }

        return Positive(excess);
    }

    public static ImmutableArray<Factor> Pow(ImmutableArray<Factor> factors, int exponent)
    {
        var powers = new Factor[factors.Length];
        for (var i = 0; i < powers.Length; i++)
        {
            Layout.CheckDegree((long)factors[i].Exponent * exponent);
            powers[i] = new Factor(factors[i].Base, factors[i].Exponent * exponent);
        }

        return Positive(powers);
    }

    public static Polynomial Expand(Ring ring, ImmutableArray<Factor> factors)
    {
        var product = ring.OnePolynomial;
        foreach (var (factor, exponent) in factors)
        {
            product *= factor.Pow(exponent);
        }

        return product;
    }

    /// <summary>
    /// Divides a nonzero numerator by as much of the denominator as it can, and returns the rest. Only the suspects are
    /// tried.
    /// </summary>
    public static ImmutableArray<Factor> Cancel(
        ref Polynomial numerator,
        ImmutableArray<Factor> denominator,
        Func<Polynomial, bool> isSuspect
    )
    {
        if (denominator.IsEmpty || numerator.IsConstant)
        {
            return denominator;
        }

        var (original, monomial, rest) = (numerator, numerator.Ring.OnePolynomial, new Factor[denominator.Length]);
        for (var i = 0; i < rest.Length; i++)
        {
            var (factor, exponent) = denominator[i];
            if (factor.TermCount == 1)
            {
                var shared = isSuspect(factor) ? Math.Min(exponent, original.LowestDegree(factor.Variables[0])) : 0;
                (monomial, exponent) = (monomial * factor.Pow(shared), exponent - shared);
            }
            else if (isSuspect(factor))
            {
                for (
                    var bound = original.MultiplicityBound(factor, exponent);
                    bound > 0 && numerator.Divide(factor) is { } quotient;
                    bound--
                )
                {
                    (numerator, exponent) = (quotient, exponent - 1);
                }
            }

            rest[i] = new Factor(factor, exponent);
        }

        numerator = numerator.DivideByMonomial(monomial);
        return ReferenceEquals(numerator, original) ? denominator : Positive(rest);
    }

    private static ImmutableArray<Factor> Merge(ImmutableArray<Factor> a, ImmutableArray<Factor> b, bool add)
    {
        if (a.IsEmpty || b.IsEmpty)
        {
            return a.IsEmpty ? b : a;
        }

        var merged = new Factor[a.Length + b.Length];
        for (int i = 0, j = 0, count = 0; i < a.Length || j < b.Length; count++)
        {
            var order =
                i == a.Length ? 1
                : j == b.Length ? -1
                : Polynomial.Compare(a[i].Base, b[j].Base);
            var (left, right) = (order <= 0 ? a[i++] : default, order >= 0 ? b[j++] : default);
            merged[count] = new Factor(
                order <= 0 ? left.Base : right.Base,
                add ? left.Exponent + right.Exponent : Math.Max(left.Exponent, right.Exponent)
            );
            Layout.CheckDegree(merged[count].Exponent);
        }

        return Positive(merged);
    }

    /// <summary>Takes over an array, and keeps the factors with a positive exponent.</summary>
    private static ImmutableArray<Factor> Positive(Factor[] factors)
    {
        var count = 0;
        foreach (var factor in factors)
        {
            if (factor.Exponent > 0)
            {
                factors[count++] = factor;
            }
        }

        Array.Resize(ref factors, count);
        return ImmutableCollectionsMarshal.AsImmutableArray(factors);
    }
}
