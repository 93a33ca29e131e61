using System.Numerics;
using CrnTimescales.Algebra;

namespace CrnTimescales.Tests.Algebra;

public class FactoringTests
{
    /// <summary>
    /// Irreducible by Eisenstein's criterion at 2, as a polynomial in x0 whose leading coefficient is an odd monomial.
    /// </summary>
    private static Polynomial Eisenstein(Samples s, int degree, int bits)
    {
        var lead = s.Ring.Count == 1 ? s.One : s.X(s.Random.Next(1, s.Ring.Count)).Pow(s.Random.Next(3));
        var tail = s.Polynomial(s.Random.Next(2, 9), 2, bits)
            .Terms.Where(term =>
                !term.Powers.IsEmpty && term.Powers.All(power => power.Variable != 0 || power.Exponent < degree)
            );
        return (
            lead * s.X(0).Pow(degree) * s.Pick(1, 3, 35)
            + 2 * Polynomial.FromTerms(s.Ring, tail)
            + s.One * s.Pick(2, -2)
        ).PrimitivePart;
    }

    private static Samples AnyShape(int seed) => Samples.InTurn(seed, 1, 2, 3, 4, 6, 15);

    [Fact]
    public void PlantedFactorsAreFound() =>
        Samples.ForSeeds(
            120,
            seed =>
            {
                var s = AnyShape(seed);
                var planted = Enumerable
                    .Range(0, s.Pick(1, 2, 3))
                    .Select(_ => Eisenstein(s, s.Pick(1, 2, 3), s.Pick(2, 2, 80)))
                    .Append(s.X(0))
                    .Distinct()
                    .Order(Comparer<Polynomial>.Create(Polynomial.Compare))
                    .Select(factor => new Factor(factor, s.Pick(1, 1, 1, 2)))
                    .ToList();
                var found = planted
                    .Aggregate(s.One * -6, (product, factor) => product * factor.Base.Pow(factor.Exponent))
                    .Factor();
                Assert.Equal(-6, found.Unit);
                Assert.Equal(planted, found.Factors);
            }
        );

    [Fact]
    public void PlantedDivisorsAreFound() =>
        Samples.ForSeeds(
            150,
            seed =>
            {
                var s = AnyShape(seed);
                var (a, b, common) = (
                    Eisenstein(s, 2, 3),
                    Eisenstein(s, 3, 3),
                    s.Polynomial(s.Pick(1, 3, 8), 2, s.Pick(3, 100))
                );
                common *= s.Pick(s.One, s.One, a, a * b) * common.LeadingCoefficient.Sign;
                Assert.Equal(common * 2, Polynomial.Gcd(a * common * 4, b * common * -6));
                Assert.Equal(s.One, Polynomial.Gcd(a, b));
                Assert.Equal(common, Polynomial.Gcd(-common, s.Ring.ZeroPolynomial));
            }
        );

    [Theory]
    [InlineData(12, 6)]
    [InlineData(30, 8)]
    [InlineData(17, 2)]
    public void ADifferenceOfPowersHasOneFactorForEachDivisor(int power, int divisors)
    {
        var s = new Samples(0, 3);
        Assert.Equal(divisors, (s.X(0).Pow(power) - s.One).Factor().Factors.Length);
        Assert.Equal(divisors, (s.X(1).Pow(power) - s.X(2).Pow(power)).Factor().Factors.Length);
    }

    [Fact]
    public void APolynomialThatSplitsModuloEveryPrimeStaysWhole()
    {
        // The minimal polynomial of √2 + √3 + √5.
        var s = new Samples(0, 1);
        BigInteger[] coefficients = [576, -960, 352, -40, 1];
        var polynomial = Polynomial.FromTerms(s.Ring, coefficients.Select((c, i) => new Term(c, [(0, 2 * i)])));
        Assert.Equal([new Factor(polynomial, 1)], polynomial.Factor().Factors.ToList());
    }

    [Fact]
    public void VandermondesDeterminantSplitsIntoDifferences()
    {
        var s = new Samples(0, 5);
        var differences = (
            from i in Enumerable.Range(0, 5)
            from j in Enumerable.Range(i + 1, 4 - i)
            select s.X(i) - s.X(j)
        ).ToList();
        Assert.Equal(
            differences,
            differences.Aggregate((a, b) => a * b).Factor().Factors.Select(factor => factor.Base)
        );
    }

    [Fact]
    public void HeronsProductSplitsThoughNoFactorLacksAVariable()
    {
        var s = new Samples(0, 3);
        var (a, b, c) = (s.X(0), s.X(1), s.X(2));
        var heron = (a * a + b * b + c * c).Pow(2) - 2 * (a.Pow(4) + b.Pow(4) + c.Pow(4));
        Assert.Equal(
            ["x0 - x1 - x2", "x0 - x1 + x2", "x0 + x1 - x2", "x0 + x1 + x2"],
            heron.Factor().Factors.Select(factor => factor.Base.ToString())
        );
    }
}
