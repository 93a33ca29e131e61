using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>
/// Builds roots, powers, exponentials and logarithms from as few atoms as possible: a positive factor of a base gets an atom of
/// its own, and so does each term of an exponent. Then (P/K)^(n+1) and P^n share theirs, and the usual laws hold identically.
/// </summary>
internal static class Atoms
{
    private const int LargestTrialDivisor = 1000;
    private const int LargestExponent = 10_000;

    public static RationalFunction Power(this Alphabet alphabet, RationalFunction basis, Rational exponent)
    {
        if (BigInteger.Abs(exponent.Numerator) > LargestExponent || exponent.Denominator > LargestExponent)
        {
            throw new LimitException($"the exponent {exponent} is too large or too finely divided for formulas", "give it a name and no value");
        }

        if (exponent.IsInteger || basis.IsZero)
        {
            return basis.Pow((int)exponent.Numerator);
        }

        var result = alphabet.Ring.One;
        foreach (var (factor, multiplicity) in PositiveFactors(alphabet, basis))
        {
            var power = exponent * multiplicity;
            if (power.IsInteger)
            {
                result *= factor.Pow((int)power.Numerator);
                continue;
            }

            var root = Of(alphabet, new Atom(AtomKind.Root, factor, alphabet.Ring.Constant(new Rational(1, power.Denominator))));
            var (whole, rest) = BigInteger.DivRem(power.Numerator, power.Denominator);
            result *= factor.Pow((int)whole) * root.Pow((int)rest);
        }

        return result;
    }

    public static RationalFunction Power(this Alphabet alphabet, RationalFunction basis, RationalFunction exponent)
    {
        if (exponent.IsConstant)
        {
            return alphabet.Power(basis, exponent.Coefficient);
        }

        if (basis.IsZero)
        {
            return alphabet.ManifestSign(exponent) > 0 ? basis : throw new DivideByZeroException();
        }

        var result = alphabet.Ring.One;
        foreach (var (term, times) in Summands(exponent))
        {
            if (term.IsConstant)
            {
                result *= alphabet.Power(basis, term.Coefficient * times);
                continue;
            }

            foreach (var (factor, multiplicity) in PositiveFactors(alphabet, basis))
            {
                result *= Of(alphabet, new Atom(AtomKind.Power, factor, term)).Pow(times * multiplicity);
            }
        }

        return result;
    }

    public static RationalFunction Exp(this Alphabet alphabet, RationalFunction argument) =>
        Summands(argument)
            .Aggregate(alphabet.Ring.One, (product, summand) =>
                product
                * (
                    AtomOf(alphabet, summand.Term) is { Kind: AtomKind.Log } log ? log.Argument : Of(alphabet, new Atom(AtomKind.Exp, summand.Term))
                ).Pow(summand.Times)
            );

    public static RationalFunction Log(this Alphabet alphabet, RationalFunction argument) =>
        argument.IsZero
            ? throw new DivideByZeroException()
            : RationalFunction.Sum(
                alphabet.Ring,
                PositiveFactors(alphabet, argument)
                    .Select(part =>
                        (Rational)part.Multiplicity
                        * AtomOf(alphabet, part.Factor) switch
                        {
                            { Kind: AtomKind.Exp } atom => atom.Argument,
                            { Kind: AtomKind.Root or AtomKind.Power } atom => atom.Exponent! * alphabet.Log(atom.Argument),
                            _ => Of(alphabet, new Atom(AtomKind.Log, part.Factor)),
                        }
                    )
            );

    /// <summary>The sine, the cosine or the arctangent.</summary>
    public static RationalFunction Circular(this Alphabet alphabet, AtomKind kind, RationalFunction argument)
    {
        if (argument.IsZero)
        {
            return kind == AtomKind.Cos ? alphabet.Ring.One : argument;
        }

        var isNegative = argument.Coefficient.Sign < 0;
        var value = Of(alphabet, new Atom(kind, isNegative ? -argument : argument));
        return isNegative && kind != AtomKind.Cos ? -value : value;
    }

    /// <summary>The atom that a function is, if it is nothing else.</summary>
    public static Atom? AtomOf(this Alphabet alphabet, RationalFunction f) =>
        f.Variables is [var only] && f.Equals(alphabet.Ring.Variable(only)) ? alphabet[only].Atom : null;

    private static RationalFunction Of(Alphabet alphabet, Atom atom) => alphabet.Ring.Variable(alphabet.Intern(atom));

    private static IEnumerable<(RationalFunction Term, int Times)> Summands(RationalFunction sum)
    {
        foreach (var term in sum.IsZero ? [] : sum.Numerator.Terms)
        {
            RationalFunction monomial = Polynomial.FromTerms(sum.Ring, [term with { Coefficient = 1 }]);
            var coefficient = sum.Coefficient * term.Coefficient;

            // A decimal with many digits would become a huge power of a tiny atom.
            var times = BigInteger.Abs(coefficient.Numerator) <= 64 ? (int)coefficient.Numerator : coefficient.Sign;
            yield return (coefficient / times * monomial / sum.Denominator, times);
        }
    }

    /// <summary>Each factor that is plainly positive, and then all the others as one.</summary>
    private static IEnumerable<(RationalFunction Factor, int Multiplicity)> PositiveFactors(Alphabet alphabet, RationalFunction f)
    {
        var rest = alphabet.Ring.Constant(f.Coefficient.Sign);
        foreach (var (basis, exponent) in f.Factors())
        {
            if (alphabet.ManifestSign(basis) > 0)
            {
                yield return (basis, exponent);
            }
            else
            {
                rest *= ((RationalFunction)basis).Pow(exponent);
            }
        }

        foreach (var (number, side) in new[] { (BigInteger.Abs(f.Coefficient.Numerator), 1), (f.Coefficient.Denominator, -1) })
        {
            foreach (var prime in SmallPrimeFactors(number).GroupBy(p => p))
            {
                yield return (alphabet.Ring.Constant(prime.Key), side * prime.Count());
            }
        }

        if (!rest.IsOne)
        {
            yield return (rest, 1);
        }
    }

    private static IEnumerable<BigInteger> SmallPrimeFactors(BigInteger number)
    {
        for (var divisor = 2; divisor <= LargestTrialDivisor && number > 1; divisor++)
        {
            for (; (number % divisor).IsZero; number /= divisor)
            {
                yield return divisor;
            }
        }

        if (number > 1)
        {
            yield return number;
        }
    }
}
