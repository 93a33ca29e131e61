using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Printing;

/// <summary>
/// Lays out factors and terms: constants before concentrations, positive terms first, and roots gathered under one
/// sign.
/// </summary>
internal sealed class FactorLayout(VariableTable variables, IEnumerable<RationalFunction> positive)
{
    private const int LargestSplit = 64;

    private readonly Dictionary<Polynomial, Expr> sums = [];
    private readonly List<RationalFunction> signed =
    [
        .. positive.Where(f => !f.IsZero && variables.ManifestSign(f) == 0),
    ];

    public Expr Factored(RationalFunction f) => Factored(f, Sum);

    public Expr Unfactored(RationalFunction f) =>
        f.IsZero
            ? Expr.Zero
            : Product(
                f.Coefficient,
                [(f.Numerator, 1), .. f.DenominatorFactors.Select(factor => (factor.Base, -factor.Exponent))],
                p => Expr.Sum(p.Terms.Select(Monomial))
            );

    /// <summary>A polynomial, with the constants of each monomial in the concentrations gathered.</summary>
    public Expr Collected(Polynomial polynomial)
    {
        var groups = polynomial.Collect(v => !variables.IsConstant(v));
        var terms = groups
            .OrderByDescending(group => group.Key.TotalDegree)
            .SelectMany(group =>
                group.Value.TermCount == 1 || (group.Key.IsConstant && !SplitsInSums(group.Value))
                    ? (group.Key * group.Value).Terms.Select(Monomial)
                    : [Factored(group.Key * group.Value, Collected)]
            );

        // A polynomial in one concentration keeps its powers in order, falling or rising, where either starts with a
        // plus.
        List<Expr> ordered = [.. terms];
        var isUnivariate =
            polynomial.Variables.Count(v => !variables.IsConstant(v)) == 1 && groups.Count == ordered.Count;
        return Expr.Sum(
            isUnivariate && ordered[0].Coefficient.Sign > 0 ? ordered
            : isUnivariate && ordered[^1].Coefficient.Sign > 0 ? Enumerable.Reverse(ordered)
            : ordered.OrderBy(term => term.Coefficient.Sign < 0)
        );
    }

    /// <summary>The factors of a function, each the way up in which it is most likely positive.</summary>
    public (Rational Coefficient, List<(Polynomial Base, int Exponent)> Factors) Oriented(RationalFunction f)
    {
        var coefficient = f.Coefficient;
        var factors = f.Factors().Select(factor => (factor.Base, factor.Exponent)).ToList();
        MergeConjugates(factors);
        bool IsMixed(Polynomial p) => p.Terms.Any(term => term.Coefficient.Sign < 0);
        void Flip(int i)
        {
            factors[i] = (-factors[i].Base, factors[i].Exponent);
            coefficient = factors[i].Exponent % 2 == 0 ? coefficient : -coefficient;
        }

        // Total - S, not S - total; and 1 - x, not -(x - 1).
        for (var i = 0; i < factors.Count; i++)
        {
            if (IsMixed(factors[i].Base) && LikelySign(factors[i].Base) < 0)
            {
                Flip(i);
            }
        }

        var free = factors.FindIndex(factor =>
            factor.Exponent % 2 != 0 && IsMixed(factor.Base) && LikelySign(factor.Base) == 0
        );
        if (coefficient.Sign < 0 && free >= 0)
        {
            Flip(free);
        }

        return (coefficient, factors);
    }

    /// <summary>Powers in the order of their ranks. The roots of those that rank as constants share one sign.</summary>
    public static Expr Arranged(Rational coefficient, List<(Expr Base, Rational Exponent, int Rank)> powers)
    {
        var merged = powers.Count < 2 || powers.TrueForAll(power => power.Exponent.IsInteger) ? powers : Gather(powers);
        return Expr.Product(
            merged
                .OrderBy(power => power.Rank)
                .Select(power => Expr.Power(power.Base, power.Exponent))
                .Prepend(coefficient)
        );
    }

    public static int Rank(Role role, int variable) => ((int)role << 16) + variable;

    private Expr Factored(RationalFunction f, Func<Polynomial, Expr> sum)
    {
        var (coefficient, factors) = Oriented(f);
        return Product(coefficient, factors, sum);
    }

    /// <summary>An irreducible sum may still be a power plus a term, as (S + K)^2 + K·E is.</summary>
    private Expr Sum(Polynomial polynomial)
    {
        if (!sums.TryGetValue(polynomial, out var shortest))
        {
            var splits = polynomial
                .Variables.Where(v => polynomial.TermCount is > 3 and <= LargestSplit && polynomial.Degree(v) == 1)
                .Select(v =>
                    polynomial.Coefficients(v).Select((part, i) => part * variables.Ring.Variable(v).Pow(i)).ToList()
                )
                .Where(parts =>
                    parts.Exists(part => part.Factors().Any(factor => factor is { Exponent: > 1, Base.TermCount: > 1 }))
                )
                .Select(parts =>
                    Expr.Sum(
                        parts
                            .SelectMany(part => Factored(part, Collected).Terms)
                            .OrderBy(term => term.Coefficient.Sign < 0)
                    )
                );
            sums[polynomial] = shortest = splits.Prepend(Collected(polynomial)).MinBy(form => form.Size)!;
        }

        return shortest;
    }

    /// <summary>1 - x^2 is shorter than its factors.</summary>
    private static void MergeConjugates(List<(Polynomial Base, int Exponent)> factors)
    {
        for (var i = factors.Count - 1; i > 0; i--)
        {
            var (basis, exponent) = factors[i];
            var partner =
                basis.TermCount != 2
                    ? -1
                    : factors.FindIndex(
                        0,
                        i,
                        other =>
                            other.Exponent == exponent
                            && other.Base.TermCount == 2
                            && (other.Base * basis).TermCount == 2
                    );
            if (partner >= 0)
            {
                factors[partner] = (factors[partner].Base * basis, exponent);
                factors.RemoveAt(i);
            }
        }
    }

    private static bool SplitsInSums(Polynomial polynomial) =>
        polynomial.TermCount > 3 && polynomial.Factor().Factors.Count(factor => factor.Base.TermCount > 1) > 1;

    /// <summary>Which way up a polynomial of mixed signs is most often positive, if its form suggests one.</summary>
    private int LikelySign(Polynomial polynomial)
    {
        if (
            signed
                .Select(f => f.Numerator.TermCount < polynomial.TermCount ? 0 : variables.ManifestSign(f / polynomial))
                .FirstOrDefault(sign => sign != 0)
            is not 0
                and var known
        )
        {
            return known;
        }

        var withTotals = polynomial
            .Terms.Where(term => term.Powers.Any(power => variables[power.Variable].Role == Role.Total))
            .Select(term => term.Coefficient.Sign)
            .Distinct()
            .ToList();
        var balance = polynomial.Terms.Sum(term => term.Coefficient.Sign);
        return withTotals is [var only] ? only
            : polynomial is { Variables.Length: 1, TermCount: > 2 } ? polynomial.LeadingCoefficient.Sign
            : Math.Abs(balance) > 1 ? Math.Sign(balance)
            : 0;
    }

    private Expr Monomial(Term term) =>
        Product(
            term.Coefficient,
            [.. term.Powers.Select(power => (variables.Ring.Variable(power.Variable).Numerator, power.Exponent))],
            Collected
        );

    private Expr Product(
        Rational coefficient,
        List<(Polynomial Base, int Exponent)> factors,
        Func<Polynomial, Expr> sum
    )
    {
        var powers = new List<(Expr Base, Rational Exponent, int Rank)>();
        foreach (var (basis, exponent) in factors)
        {
            if (basis.TermCount > 1)
            {
                powers.Add(
                    (
                        sum(basis),
                        exponent,
                        variables.IsConstant(basis) ? Rank(Role.Parameter, ushort.MaxValue) : int.MaxValue
                    )
                );
                continue;
            }

            powers.AddRange(
                basis.Terms.Single().Powers.Select(power => Variable(power.Variable, power.Exponent * exponent))
            );
        }

        return Arranged(coefficient, powers);
    }

    /// <summary>x·sqrt(x) becomes x^(3/2), and sqrt(a)/sqrt(b) becomes sqrt(a/b) for constants.</summary>
    private static List<(Expr Base, Rational Exponent, int Rank)> Gather(
        List<(Expr Base, Rational Exponent, int Rank)> powers
    )
    {
        var merged = powers
            .GroupBy(power => power.Base)
            .Select(group =>
                (
                    Base: group.Key,
                    Exponent: group.Aggregate(Rational.Zero, (total, power) => total + power.Exponent),
                    Rank: group.Min(power => power.Rank)
                )
            )
            .ToList();
        var roots = merged.FindAll(power => !power.Exponent.IsInteger && power.Rank < Rank(Role.Total, 0));
        return
        [
            .. merged.Except(roots),
            .. roots.Select(root =>
                (root.Base, (Rational)(root.Exponent.Numerator / root.Exponent.Denominator), root.Rank)
            ),
            .. roots.GroupBy(
                root => root.Exponent.Denominator,
                (degree, group) =>
                    UnderOneSign(degree, [.. group.Select(root => (root.Base, root.Exponent.Numerator % degree))])
            ),
        ];
    }

    private static (Expr Base, Rational Exponent, int Rank) UnderOneSign(
        BigInteger degree,
        List<(Expr Base, BigInteger Power)> radicands
    ) =>
        radicands is [{ Power.Sign: > 0 } only]
            ? (only.Base, new Rational(only.Power, degree), Rank(Role.Parameter, ushort.MaxValue))
            : (
                Expr.Product(radicands.Select(part => Expr.Power(part.Base, (Rational)part.Power))),
                new Rational(1, degree),
                Rank(Role.Parameter, ushort.MaxValue)
            );

    /// <summary>
    /// The discriminant that a coordinate of the user's brings in, as (E + T + K)² - 4·E·T if it is such.
    /// </summary>
    private Expr? SquareLessProduct(RationalFunction f)
    {
        if (!f.DenominatorFactors.IsEmpty || f.Variables.All(v => variables[v].Formula is null))
        {
            return null;
        }

        var ring = variables.Ring;
        var sum = RationalFunction.Sum(
            ring,
            from term in f.Numerator.Terms
            let square = f.Coefficient * term.Coefficient
            let root = Rational.FromDouble(Math.Round(Math.Sqrt(Math.Abs(square.ToDouble()))))
            where root * root == square && term.Powers.All(power => power.Exponent % 2 == 0)
            select term.Powers.Aggregate(
                ring.Constant(root),
                (all, one) => all * ring.Variable(one.Variable).Pow(one.Exponent / 2)
            )
        );
        var rest = (sum * sum) - f;
        return sum.Numerator.TermCount > 1 && rest is { IsZero: false, Numerator.TermCount: 1 }
            ? Expr.Power(Unfactored(sum), 2) - Unfactored(rest)
            : null;
    }

    private (Expr Base, Rational Exponent, int Rank) Variable(int variable, int exponent)
    {
        if (variables[variable].Atom is not { } atom)
        {
            return (
                variable == variables.Eps ? Expr.Eps : Expr.Symbol(variables.Name(variable)),
                exponent,
                Rank(variables[variable].IsHeldFixed ? Role.Coordinate : variables[variable].Role, variable)
            );
        }

        var rank = Rank(variables.IsConstant(variable) ? Role.Parameter : Role.Atom, variable);
        var argument = SquareLessProduct(atom.Argument) ?? Factored(atom.Argument);
        var size = Math.Abs(exponent);
        return atom.Kind switch
        {
            AtomKind.Root => (argument, atom.Exponent!.Coefficient * exponent, rank),
            AtomKind.Power => (
                Expr.Power(argument, Factored((Rational)size * atom.Exponent!)),
                Math.Sign(exponent),
                rank
            ),
            AtomKind.Exp => (Expr.Call(Function.Exp, Factored((Rational)exponent * atom.Argument)), 1, rank),
            _ => (Expr.Call(Enum.Parse<Function>(atom.Kind.ToString()), argument), exponent, rank),
        };
    }
}
