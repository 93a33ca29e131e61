using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>Roots of binomials and quadratics, and the signs and forms of what holds them.</summary>
internal static class Radicals
{
    /// <summary>
    /// The roots of an irreducible polynomial in one variable that may be positive. Null if it is neither linear nor
    /// quadratic in a power of that variable.
    /// </summary>
    public static List<RationalFunction>? Roots(this VariableTable variables, Polynomial equation, int variable)
    {
        var all = equation.Coefficients(variable);
        var step = (int)
            Rational.Content(all.Index().Where(one => !one.Item.IsZero).Select(one => (Rational)one.Index)).Numerator;
        List<RationalFunction>? powers = all.Where((_, i) => i % step == 0)
            .Select(c => (RationalFunction)c)
            .ToList() switch
        {
            _ when variables.IsInsideAtom(equation.Variables, variable) => null,
            [var c, var b] => [-c / b],
            [var c, var b, var a] => Quadratic(variables, a, b, c),
            _ => null,
        };
        return !variables[variable].IsPositive && step % 2 == 0 ? null
            : step == 1 ? powers
            : powers
                ?.Where(power => variables.ManifestSign(power) >= 0)
                .Select(power => variables.Power(variables.ReduceRoots(power), new Rational(1, step)))
                .ToList();
    }

    /// <summary>The same function, with square roots cleared from its denominator where that shortens it.</summary>
    public static RationalFunction Rationalised(this VariableTable variables, RationalFunction f)
    {
        f = variables.ReduceRoots(f);
        foreach (var root in variables.AtomsIn(f.Variables).Where(v => IsSquareRoot(variables, v)).ToList())
        {
            var sums = f.DenominatorFactors.Where(one => one.Base.TermCount > 1 && one.Base.Degree(root) == 1);
            foreach (var (sum, exponent) in sums.ToList())
            {
                var parts = sum.Coefficients(root);
                var conjugate = parts[0] - (parts[1] * variables.Ring.Variable(root));
                var norm = variables.ReduceRoots(sum * conjugate);

                // A norm that changes its sign would leave 0/0 where the function has a value.
                var cleared =
                    variables.ManifestSign(norm) == 0
                        ? f
                        : variables.ReduceRoots(
                            f * ((RationalFunction)sum).Pow(exponent) * (conjugate / norm).Pow(exponent)
                        );
                f = cleared.Size <= f.Size ? cleared : f;
            }
        }

        return f;
    }

    /// <summary>
    /// A function with the sign of f, made of the factors whose sign is not proved. p + q·sqrt(D) has the sign of the
    /// larger of its two parts.
    /// </summary>
    public static RationalFunction Unsettled(this Domain domain, RationalFunction f)
    {
        var open = domain.OpenPart(f);
        return open.Factors()
            .Aggregate(
                open,
                (rest, factor) =>
                    SignWithRoot(domain, factor.Base) is not 0 and var sign ? (Rational)sign * rest / factor.Base : rest
            );
    }

    private static int SignWithRoot(Domain domain, Polynomial f)
    {
        var variables = domain.Space.Variables;
        int Sign(RationalFunction g) => domain.Unsettled(g) is { IsConstant: true } open ? open.Coefficient.Sign : 0;
        var root = f.Variables.LastOrDefault(v => IsSquareRoot(variables, v), -1);
        if (root < 0 || f.Coefficients(root) is not [var p, var q])
        {
            return 0;
        }

        var (plain, rooted) = (Sign(p), Sign(q));
        return plain == rooted
            ? plain
            : Sign(variables.ReduceRoots((p * p) - (q * q * variables[root].Atom!.Argument))) switch
            {
                > 0 => plain,
                < 0 => rooted,
                _ => 0,
            };
    }

    private static bool IsSquareRoot(VariableTable variables, int variable) =>
        variables[variable].Atom is { Kind: AtomKind.Root, RootDegree: 2 };

    private static List<RationalFunction> Quadratic(
        VariableTable variables,
        RationalFunction a,
        RationalFunction b,
        RationalFunction c
    )
    {
        var discriminant = variables.ReduceRoots((b * b) - ((Rational)4 * a * c));
        if (variables.ManifestSign(discriminant) < 0)
        {
            return [];
        }

        // Where a may pass through zero, the root that stays finite is written so that its formula does too.
        var root = variables.Power(discriminant, new Rational(1, 2));
        RationalFunction Root(Rational sign) =>
            variables.ReduceRoots(
                variables.ManifestSign(a) != 0
                    ? ((sign * root) - b) / ((Rational)2 * a)
                    : (Rational)(-2) * c / (b + (sign * root))
            );
        return [Root(1), Root(-1)];
    }
}
