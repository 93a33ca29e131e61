using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Algebra;

public class PolynomialTests
{
    private static Samples AnyShape(int seed) => Samples.InTurn(seed, 1, 2, 3, 8, 14, 200);

    private static Polynomial AnySize(Samples s) =>
        s.Polynomial(s.Pick(1, 2, 5, 30), s.Pick(1, 3, 40), s.Pick(2, 30, 31, 63, 64, 127, 300));

    /// <summary>Like terms gathered in a dictionary, with no packing and no limbs.</summary>
    private static string[] Naive(IEnumerable<Term> terms) =>
        [
            .. terms
                .GroupBy(term =>
                    string.Join(
                        ' ',
                        term.Powers.GroupBy(p => p.Variable)
                            .OrderBy(g => g.Key)
                            .Select(g => (g.Key, g.Sum(p => p.Exponent)))
                    )
                )
                .Select(group =>
                    (group.Key, Sum: group.Aggregate(BigInteger.Zero, (sum, term) => sum + term.Coefficient))
                )
                .Where(entry => !entry.Sum.IsZero)
                .Select(entry => entry.ToString())
                .Order(StringComparer.Ordinal),
        ];

    private static string[] Schoolbook(List<Product> products) =>
        Naive(
            from p in products
            from a in p.Short.Terms
            from b in p.Long.Terms
            select new Term(p.Scale * a.Coefficient * b.Coefficient, a.Powers.AddRange(b.Powers))
        );

    private static Polynomial? Convolved(ProductSum sum, int slices) =>
        sum is { Layout.Words: 1, LongestRow: > 1 } && ResidueBasis.For(sum.Bits) is { } basis
            ? new ConvolvedSum(sum).Total(basis, slices)
            : null;

    /// <summary>Runs of terms along a step that may raise one exponent and lower another.</summary>
    private static Polynomial InRuns(Samples s, int variables, int[] step, int runs, int length, int bits) =>
        Polynomial.FromTerms(
            s.Ring,
            from run in Enumerable.Range(0, runs)
            let start = Enumerable.Range(0, variables).Select(_ => s.Pick(0, 1, 2, 3, 7)).ToArray()
            from k in Enumerable.Range(0, s.Pick(1, 2, length - 1, length, length))
            select new Term(
                s.Integer(bits),
                [
                    .. start.Select(
                        (e, v) => (v, e + (step[^(v % 3 + 1)] is var rise && rise < 0 ? (k - length) * rise : k * rise))
                    ),
                ]
            )
        );

    [Fact]
    public void RunsAreConvolvedAsTheSchoolbookMultipliesThem() =>
        Samples.ForSeeds(
            120,
            seed =>
            {
                var variables = 1 + seed % 5;
                var s = new Samples(seed, variables);
                int[] step = [s.Pick(0, 0, 1, -1, 3), s.Pick(0, 1, -1, -2), s.Pick(1, 1, 2, 3)];
                Polynomial Any() =>
                    InRuns(s, variables, step, s.Pick(1, 2, 6), s.Pick(3, 5, 14), s.Pick(3, 60, 130, 400));
                var products = Enumerable
                    .Range(0, s.Pick(1, 2, 3))
                    .Select(_ => new Product(s.Integer(s.Pick(1, 70)), Any(), Any()))
                    .ToList();
                var sum = ProductSum.Of(s.Ring, products);
                Assert.Equal(Schoolbook(products), Naive(sum.Terms));
                Assert.Equal(sum, Convolved(new ProductSum(s.Ring, products), s.Pick(1, 2, 9)) ?? sum);
            }
        );

    [Fact]
    public void ARunLongerThanFitsBetweenFoldingsIsCut()
    {
        var s = new Samples(0, 1);
        var a = Polynomial.FromTerms(
            s.Ring,
            Enumerable.Range(0, 9000).Select(i => new Term((BigInteger.One << 25) + 1, [(0, i)]))
        );
        var square = Convolved(new ProductSum(s.Ring, [new Product(1, a, a)]), 3) ?? a * a;
        Assert.Equal(
            Enumerable.Range(1, 17_999).Select(i => Math.Min(i, 18_000 - i) * BigInteger.Pow(a.LeadingCoefficient, 2)),
            square.Terms.Select(term => term.Coefficient)
        );
    }

    [Fact]
    public void EveryKernelAgreesWithTheSchoolbook() =>
        Samples.ForSeeds(
            180,
            seed =>
            {
                var s = AnyShape(seed);
                var products = Enumerable
                    .Range(0, s.Pick(1, 2, 3))
                    .Select(_ => new Product(s.Integer(s.Pick(0, 5, 70)), AnySize(s), AnySize(s)))
                    .ToList();
                var expected = Schoolbook(products);
                var sum = new ProductSum(s.Ring, products);
                var merged = sum.ByMerging();
                Assert.Equal(expected, Naive(merged.Terms));
                Assert.Equal(merged, sum.ByHashing(null, s.Pick(1, 2, 9)));
                Assert.Equal(merged, sum.ByHashing(ResidueBasis.For(sum.Bits), s.Pick(1, 2, 9)));
                Assert.Equal(merged, Convolved(sum, s.Pick(1, 2, 9)) ?? merged);
                Assert.Equal(merged, Polynomial.FromTerms(s.Ring, merged.Terms.Reverse()));
                Assert.Equal(merged.GetHashCode(), Polynomial.FromTerms(s.Ring, merged.Terms).GetHashCode());
            }
        );

    [Theory]
    [InlineData(43, 4100)]
    [InlineData(44, 4100)]
    [InlineData(300, 2100)]
    [InlineData(3320, 15)]
    public void ResiduesHoldSumsThatReachTheirBound(int bits, int count)
    {
        // Equal products all push a sum the same way, and there are more than fit between two foldings.
        var s = new Samples(bits, 1);
        var a = Polynomial.FromTerms(
            s.Ring,
            Enumerable
                .Range(0, 6)
                .Select(i => new Term(i == 0 ? -(BigInteger.One << bits) : s.Integer(bits - 1), [(0, i * i)]))
        );
        var b = Polynomial.Constant(s.Ring, -(BigInteger.One << bits));
        var sum = new ProductSum(s.Ring, [.. Enumerable.Repeat(new Product(-1, a, b), count)]);
        Assert.Equal(a * b * -count, sum.ByHashing(ResidueBasis.For(sum.Bits), 1));
        Assert.Equal(a * b * -count, Convolved(sum, 1) ?? a * b * -count);
    }

    /// <summary>One slice is one core's work. These sums are large enough that many slices wake the others.</summary>
    [Fact]
    public void ASumSharedBetweenCoresIsTheSameSum() =>
        Samples.ForSeeds(
            4,
            seed =>
            {
                var s = new Samples(seed, seed % 2 == 0 ? 12 : 4);
                Polynomial Any(int terms) =>
                    seed % 2 == 0
                        ? s.Polynomial(terms, 3, s.Pick(20, 90))
                        : InRuns(s, 4, [0, -1, 1], terms / 6, 12, 700);
                var (a, b) = (Any(150), Any(300));
                var sum = new ProductSum(
                    s.Ring,
                    [new Product(3, a, b), new Product(-1, a, a), .. Enumerable.Repeat(new Product(1, s.One, b), 8)]
                );
                var alone = sum.ByHashing(null, 1);
                Assert.Equal(alone, sum.ByHashing(null, 50));
                Assert.Equal(alone, sum.ByHashing(ResidueBasis.For(sum.Bits), 50));
                Assert.Equal(alone, Convolved(sum, 50) ?? alone);
            }
        );

    [Fact]
    public void DivisionUndoesMultiplicationAndRefusesTheRest() =>
        Samples.ForSeeds(
            240,
            seed =>
            {
                var s = AnyShape(seed);
                var (a, b) = (AnySize(s), AnySize(s));
                Assert.Equal(a, (a * b).DivideExactly(b));
                Assert.Equal(a, a.PrimitivePart * a.Content);
                Assert.Equal(
                    BigInteger.Abs(a.Content),
                    a.Terms.Aggregate(
                        BigInteger.Zero,
                        (g, term) => BigInteger.GreatestCommonDivisor(g, term.Coefficient)
                    )
                );
                Assert.Null((a.PrimitivePart * b).Divide(b * s.Pick(2, 3, -12)));
                if (!b.IsConstant)
                {
                    Assert.Null((a * b + s.One).DivideExactly(b));
                    Assert.Null((a * b + s.One).Divide(b));
                }
            }
        );

    [Fact]
    public void AQuotientMayHaveLongerCoefficientsThanItsDividend()
    {
        var s = new Samples(0, 1);
        var geometric = Polynomial.FromTerms(s.Ring, Enumerable.Range(0, 40).Select(i => new Term(1, [(0, i)])));
        Assert.Equal(geometric.Pow(20), (s.X(0).Pow(40) - s.One).Pow(20).DivideExactly((s.X(0) - s.One).Pow(20)));
    }

    [Fact]
    public void DerivativesAndCoefficientsFollowTheTerms() =>
        Samples.ForSeeds(
            60,
            seed =>
            {
                var s = AnyShape(seed);
                var (a, b) = (AnySize(s), AnySize(s));
                var x = a.IsConstant ? 0 : a.Variables[^1];
                Assert.Equal(a.Derivative(x) * b + a * b.Derivative(x), (a * b).Derivative(x));
                Assert.Equal(s.One, s.X(x).Derivative(x));
                Assert.Equal(a, a.Coefficients(x).Reverse().Aggregate((sum, c) => sum * s.X(x) + c));
                Assert.Equal(a.Terms.Max(term => term.Powers.Sum(power => power.Exponent)), a.TotalDegree);
            }
        );

    [Fact]
    public void TheResultantIsSylvestersDeterminant() =>
        Samples.ForSeeds(
            40,
            seed =>
            {
                var s = new Samples(seed, 2);
                var (a, b) = (s.Polynomial(4, 2), s.Polynomial(3, 2));
                var (p, q, m, n) = (a.Coefficients(0), b.Coefficients(0), a.Degree(0), b.Degree(0));
                RationalFunction At(ImmutableArray<Polynomial> c, int power) =>
                    power >= 0 && power < c.Length ? c[power] : s.Ring.Zero;
                var sylvester = new Matrix(s.Ring, m + n, m + n, (i, j) => i < n ? At(p, m + i - j) : At(q, i - j));
                Assert.Equal(sylvester.Determinant(), (RationalFunction)a.Resultant(b, 0));
                var remainder = a.PseudoRemainder(b, 0);
                Assert.True(remainder.IsZero || remainder.Degree(0) < n);
                Assert.NotNull((a * q[^1].Pow(Math.Max(0, m - n + 1)) - remainder).DivideExactly(b));
            }
        );

    [Fact]
    public void LimitsStopWhatWouldNeverEnd()
    {
        var s = new Samples(0, 12, new Budget(maxTerms: 5000));
        var sum = Enumerable.Range(0, 12).Select(s.X).Aggregate((a, b) => a + b);
        Assert.Throws<LimitException>(() => sum.Pow(30));
        Assert.Throws<LimitException>(() => s.X(0).Pow(1000).Pow(2000));
        Assert.Throws<LimitException>(() => s.Ring.Variable(0).Pow(int.MinValue));
        Assert.Throws<LimitException>(() => s.Ring.Constant(10).Pow(1000).Pow(1000));
        Assert.Equal(
            Stop.OutOfWork,
            s.Ring.Budget.Try(new(1_000_000), () => (s.X(0).Pow(100_000) + s.X(0) + s.One).Factor()).Stop
        );
    }

    [Fact]
    public void CancellationStopsAProduct()
    {
        using var source = new CancellationTokenSource();
        var s = new Samples(0, 5, new Budget(cancellation: source.Token));
        var sum = new ProductSum(s.Ring, [new Product(1, s.Polynomial(50), s.Polynomial(50))]);
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() => sum.ByHashing(null, 4));
        Assert.Throws<OperationCanceledException>(sum.ByMerging);
    }
}
