using System.Numerics;

namespace CrnTimescales.Numerics.Terms;

/// <summary>Short formulas for the size of one root of a polynomial whose coefficients are sums of monomials.</summary>
internal sealed class RootFormulas(LocalAlgebra algebra, ShortForms forms)
{
    // The shares of a sum that are dropped, each in one attempt.
    private static readonly double[] Shares = [0.02, 0.08, 0.2, 0.4];

    /// <summary>Where two terms of the polynomial balance near the root, as on an edge of its Newton polygon.</summary>
    public IEnumerable<Monomial> Balances(Monomial[][] coefficients, Complex root)
    {
        double[] terms = [.. coefficients.Select((sum, k) => Math.Abs(Value(sum)) * Math.Pow(root.Magnitude, k))];
        for (var high = 1; high < terms.Length; high++)
        {
            for (var low = 0; low < high; low++)
            {
                var count = high - low;
                if (Math.Pow(terms[low] / terms[high], 1.0 / count) is not (> 0.4 and < 2.5))
                {
                    continue;
                }

                // Large terms between the two mean real roots that are merely close. Their mean is then a sum's share.
                var areClose =
                    root.Imaginary == 0 && terms[(low + 1)..high].Any(term => term > Math.Max(terms[low], terms[high]));
                var divisors = Leading(coefficients[high]);
                foreach (
                    var ratio in Leading(coefficients[areClose ? high - 1 : low])
                        .SelectMany(_ => divisors, (a, b) => a / b)
                )
                {
                    yield return Finished(areClose ? 1.0 / count * ratio : Root(ratio, count));
                }
            }
        }
    }

    /// <summary>A sum that is the root already.</summary>
    public IEnumerable<Monomial> Sums(Monomial[] terms) => Leading(terms).Select(Finished);

    /// <summary>Where three terms balance: a real root too close to its neighbour for any two to give it.</summary>
    public IEnumerable<Monomial> Quadratics(Monomial[][] coefficients, double root)
    {
        for (var k = 0; k + 2 < coefficients.Length; k++)
        {
            var (c, b, a) = (Value(coefficients[k]), Value(coefficients[k + 1]), Value(coefficients[k + 2]));
            var (mean, half) = (-b / (2 * a), Math.Sqrt((b * b) - (4 * a * c)) / Math.Abs(2 * a));
            var sign = root > mean ? 1 : -1;
            if ((mean + (sign * half)) / root is not (> 0.6 and < 1.6))
            {
                continue;
            }

            foreach (var share in Shares)
            {
                if (
                    Array.ConvertAll(coefficients[k..(k + 3)], terms => forms.Leading(terms, share))
                    is [{ } last, { } middle, { } first]
                )
                {
                    var (sum, product) = (-1 * middle / first, -4 * last / first);
                    Monomial[] terms = [.. LocalAlgebra.Opened(sum)];
                    var opened = Monomial.Collect([.. Monomial.Product(terms, terms), .. LocalAlgebra.Opened(product)]);
                    foreach (var square in new[] { algebra.Sum([sum * sum, product]), forms.Leading(opened, share) })
                    {
                        if (square?.Value > 0)
                        {
                            yield return Finished(0.5 * algebra.Sum([sum, sign * Root(square, 2)]));
                        }
                    }
                }
            }
        }
    }

    private static double Value(Monomial[] terms) => terms.Sum(term => term.Value);

    private static Monomial Absolute(Monomial formula) => formula.Value < 0 ? -1 * formula : formula;

    private List<Monomial> Leading(Monomial[] terms) =>
        [.. Shares.Select(share => forms.Leading(terms, share)).OfType<Monomial>().Distinct()];

    private Monomial Finished(Monomial formula) => Absolute(forms.Named(formula));

    private Monomial Root(Monomial radicand, int degree)
    {
        var outside = radicand
            .Factors.Where(factor => factor.Power % degree == 0)
            .Aggregate(Monomial.One, (product, factor) => product * Monomial.Of(factor.Piece, factor.Power / degree));
        var inside = Absolute(radicand / outside.Power(degree));
        return Absolute(outside)
            * (
                degree == 1 || inside is { Factors: [], Coefficient: 1 }
                    ? inside
                    : algebra.Power(forms.Named(inside), 1.0 / degree * Monomial.One)
            );
    }
}
