using System.Text.Json;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Verification;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reduction.Compact;

public class CompactSeriesTests
{
    private static readonly ReductionOptions InParts = new() { Form = SeriesForm.Compact, Order = 3 };

    public static TheoryData<string> PapersNetworks =>
        [
            .. Directory
                .GetFiles(Repository.PathOf("networks/paper"), "*.crn")
                .Select(path => Path.GetFileNameWithoutExtension(path)),
        ];

    [Theory]
    [MemberData(nameof(PapersNetworks))]
    public void EveryLevelOfThePapersNetworksEqualsItsExpandedSeries(string name) =>
        Assert.NotEqual(0, Compare(ReactionNetwork.Load(Repository.PathOf($"networks/paper/{name}.crn")), order: 3));

    [Theory]
    [InlineData("briggs-haldane", ManifoldGauge.Graph)]
    [InlineData("briggs-haldane", ManifoldGauge.Fibre)]
    [InlineData("michaelis-menten", ManifoldGauge.Fibre)]
    [InlineData("nitric-oxide", ManifoldGauge.Graph)]
    [InlineData("lindemann", ManifoldGauge.Graph)]
    [InlineData("competitive-inhibition", ManifoldGauge.Graph)]
    public void TheCoursesNetworksEqualTheirExpandedSeriesInEitherGauge(string name, ManifoldGauge gauge) =>
        Assert.NotEqual(0, Compare(ReactionNetwork.Load(Repository.PathOf($"networks/course/{name}.crn")), 2, gauge));

    [Fact]
    public void RandomNetworksEqualTheirExpandedSeries()
    {
        var compared = 0;
        void Check(string[] lines, Random _) => compared += Compare(ReactionNetwork.Parse(string.Join('\n', lines)), 2);
        Draws.ForEach(51, Draws.FirstOrder, Check, oneIn: 3);
        Draws.ForEach(52, Draws.MassAction, Check, oneIn: 3);
        Assert.True(compared >= 10, $"Only {compared} levels were compared.");
    }

    [Fact]
    public void AHiddenLevelIsInPartsAndChecked()
    {
        var findings = Given.File("paper/iffl", InParts);
        Assert.Equal([2], findings.Hidden());
        Assert.All(
            findings.Levels,
            level => Assert.Equal((4, CheckMethod.Modular), (level.Compact!.Flow.Length, level.Check))
        );
    }

    [Fact]
    public void TheCheckCatchesAWrongPartAndAWrongFibre()
    {
        var series = Given.Text(LargeNetworks.Competition(2, isRare: true), InParts).Levels[0].Compact!;
        var (last, fibres) = (series.Parts[^1], series.Fibres[1].Map(entry => entry + Expr.One));
        var wrongPart = series with { Parts = series.Parts.Replace(last, last with { Value = last.Value + Expr.One }) };
        Assert.Throws<InvalidOperationException>(() => new CompactCheck(wrongPart).Run());
        Assert.Throws<InvalidOperationException>(() =>
            new CompactCheck(series with { Fibres = [series.Fibres[0], fibres] }).Run()
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALargeNetworkIsSmallAtOrderThree(bool isCascade)
    {
        var text = isCascade ? LargeNetworks.Cascade(3) : LargeNetworks.Phosphorylation(2);
        var run = Crn.Pipe(text, "analyse", "-", "--compact", "--levels", "1", "--order", "3", "--format", "json");
        Assert.Equal(0, run.Code);
        Assert.InRange(run.Output.Length, 1, 300_000);

        using var report = JsonDocument.Parse(run.Output);
        var level = report.RootElement.GetProperty("levels")[0];
        Assert.Equal("modular", level.GetProperty("check").GetString());
        Assert.NotEqual(0, level.GetProperty("pools").GetArrayLength());
        Assert.All(level.GetProperty("flow").EnumerateObject(), flow => Assert.Equal(4, flow.Value.GetArrayLength()));

        // A part uses no later one, and a leading term none.
        var later = level.GetProperty("parts").EnumerateObject().Select(part => part.Name).ToHashSet();
        bool UsesLater(JsonElement formula) => formula.GetString()!.Split([.. " +-*/^()"]).Any(later.Contains);
        Assert.DoesNotContain(level.GetProperty("embedding").EnumerateObject(), one => UsesLater(one.Value[0]));
        Assert.All(
            level.GetProperty("parts").EnumerateObject(),
            part => Assert.True(!UsesLater(part.Value) && later.Remove(part.Name))
        );
    }

    [Fact]
    public void WithoutTheOptionTheJsonHasNoNewField()
    {
        var output = Crn.Pipe(LargeNetworks.Independent(4), "analyse", "-", "--format", "json").Output;
        Assert.Contains("\"rates\"", output);
        Assert.DoesNotMatch("\"(parts|pools|implicit)\"", output);
    }

    [Fact]
    public void AnInterruptionKeepsTheFinishedOrdersAndSaysSo()
    {
        using var source = new CancellationTokenSource();
        void Progress(string stage)
        {
            if (stage == "order 3 of the compact series")
            {
                source.Cancel();
            }
        }

        var budget = new Budget(progress: Progress, cancellation: source.Token);
        var findings = Analyser.Analyse(CrnReader.Parse(LargeNetworks.Cascade(2)), InParts, budget);
        Assert.Equal((3, CheckMethod.Modular), (findings.Unexpanded!.Series.Flow.Length, findings.Unexpanded.Check));
        Assert.Contains("The work stopped early", findings.Report());
        Assert.Contains("complete through eps^2", findings.Report());
    }

    /// <summary>Compares the values at a point, and gives the number of levels that it could.</summary>
    private static int Compare(ReactionNetwork network, int order, ManifoldGauge gauge = ManifoldGauge.Automatic)
    {
        var expanded = network.Analyse(new() { Order = order, Gauge = gauge });
        var compact = network.Analyse(
            new()
            {
                Order = order,
                Gauge = gauge,
                Compact = true,
            }
        );
        Assert.Equal(
            expanded.Timescales.Select(one => (one.Order, one.IsHidden)),
            compact.Timescales.Select(one => (one.Order, one.IsHidden))
        );
        Assert.Equal(expanded.Levels.Count, compact.Levels.Count);

        static IEnumerable<ExactFormula> Formulas(SlowManifold level) =>
            level
                .Embedding.Values.Concat(level.Flow.Values)
                .Concat(level.FibreBasis.Values.Concat(level.FibreMatrix).SelectMany(row => row))
                .SelectMany(series => series);
        var (random, pairs) = (new Random(1), expanded.Levels.Zip(compact.Levels));
        var graphs = pairs.Where(pair => pair.First.Constraints.Count == 0).ToList();
        foreach (var (plain, named) in graphs)
        {
            var point = network
                .Model.Parameters.Select(parameter => parameter.Name)
                .Union(plain.Coordinates)
                .ToDictionary(name => name, _ => 0.6 + random.NextDouble());
            Assert.Equal(
                Formulas(plain).Select(formula => formula.Evaluate(point)),
                Formulas(named).Select(formula => formula.Evaluate(point)),
                (a, b) => a.Equals(b) || Math.Abs(a - b) <= 1e-7 * (1 + Math.Abs(a))
            );
        }

        return graphs.Count;
    }
}
