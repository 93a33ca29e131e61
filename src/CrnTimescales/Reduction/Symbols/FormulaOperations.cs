using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>Small operations on rational functions and vectors of them that the method needs throughout.</summary>
internal static class FormulaOperations
{
    /// <summary>The irreducible factors, with negative exponents for those of the denominator.</summary>
    public static IEnumerable<Factor> Factors(this RationalFunction f) =>
        (f.IsZero ? [] : f.Numerator.Factor().Factors).Concat(
            f.DenominatorFactors.Select(factor => factor with { Exponent = -factor.Exponent })
        );

    /// <summary>
    /// A function that equals f where the relation vanishes, with a lower degree in the variable above and below. Null
    /// if its denominator vanishes there.
    /// </summary>
    public static RationalFunction? Modulo(this RationalFunction f, Polynomial relation, int variable)
    {
        var degree = relation.Degree(variable);
        if (
            f.IsZero
            || (
                f.Numerator.Degree(variable) < degree
                && f.DenominatorFactors.All(d => d.Base.Degree(variable) * d.Exponent < degree)
            )
        )
        {
            return f;
        }

        var ring = f.Ring;
        var x = ring.Variable(variable);
        var highest = x.Pow(degree) - (RationalFunction)relation / relation.Coefficients(variable)[degree];

        RationalFunction Reduce(RationalFunction polynomial)
        {
            while (!polynomial.IsZero && polynomial.Numerator.Degree(variable) >= degree)
            {
                polynomial =
                    polynomial.Coefficient
                    * RationalFunction.SumOfProducts(
                        ring,
                        polynomial
                            .Numerator.Coefficients(variable)
                            .Select((c, i) => ((RationalFunction)c, x.Pow(i % degree) * highest.Pow(i / degree)))
                    )
                    / polynomial.Denominator;
            }

            return polynomial;
        }

        // A power of a sum stays a power: multiplied out and reduced, it would hide its factor.
        var below = f
            .DenominatorFactors.Select(d =>
                d.Base.TermCount == 1 ? Reduce(d.Base.Pow(d.Exponent)) : Reduce(d.Base).Pow(d.Exponent)
            )
            .ToList();
        return below.Exists(factor => factor.IsZero)
            ? null
            : below.Aggregate(f.Coefficient * Reduce(f.Numerator), (quotient, factor) => quotient / factor);
    }

    /// <summary>The image of each entry, or null as soon as one has none.</summary>
    public static ImmutableArray<RationalFunction>? AllOrNone<T>(
        this IEnumerable<T> entries,
        Func<T, RationalFunction?> map
    )
    {
        var images = ImmutableArray.CreateBuilder<RationalFunction>();
        foreach (var entry in entries)
        {
            if (map(entry) is not { } image)
            {
                return null;
            }

            images.Add(image);
        }

        return images.DrainToImmutable();
    }

    public static ImmutableArray<RationalFunction> Plus(
        this ImmutableArray<RationalFunction> a,
        ImmutableArray<RationalFunction> b
    ) => [.. a.Zip(b, (x, y) => x + y)];

    public static ImmutableArray<RationalFunction> Minus(
        this ImmutableArray<RationalFunction> a,
        ImmutableArray<RationalFunction> b
    ) => [.. a.Zip(b, (x, y) => x - y)];

    public static RationalFunction Dot(
        this Ring ring,
        IEnumerable<RationalFunction> a,
        IEnumerable<RationalFunction> b
    ) => RationalFunction.SumOfProducts(ring, a.Zip(b));

    public static ImmutableArray<RationalFunction> Unit(this Ring ring, int length, int at) =>
        [.. Enumerable.Range(0, length).Select(i => i == at ? ring.One : ring.Zero)];

    public static ImmutableArray<RationalFunction> Zeros(this Ring ring, int length) => ring.Unit(length, -1);

    public static Matrix Rows(this Matrix matrix, IReadOnlyList<int> rows) =>
        matrix.Select(rows, [.. Enumerable.Range(0, matrix.ColumnCount)]);

    /// <summary>
    /// The vector over the greatest common divisor of its entries: polynomials, the first of which leads with a plus.
    /// </summary>
    public static ImmutableArray<RationalFunction> WithoutContent(this ImmutableArray<RationalFunction> vector)
    {
        var entries = vector.Where(entry => !entry.IsZero).ToList();
        var content = entries
            .SelectMany(entry => entry.DenominatorFactors)
            .GroupBy(factor => factor.Base)
            .Aggregate(
                (RationalFunction)entries.Select(entry => entry.Numerator).Aggregate(Polynomial.Gcd).PrimitivePart,
                (quotient, powers) =>
                    quotient / ((RationalFunction)powers.Key).Pow(powers.Max(factor => factor.Exponent))
            );
        content *= entries[0].Coefficient.Sign * Rational.Content(entries.Select(entry => entry.Coefficient));
        return [.. vector.Select(entry => entry / content)];
    }

    /// <summary>A polynomial's coefficients, by its monomials in the chosen variables.</summary>
    public static Dictionary<Polynomial, Polynomial> Collect(this Polynomial polynomial, Func<int, bool> isChosen) =>
        polynomial
            .Terms.GroupBy(term =>
                Polynomial.FromTerms(
                    polynomial.Ring,
                    [new Term(1, [.. term.Powers.Where(power => isChosen(power.Variable))])]
                )
            )
            .ToDictionary(
                group => group.Key,
                group =>
                    Polynomial.FromTerms(
                        polynomial.Ring,
                        group.Select(term =>
                            term with
                            {
                                Powers = [.. term.Powers.Where(power => !isChosen(power.Variable))],
                            }
                        )
                    )
            );
}
