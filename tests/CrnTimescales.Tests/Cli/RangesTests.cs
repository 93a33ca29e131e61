using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace CrnTimescales.Tests.Cli;

public partial class RangesTests
{
    private const string Enzyme =
        "E + S <-> C -> E + P @ k1, k-1, k2\nparam k1 = 100, k-1 = 100, k2 = 0.5\ninit S = 2, E = 0.2\n";

    // B is fast at the file's values, and not at the lower end of b's range. C is fast throughout.
    private const string Chain = "A -> B @ 1\nB -> C @ b\nC -> D @ 2000\nD -> 0 @ 0.5\nparam b = 300\ninit A = 1\n";

    private const string Doses =
        "D + A <-> DA @ 40, 400\nD -> 0 @ 0.3\nevery 6 from 3: D += Dose\nparam Dose = 5\ninit A = 30\n";

    [Theory]
    [InlineData(Enzyme, "30", "S=0.1..10,E=0.05..5", 1)]
    [InlineData(Enzyme, "30", "S=0..10,k2=0.1..1", 1)]
    [InlineData(Chain, "5", "b=100..1000", 2)]
    [InlineData(Chain, "5", "b=0.5..1000", 3)]
    [InlineData(Doses, "20", "Dose=1..50", 1)]
    [InlineData("x' = a - x\ny' = 200*(x^2 - y)\nparam a = 0\ninit x = 1\n", "3", "a=-2..2,x=-3..-1", 1)]
    public void TheWrittenFileHasTheStatedErrorAndHoldsBetweenThePoints(
        string text,
        string until,
        string ranges,
        int equations
    )
    {
        var (full, end) = (ReactionNetwork.Parse(text), Number(until));
        var reduced = full.Reduce(
            new()
            {
                Auto = true,
                Until = end,
                Vary = [ranges],
            }
        );
        var written = ReactionNetwork.Parse(reduced.Text);
        Assert.Equal(equations, reduced.Variables.Count);
        Assert.InRange(reduced.Error!.Value, 0, 0.05);

        // Beside jumps, the stated error is also taken at other times than the even ones.
        var worst = reduced.OverRanges!.Worst;
        Assert.InRange(
            Error(full, written, worst.Values, end),
            full.Events.Count > 0 ? 0 : worst.Error - 1e-5,
            worst.Error + 1e-5
        );

        var random = new Random(1);
        var ends = ranges.Split(',').Select(range => range.Split(["=", ".."], StringSplitOptions.None)).ToList();
        for (var k = 0; k < 4; k++)
        {
            var point = ends.ToDictionary(
                one => one[0],
                one => double.Lerp(Number(one[1]), Number(one[2]), random.NextDouble())
            );
            Assert.InRange(Error(full, written, point, end), 0, (1.2 * worst.Error) + 1e-5);
        }
    }

    [Fact]
    public void TheNoteGivesTheRangesAndHowTheErrorWasMeasured()
    {
        var run = Crn.Pipe(
            Enzyme,
            "reduce",
            "-",
            "--to",
            "crn",
            "--fast",
            "R1",
            "--until",
            "30",
            "--vary",
            "S=0.1..10",
            "--vary",
            "k2=0.2..1"
        );
        Assert.Equal(0, run.Code);
        Assert.Contains("# Ranges: S_0 from 0.1 to 10, k2 from 0.2 to 1.", run.Output);
        Assert.Matches(WorstPoint(), run.Output);
        Assert.DoesNotContain("for these values alone", run.Output);
    }

    [Fact]
    public void ADeclaredSplitThatFailsInTheRangesIsRefusedWithThePoint()
    {
        string[] options = ["reduce", "-", "--to", "crn", "--fast", "B,C", "--until", "5"];
        Assert.Equal(0, Crn.Pipe(Chain, options).Code);
        var run = Crn.Pipe(Chain, [.. options, "--vary", "b=4..1000"]);
        Assert.Equal(3, run.Code);
        Assert.Contains("at b = 4", run.Error);
    }

    [Fact]
    public void OrdersAboveThreeAreTriedBeforeGivingUp()
    {
        // B comes to be A/(b + 1), so order p errs by b^-p: 6.4% at order 3 and 2.56% at order 4.
        var reduced = ReactionNetwork
            .Parse("A' = A\nB' = A - b*B\nparam b = 20\ninit A = 1")
            .Reduce(
                new()
                {
                    Auto = true,
                    Until = 20,
                    Vary = ["b=2.5..50"],
                }
            );
        Assert.Contains("Order: 4", reduced.Text, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(0.0256, reduced.Error!.Value, 1e-4);
    }

    [Fact]
    public void WithoutASplitForTheRangesTheReasonNamesAPoint()
    {
        const string Network = "A -> B @ 1\nB -> 0 @ b\nparam b = 300\ninit A = 1";
        var run = Crn.Pipe(Network, "reduce", "-", "--to", "python", "--auto", "--until", "5", "--vary", "b=1..300");
        Assert.Equal(3, run.Code);
        Assert.Contains("over the ranges", run.Error);
        Assert.Contains("b = 1", run.Error);
    }

    [Fact]
    public void CompareFindsTheErrorOfASteadyStateThatIsKnownInClosedForm()
    {
        // B = (exp(-t) - exp(-bt))/(b - 1), and its steady state is exp(-t)/b.
        const string Network = "A -> B @ 1\nB -> 0 @ b\nparam b = 100\ninit A = 1";
        string[] options = ["compare", "-", "--fast", "B", "--until", "10", "--order", "2", "--vary", "b=50..500"];
        var orders = JsonElement
            .Parse(Crn.Pipe(Network, [.. options, "--format", "json"]).Output)
            .GetProperty("overRanges");
        foreach (var order in orders.EnumerateArray())
        {
            Assert.Equal(50, order.GetProperty("worst").GetProperty("values").GetProperty("b").GetDouble());
            Assert.All(
                order.GetProperty("points").EnumerateArray(),
                point =>
                    Assert.Equal(
                        Math.Pow(
                            point.GetProperty("values").GetProperty("b").GetDouble(),
                            -order.GetProperty("order").GetInt32()
                        ),
                        point.GetProperty("error").GetDouble(),
                        1e-5
                    )
            );
        }

        Assert.Equal(2, orders.GetArrayLength());
        Assert.Contains("is 0.04%, in B, at b = 50.", Crn.Pipe(Network, options).Output.ReplaceLineEndings(" "));
        Assert.Contains(
            "aria-label=\"The error over the range\"",
            Crn.Pipe(Network, [.. options, "--format", "html"]).Output
        );
    }

    [Fact]
    public void SuggestAndEveryAutoTakeTheSplitForTheRanges()
    {
        string[] options = ["--until", "5", "--vary", "b=0.5..1000"];
        var found = JsonElement.Parse(Crn.Pipe(Chain, ["suggest", "-", "--format", "json", .. options]).Output);
        var first = found.GetProperty("candidates")[0];
        Assert.Equal("--fast C", first.GetProperty("options").GetString());
        Assert.Equal(
            first.GetProperty("error").GetDouble(),
            first.GetProperty("worst").GetProperty("error").GetDouble()
        );
        Assert.Equal(0.5, found.GetProperty("ranges")[0].GetProperty("low").GetDouble());
        string[][] commands =
        [
            ["check"],
            ["simulate", "--reduced"],
            ["convert", "--to", "crn"],
            ["reduce", "--to", "crn"],
        ];
        Assert.All(
            commands,
            command =>
                Assert.Matches(
                    "--auto chose --fast C[: ]",
                    Crn.Pipe(Chain, [command[0], "-", .. command[1..], "--auto", .. options]).Error
                )
        );
    }

    [Theory]
    [InlineData("S=1..50 uM", "0.001 to 0.05")]
    [InlineData("S=500 uM..2 mM", "0.5 to 2")]
    [InlineData("substrate=1..2", "1 to 2")]
    public void EndsMayHaveUnitsAndNamesMayBeDisplayNames(string range, string expected)
    {
        const string Network = "units mM, s\nname S \"substrate\"\nS -> B @ 1\nB -> 0 @ 300\ninit S = 1 mM";
        var run = Crn.Pipe(Network, "reduce", "-", "--to", "crn", "--fast", "B", "--until", "5", "--vary", range);
        Assert.Contains($"Ranges: S_0 from {expected}", run.Output);
        Assert.Equal(expected.StartsWith("0.001", StringComparison.Ordinal), run.Error.Contains("outside its range"));
    }

    [Fact]
    public void AParameterWithARangeNeedsNoValue()
    {
        var network = ReactionNetwork.Parse("A -> B @ 1\nB -> 0 @ b\ninit A = 1");
        Assert.Contains(
            "b = 1000",
            network
                .Reduce(
                    new()
                    {
                        Auto = true,
                        Until = 5,
                        Vary = ["b=100..1e4"],
                    }
                )
                .Text
        );
    }

    [Theory]
    [InlineData("S", "gives no range")]
    [InlineData("S=1", "gives no range")]
    [InlineData("S=1...2", "gives no range")]
    [InlineData("S=1..", "gives no range")]
    [InlineData("S=a..2", "'a' in 'S=a..2' is no number")]
    [InlineData("S=1..2 mM", "is no number")]
    [InlineData("S=2..1", "the lower end is above the upper")]
    [InlineData("S=2..2", "holds only one value")]
    [InlineData("S=-1..2", "cannot start below 0")]
    [InlineData("S=1..2,S=3..4", "'S' is given two ranges")]
    [InlineData("k3=1..2", "no parameter or species is named 'k3'")]
    [InlineData("E_total=1..2", "is a conserved total")]
    [InlineData("eps=0.1..1", "eps cannot be varied")]
    [InlineData("a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q", "at most 16")]
    public void ABadRangeIsNamed(string range, string cause)
    {
        var run = Crn.Pipe(Enzyme, "suggest", "-", "--until", "30", "--vary", range);
        Assert.Equal(2, run.Code);
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData("add --auto", "simulate", "--until", "1")]
    [InlineData("--until is missing", "reduce", "--to", "crn")]
    [InlineData("--vary has no meaning", "suggest", "--symbolic")]
    [InlineData("only level 1", "reduce", "--to", "crn", "--auto", "--until", "1", "--level", "2")]
    public void RangesAreNeverIgnored(string cause, string command, params string[] options)
    {
        var run = Crn.Pipe(Enzyme, [command, "-", "--vary", "S=1..2", .. options]);
        Assert.Equal(2, run.Code);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void AWrittenModelHasWholeWeightsUnlessOthersAreAskedFor()
    {
        // B holds much at the start, and three fifths of it become C, which tempts a fit.
        const string Network = "B -> C @ 120*k\nB -> D @ 80*k\nC -> 0 @ 1\nD -> B @ 0.5\nparam k = 1\ninit B = 1";
        var network = ReactionNetwork.Parse(Network);
        Assert.DoesNotMatch(@"[.-]", network.Reduce(new() { Auto = true, Until = 4 }).Fast);
        Assert.All(
            network.Suggest(new() { Until = 4, Vary = ["k=1..3"] }).Splits,
            split => Assert.DoesNotMatch(@"[.-]", string.Concat(split.Fast))
        );
        var fitted = network.Reduce(
            new()
            {
                Auto = true,
                Until = 4,
                Weights = SplitWeights.Fitted,
                Vary = ["k=1..3"],
            }
        );
        Assert.InRange(fitted.Error!.Value, 0, 0.05);
    }

    [Theory]
    [InlineData(0.05, 1)]
    [InlineData(0.001, 2)]
    public void OfTheModelsWithTheFewestEquationsTheShortestIsTaken(double tolerance, int order)
    {
        // At order n, the error in B is b^-n.
        var network = ReactionNetwork.Parse("A -> B @ 1\nB -> 0 @ b\nparam b = 100\ninit A = 1");
        var reduced = network.Reduce(
            new()
            {
                Auto = true,
                Until = 10,
                Tolerance = tolerance,
                Vary = ["b=50..500"],
            }
        );
        Assert.Equal(order, reduced.Order);
        Assert.Equal(Math.Pow(50, -order), reduced.Error!.Value, 1e-5);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The error as it is defined, from two plain runs.</summary>
    private static double Error(
        ReactionNetwork full,
        ReactionNetwork written,
        IReadOnlyDictionary<string, double> point,
        double until
    )
    {
        SimulationResult Run(ReactionNetwork network, string suffix) =>
            network
                .Change(
                    new()
                    {
                        Set =
                        [
                            .. point.Select(one =>
                                FormattableString.Invariant(
                                    $"{one.Key}{(full.Species.Contains(one.Key) ? suffix : "")}={one.Value:R}"
                                )
                            ),
                        ],
                    }
                )
                .Simulate(
                    new()
                    {
                        Until = until,
                        Columns = full.Species,
                        RelativeTolerance = 1e-9,
                    }
                );
        var (right, found) = (Run(full, ""), Run(written, "_0"));
        bool IsMeasured(int row) =>
            row >= 5 && right.Firings.All(one => Math.Abs(one.Time - right.Times[row]) > until / 50);
        return full.Species.Max(name =>
            right[name].Zip(found[name], (a, b) => Math.Abs(a - b)).Where((_, row) => IsMeasured(row)).Max()
            / Math.Max(1e-9, right[name].Where((_, row) => row % 5 == 0 || full.Events.Count > 0).Max(Math.Abs))
        );
    }

    [GeneratedRegex(@"the largest at \d+ points of the ranges, at S = [\d.]+, k2 = [\d.]+")]
    private static partial Regex WorstPoint();
}
