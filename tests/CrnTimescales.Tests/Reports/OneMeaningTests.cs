using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Reduction;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Reports.Writers;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Reduction;

namespace CrnTimescales.Tests.Reports;

/// <summary>A report's equations must hold together when each symbol has one value throughout.</summary>
public class OneMeaningTests
{
    private const double Eps = 1e-6;
    private const string Enzyme = "E + S <-> C @ k1, k-1\nC -> E + P @ k2\n";

    [Theory]
    [InlineData("course/briggs-haldane")]
    [InlineData("course/competitive-inhibition")]
    [InlineData("course/ethane")]
    [InlineData("course/hydrogen-bromide")]
    [InlineData("course/lindemann")]
    [InlineData("course/acetaldehyde")]
    public void TheAnswerAgreesWithTheSeries(string network) => AssertAgrees(Given.File(network));

    [Theory]
    [InlineData(Enzyme + "small k2")]
    [InlineData(Enzyme + "let Km = (k-1 + k2)/k1\nsmall k1")]
    [InlineData(Enzyme + "small E, C order 2")]
    [InlineData("small A\n2A <-> B @ k1, k-1\nB + X -> 2A + Y @ k2 slow\nsmall B order 2")]
    [InlineData("small x\nx' = eps*y^2 - x\ny' = -x*y")]
    public void SoItDoesWithSmallParametersAndOtherSizes(string text) => AssertAgrees(Given.Text(text));

    [Theory]
    [InlineData("text", "E_hat = E/eps")]
    [InlineData("markdown", @"[\widehat{\mathrm{E}}] = [\mathrm{E}]/\varepsilon")]
    [InlineData("latex", @"[\widehat{\mathrm{E}}] = [\mathrm{E}]/\varepsilon")]
    [InlineData("html", "<mover accent=\"true\"><mi mathvariant=\"normal\">E</mi>")]
    public void AHatIsDefinedOnceInEveryFormat(string format, string definition)
    {
        var report = Crn.Pipe(Enzyme + "small E, C", "analyse", "-", "--explain", "--format", format).Output;

        Assert.Equal(1, report.AsSpan().Count("A hat marks"));
        Assert.Contains(definition, report.ReplaceLineEndings(" "));
    }

    [Fact]
    public void AScaledNameIsNoneOfTheUsers() =>
        Assert.Contains("E_hat2 = E/eps", Given.Text("small E, C\nE + S <-> C @ k1, E_hat\nC -> E + P @ k2").Report());

    [Fact]
    public void AConditionInTheAnswerIsInActualValues()
    {
        // With u of size eps, z settles only while u - eps*a is positive.
        var report = Given.Text("small u\nu' = eps*(eps*b - u)\nz' = (a - u/eps)*z + eps").Report();

        Assert.Contains("It attracts exactly where u_hat > a", report);
        Assert.Contains("Stable where b > a: u", report);
        Assert.Contains("z ≈ eps^2/(u - eps*a)", report);
    }

    [Fact]
    public void ARefusalNeedsNoHats()
    {
        var report = Given.Text("0 -> A @ k1\nA -> B @ k2\nB -> 0 @ k3\nsmall A, B").Report();

        Assert.Contains("A and B are of size eps.", report);
        Assert.DoesNotContain("_hat", report);
    }

    [Fact]
    public void ARootIsDefinedOnlyWhereItIsUsed()
    {
        var blocks = AnalysisReport.Of(Given.File("course/hydrogen-bromide"), "", isFull: false).Blocks;
        var flow = blocks.OfType<Equations>().First(block => block.Rows[0].Left is TimeDerivative);

        Assert.All(flow.Rows, row => Assert.IsType<TimeDerivative>(row.Left));
        Assert.Contains("Here xi1 = sqrt(Br2)", Given.File("course/hydrogen-bromide").Report());
    }

    /// <summary>Takes a point of the first manifold from its series, and holds the opening's equations against it.</summary>
    private static void AssertAgrees(Findings findings)
    {
        var blocks = AnalysisReport.Of(findings, "", isFull: true).Blocks;
        var answer = blocks
            .TakeWhile(block => block is not Heading)
            .OfType<Equations>()
            .Take(2)
            .SelectMany(b => b.Rows);
        var series = blocks
            .SkipWhile(block =>
                block is not Heading h || !PlainText.Write(h.Text).StartsWith("Slow", StringComparison.Ordinal)
            )
            .OfType<Equations>()
            .ToList();
        var point = new ReportPoint(blocks);
        point.PutOn(series[0].Rows);
        var flow = series
            .First(block => block.Rows[0].Left is TimeDerivative)
            .Rows.Where(row => row.Left is TimeDerivative)
            .ToList();

        // A step along the flow, in the user's time, gives every species' rate.
        var speeds = flow.ToDictionary(
            row => ((TimeDerivative)row.Left).Name,
            row => point.Of(row.Right) * point.Unit(((TimeDerivative)row.Left).Time)
        );
        var step = 1e-5 / speeds.Values.Max(Math.Abs);
        var later = new ReportPoint(blocks);
        later.StartFrom(point, speeds.ToDictionary(one => one.Key, one => one.Value * step));
        later.PutOn(series[0].Rows);

        Assert.Contains(answer, row => row.Left is TimeDerivative);
        Assert.All(
            answer.Where(row => row.Right is Scalar),
            row =>
            {
                var left = row.Left is TimeDerivative rate
                    ? (later.Value(rate.Name) - point.Value(rate.Name)) / step
                    : point.Of(row.Left);
                Assert.Equal(1, point.Of(row.Right) / left, 1e-3);
            }
        );
    }

    /// <summary>One value for each symbol, which knows of them only what the report says.</summary>
    private sealed class ReportPoint
    {
        private readonly Dictionary<string, (string Actual, double Unit)> hats = [];
        private readonly Dictionary<string, Expr> definitions = [];
        private readonly Dictionary<string, double> free = [];
        private readonly Dictionary<string, double> onManifold = [];

        public ReportPoint(ImmutableArray<Block> blocks)
        {
            var inline = blocks.OfType<Paragraph>().SelectMany(one => one.Text.Parts).OfType<InlineFormula>();
            foreach (var formula in inline.Select(one => one.Formula.Flat()))
            {
                if (
                    formula is [Scalar hat, Sign { Text: "=" }, Scalar value]
                    && hat.Value.Name.EndsWith("_hat", StringComparison.Ordinal)
                )
                {
                    var unit = ExprCompiler.Evaluate(value.Value, leaf => leaf.Kind == ExprKind.Eps ? Eps : 1);
                    hats.Add(hat.Value.Name, (value.Value.Symbols().Single(), unit));
                }
            }

            foreach (var row in blocks.OfType<Equations>().SelectMany(block => block.Rows))
            {
                if (
                    row is { Left: Scalar { Value.Name: var name }, Right: Scalar value, Relation: "=" }
                    && (
                        name is "Km" or ['D', ..] or ['k', 'a', 'p', ..]
                        || name.Contains("_lead", StringComparison.Ordinal)
                    )
                )
                {
                    definitions.TryAdd(name, value.Value);
                }
            }
        }

        public double Unit(string name) => hats.TryGetValue(name, out var hat) ? hat.Unit : 1;

        public double Of(Formula formula) =>
            ExprCompiler.Evaluate(
                formula is PowerSeries series ? Expr.Sum(series.Terms()) : formula.Expressions().Single(),
                leaf => leaf.Kind == ExprKind.Eps ? Eps : Value(leaf.Name)
            );

        public double Value(string name) =>
            onManifold.TryGetValue(name, out var known) ? known
            : definitions.TryGetValue(name, out var formula) ? Of(formula)
            : hats.TryGetValue(name, out var hat) && definitions.ContainsKey(hat.Actual) ? Value(hat.Actual) * hat.Unit
            : hats.FirstOrDefault(one => one.Value.Actual == name).Key is { } scaled ? Value(scaled) / Unit(scaled)
            : free.TryGetValue(name, out known) ? known
            : free[name] = (name.Contains("_total", StringComparison.Ordinal) ? 20 : 1) + 0.13 * free.Count;

        public void StartFrom(ReportPoint other, Dictionary<string, double> shifts)
        {
            foreach (var (name, value) in other.free)
            {
                free[name] = value + shifts.GetValueOrDefault(name);
            }
        }

        public void PutOn(ImmutableArray<Equation> manifold)
        {
            foreach (var constraint in manifold.Where(row => row.Left is Scalar { Value.Kind: not ExprKind.Symbol }))
            {
                var unknown = constraint.Right.Expressions().Single().Symbols().First(hats.ContainsKey);
                double Residual(double x)
                {
                    free[unknown] = x;
                    return Of(constraint.Left) - Of(constraint.Right);
                }

                var (low, high) = (1e-3, 1e3);
                for (var i = 0; i < 100; i++)
                {
                    var middle = (low + high) / 2;
                    (low, high) = Residual(low) * Residual(middle) > 0 ? (middle, high) : (low, middle);
                }
            }

            var values = manifold
                .Where(row => row.Right is PowerSeries)
                .ToDictionary(row => row.Left.Expressions().Single().Name, row => Of(row.Right));
            values.ToList().ForEach(one => onManifold[one.Key] = one.Value);
        }
    }
}
