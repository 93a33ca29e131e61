using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Derivations;
using static CrnTimescales.Tests.Mechanisms.Derivations.DerivationCases;

namespace CrnTimescales.Tests.Mechanisms.Derivations;

public class LineCheckTests
{
    [Theory]
    [InlineData(Enzyme, false)]
    [InlineData(Bromine, false)]
    [InlineData(Ethane, false)]
    [InlineData(Ethane, true)]
    [InlineData(Catalyst, false)]
    [InlineData(Nucleation, false)]
    [InlineData(OrderedBiBi, false)]
    public void ASlipInAnySideOfAnyLineIsCaught(string text, bool isLongChain)
    {
        var findings = Find(text, isLongChain);
        var lines = findings.Derivation!.OrThrow().Lines;
        var slight = Expr.Number(1 + new Rational(1, 1_000_000_000_000_000_000));
        foreach (var (place, line) in lines.Index())
        {
            List<DerivedLine> slips =
            [
                line with
                {
                    Right = slight * line.Right,
                },
                line with
                {
                    Right = Expr.Sum(line.Right.Terms.Skip(1)),
                },
                .. line is { RateOf: null, Left.Kind: not ExprKind.Symbol }
                    ? [line with { Left = 2 * line.Left }]
                    : (DerivedLine[])[],
            ];
            foreach (var slip in slips)
            {
                // A weight can only be wrong beside the others. Any other line is caught where it stands.
                var fault = Assert.Throws<InvalidOperationException>(() => Check(findings, lines.SetItem(place, slip)));
                Assert.StartsWith(
                    line.Reason is WeightOfForm ? "Line (" : $"Line ({place + 1})",
                    fault.Message,
                    StringComparison.Ordinal
                );
            }
        }
    }

    [Fact]
    public void ALineMayNotCiteALaterOne()
    {
        var findings = Find(Enzyme);
        Assert.Throws<InvalidOperationException>(() =>
            Check(findings, [.. findings.Derivation!.OrThrow().Lines.Reverse()])
        );
    }

    [Fact]
    public void TheOtherRootOfAQuadraticIsCaught()
    {
        var findings = Find("intermediate X\nA -> X @ a\nX -> P @ b\n2X -> Q @ c");
        var lines = findings.Derivation!.OrThrow().Lines;
        var root = lines.Single(line => line.Reason is SolvedFrom);

        // By Vieta, the roots of 2c·x² + b·x = a·A add up to -b/(2c).
        var other = root with
        {
            Right = (-Expr.Symbol("b") / (2 * Expr.Symbol("c"))) - root.Right,
        };
        Assert.Throws<InvalidOperationException>(() => Check(findings, lines.Replace(root, other)));
    }

    [Theory]
    [InlineData(Enzyme, "Exact")]
    [InlineData(Bromine, "FortyDigits")]
    [InlineData("intermediate X\nA <-> X @ k1*exp(-E/T), k2\nX -> P @ k3", "NineDigits")]
    public void ThePrecisionIsThatOfTheArithmetic(string text, string precision) =>
        Assert.Equal(precision, Find(text).Derivation!.OrThrow().Precision.ToString());

    [Fact]
    public void RandomCyclesAreDerivedWithEveryLineRight()
    {
        var random = new Random(13);
        for (var round = 0; round < 40; round++)
        {
            var (size, isMarked) = (random.Next(2, 6), round % 2 == 0);
            string Step(int i, int to, int number)
            {
                var (binds, frees) = (i == 0 || random.Next(3) == 0 ? $" + S{number}" : "", to == 0 ? " + P" : "");
                var mark =
                    !isMarked ? ""
                    : random.Next(2) == 0 ? " fast"
                    : " slow";
                return random.Next(3) > 0
                    ? $"E{i}{binds} <-> E{to}{frees} @ a{number}, b{number}{mark}"
                    : $"E{i}{binds} -> E{to}{frees} @ a{number}{mark}";
            }

            var steps = Enumerable.Range(0, size).Select(i => Step(i, (i + 1) % size, i)).ToList();
            steps.AddRange(size > 3 && random.Next(2) == 0 ? [Step(1, 3, size)] : []);
            var text =
                $"intermediate {string.Join(", ", Enumerable.Range(1, size - 1).Select(i => $"E{i}"))}\n{string.Join('\n', steps)}";
            var findings = Find(text);
            var last = findings.Derivation!.OrThrow().Lines[^1];
            Assert.True(last.Right.Equals(findings.Rates[findings.Law.Target]), text);
        }
    }

    private static RateLawFindings Find(string text, bool isLongChain = false) =>
        new(ReactionNetwork.Parse(text).Model, new() { Explain = true, IsLongChain = isLongChain }, new Budget());

    private static void Check(RateLawFindings findings, ImmutableArray<DerivedLine> lines) =>
        new LineCheck(findings.Law, findings.Printer).Verify(lines);
}
