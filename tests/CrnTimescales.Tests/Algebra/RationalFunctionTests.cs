using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Algebra;

public class RationalFunctionTests
{
    private static Rational Value(Polynomial p, Func<int, Rational> point) =>
        p.Terms.Aggregate(
            Rational.Zero,
            (sum, term) =>
                sum + term.Powers.Aggregate((Rational)term.Coefficient, (v, x) => v * point(x.Variable).Pow(x.Exponent))
        );

    private static Rational Value(RationalFunction f, Func<int, Rational> point) =>
        f.Coefficient * Value(f.Numerator, point) / Value(f.Denominator, point);

    private static Rational Point(int variable) => 1009 + 96 * variable * variable;

    [Fact]
    public void TheFieldLawsHoldInCanonicalForm() =>
        Samples.ForSeeds(
            80,
            seed =>
            {
                var s = new Samples(seed, 1 + seed % 5);
                var f = s.Fractions(3);
                var (a, b, c) = (f[0], f[1], f[2]);
                Assert.Equal(a + b + c, c + (b + a));
                Assert.Equal(a * b * c, c * (b * a));
                Assert.Equal(a * (b + c), a * b + a * c);
                Assert.Equal((a * (b + c)).GetHashCode(), (a * b + a * c).GetHashCode());
                Assert.Equal(a, a + b - b);
                Assert.Equal(a, a * b / b);
                Assert.True((a - a).IsZero && (a * a.Pow(-1)).IsOne);
                Assert.True(Polynomial.Gcd((a + b).Numerator, (a + b).Denominator).IsOne);
                Assert.Equal((a.Derivative(0) * b - a * b.Derivative(0)) / (b * b), (a / b).Derivative(0));
            }
        );

    [Fact]
    public void OneCommonDenominatorGivesTheSumOfTheProducts() =>
        Samples.ForSeeds(
            60,
            seed =>
            {
                var s = new Samples(seed, 1 + seed % 4);
                var pairs = s.Fractions(10).Chunk(2).Select(pair => (A: pair[0], B: pair[1])).ToList();
                var sum = RationalFunction.SumOfProducts(s.Ring, pairs);
                Assert.Equal(pairs.Aggregate(s.Ring.Zero, (total, pair) => total + pair.A * pair.B), sum);
                Assert.Equal(
                    pairs.Aggregate(
                        Rational.Zero,
                        (total, pair) => total + Value(pair.A, Point) * Value(pair.B, Point)
                    ),
                    Value(sum, Point)
                );
            }
        );

    [Fact]
    public void SubstitutionAndEvaluationAgreeWithExactArithmetic() =>
        Samples.ForSeeds(
            40,
            seed =>
            {
                const ulong Prime = (1UL << 61) - 1;
                var s = new Samples(seed, 3);
                var f = s.Fractions(2);
                var values = new Dictionary<int, RationalFunction>
                {
                    [0] = s.Ring.Variable(1) / (s.X(0) + s.X(2) * 13),
                    [1] = s.X(0) * s.X(0) * 11 + s.One,
                };
                Assert.Equal(
                    Value(f[0], x => values.TryGetValue(x, out var v) ? Value(v, Point) : Point(x)),
                    Value(f[0].TrySubstitute(values)!, Point)
                );
                var exact = Value(f[1], Point);
                Assert.Equal(1, f[1].Evaluate(x => Point(x).ToDouble()) / exact.ToDouble(), 1e-9);
                Assert.Equal(
                    BigInteger.Zero,
                    (
                        f[1].EvaluateModulo(Prime, x => (ulong)Point(x).Numerator)!.Value * exact.Denominator
                        - exact.Numerator
                    ) % Prime
                );
            }
        );

    [Fact]
    public void AVanishingDenominatorIsReported()
    {
        var s = new Samples(0, 2);
        var f = s.Ring.Variable(0) / (s.X(0) - s.X(1));
        Assert.Null(f.TrySubstitute(new Dictionary<int, RationalFunction> { [0] = s.Ring.Zero, [1] = s.Ring.Zero }));
        Assert.Throws<DivideByZeroException>(() => f / s.Ring.Zero);
        Assert.Null(f.EvaluateModulo(101, _ => 5));
    }

    [Fact]
    public void EvaluationSurvivesPowersBeyondTheRangeOfADouble()
    {
        var s = new Samples(0, 2);
        Assert.Equal(1, (s.Ring.Variable(0) / (s.X(0) + s.X(1))).Pow(40).Evaluate(_ => 1e30) * Math.Pow(2, 40), 1e-12);
    }

    [Fact]
    public void FormulasAreWrittenAsInfix()
    {
        var s = new Samples(0, 2);
        var (x, y, one) = (s.Ring.Variable(0), s.Ring.Variable(1), s.Ring.One);
        Assert.Equal(
            "-3*x0*(x0 + x1)/(2*x1^2*(x0 - 1)^3)",
            (new Rational(-3, 2) * x * (x + y) / (y * y * (x - one).Pow(3))).ToString()
        );
        Assert.Equal("1/x0^2", x.Pow(-2).ToString());
        Assert.Equal("-(x0 - 1)", (one - x).ToString());
        Assert.Equal("-2/3", s.Ring.Constant(new Rational(-2, 3)).ToString());
        Assert.Equal("0", s.Ring.Zero.ToString());
        foreach (
            var n in new[]
            {
                BigInteger.Pow(10, 36),
                BigInteger.Pow(7, 200),
                BigInteger.One << 63,
                BigInteger.One << 64,
            }
        )
        {
            Assert.Equal($"x0 - {n}*x1", (x - y * n).ToString());
        }
    }
}
