using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>
/// Builds roots, powers, exponentials and logarithms from as few atoms as possible: a positive factor of a base gets an
/// atom of its own, and so does each term of an exponent. Then (P/K)^(n+1) and P^n share theirs, and the usual laws
/// hold identically.
/// </summary>
internal static class Atoms
{
    private const int LargestTrialDivisor = 1000;
    private const int LargestExponent = 10_000;

    public static RationalFunction Power(this VariableTable variables, RationalFunction basis, Rational exponent)
    {
        if (BigInteger.Abs(exponent.Numerator) > LargestExponent || exponent.Denominator > LargestExponent)
        {
            throw new LimitException(
                $"the exponent {exponent} is too large or too finely divided for formulas",
                "give it a name and no value"
            );
        }

        if (exponent.IsInteger || basis.IsZero)
        {
            return basis.Pow((int)exponent.Numerator);
        }

        var result = variables.Ring.One;
        foreach (var (factor, multiplicity) in PositiveFactors(variables, basis))
        {
            var power = exponent * multiplicity;
            if (power.IsInteger)
            {
                result *= factor.Pow((int)power.Numerator);
                continue;
            }

            var root = Of(
                variables,
                new Atom(AtomKind.Root, factor, variables.Ring.Constant(new Rational(1, power.Denominator)))
            );
            var (whole, rest) = BigInteger.DivRem(power.Numerator, power.Denominator);
            result *= factor.Pow((int)whole) * root.Pow((int)rest);
        }

        return result;
    }

    /// <summary>Null for a power of zero that is not known to be positive.</summary>
    public static RationalFunction? TryPower(
        this VariableTable variables,
        RationalFunction basis,
        RationalFunction exponent
    )
    {
        if (basis.IsZero && !exponent.IsZero)
        {
            return variables.ManifestSign(exponent) > 0 ? basis : null;
        }

        if (exponent.IsConstant)
        {
            return variables.Power(basis, exponent.Coefficient);
        }

        var result = variables.Ring.One;
        foreach (var (term, times) in Summands(exponent))
        {
            if (term.IsConstant)
            {
                result *= variables.Power(basis, term.Coefficient * times);
                continue;
            }

            foreach (var (factor, multiplicity) in PositiveFactors(variables, basis))
            {
                result *= Of(variables, new Atom(AtomKind.Power, factor, term)).Pow(times * multiplicity);
            }
        }

        return result;
    }

    public static RationalFunction Exp(this VariableTable variables, RationalFunction argument) =>
        Summands(argument)
            .Aggregate(
                variables.Ring.One,
                (product, summand) =>
                    product
                    * (
                        AtomOf(variables, summand.Term) is { Kind: AtomKind.Log } log
                            ? log.Argument
                            : Of(variables, new Atom(AtomKind.Exp, summand.Term))
                    ).Pow(summand.Times)
            );

    /// <summary>Null for zero.</summary>
    public static RationalFunction? Log(this VariableTable variables, RationalFunction argument) =>
        argument.IsZero
            ? null
            : RationalFunction.Sum(
                variables.Ring,
                PositiveFactors(variables, argument)
                    .Select(part =>
                        (Rational)part.Multiplicity
                        * AtomOf(variables, part.Factor) switch
                        {
                            { Kind: AtomKind.Exp } atom => atom.Argument,
                            { Kind: AtomKind.Root or AtomKind.Power } atom => atom.Exponent!
                                * variables.Log(atom.Argument)!,
                            _ => Of(variables, new Atom(AtomKind.Log, part.Factor)),
                        }
                    )
            );

    /// <summary>The sine, the cosine or the arctangent.</summary>
    public static RationalFunction Circular(this VariableTable variables, AtomKind kind, RationalFunction argument)
    {
        if (argument.IsZero)
        {
            return kind == AtomKind.Cos ? variables.Ring.One : argument;
        }

        var isNegative = argument.Coefficient.Sign < 0;
        var value = Of(variables, new Atom(kind, isNegative ? -argument : argument));
        return isNegative && kind != AtomKind.Cos ? -value : value;
    }

    /// <summary>The atom that a function is, if it is nothing else.</summary>
    public static Atom? AtomOf(this VariableTable variables, RationalFunction f) =>
        f.Variables is [var only] && f.Equals(variables.Ring.Variable(only)) ? variables[only].Atom : null;

    private static RationalFunction Of(VariableTable variables, Atom atom) =>
        variables.Ring.Variable(variables.Intern(atom));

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
    private static IEnumerable<(RationalFunction Factor, int Multiplicity)> PositiveFactors(
        VariableTable variables,
        RationalFunction f
    )
    {
        var rest = variables.Ring.Constant(f.Coefficient.Sign);
        foreach (var (basis, exponent) in f.Factors())
        {
            if (variables.ManifestSign(basis) > 0)
            {
                yield return (basis, exponent);
            }
            else
            {
                rest *= ((RationalFunction)basis).Pow(exponent);
            }
        }

        foreach (
            var (number, side) in new[]
            {
                (BigInteger.Abs(f.Coefficient.Numerator), 1),
                (f.Coefficient.Denominator, -1),
            }
        )
        {
            foreach (var prime in SmallPrimeFactors(number).GroupBy(p => p))
            {
                yield return (variables.Ring.Constant(prime.Key), side * prime.Count());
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
