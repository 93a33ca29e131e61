using System.Runtime.CompilerServices;
using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Api;

/// <summary>Each command through the public API, against what can be worked out by hand.</summary>
public class CommandsTests
{
    // A and B share their total evenly, so at leading order it decays at the rate eps*k/2.
    internal const string PreEquilibrium = """
        swap: A <-> B @ kf, kr fast
        B -> P @ k slow
        param kf = 1, kr = 1, k = 1
        init A = 1
        eps = 0.01
        """;

    private const string Unmarked = "A <-> B @ 1000, 1000\nB -> P @ 1\ninit A = 1";

    private static readonly ReactionNetwork Network = ReactionNetwork.Parse(PreEquilibrium, "Network.crn");

    public static TheoryData<string> Commands =>
        ["check", "simulate", "compare", "suggest", "split", "reduce", "convert"];

    [Fact]
    public void CheckGivesTheEquationsAndTheTotals()
    {
        var check = Network.Check();

        Assert.Equal(["swap", "R2"], Network.Reactions);
        Assert.Equal("eps*k*B", check.Equations["P"]);
        Assert.Equal("A + B + P", Assert.Single(check.ConservationLaws).Value);
    }

    [Fact]
    public void AChangeGivesANewNetworkAndLeavesTheOld()
    {
        var decay = ReactionNetwork.Parse("H+ -> 0 @ k-1\nparam k-1 = 1\ninit H+ = 1");
        var changed = decay.Change(
            new()
            {
                Values = new Dictionary<string, double> { ["k-1"] = 2e-3 },
                Set = ["[H+]=1/4"],
            }
        );
        var options = new SimulateOptions { Until = 1, Steps = 1 };

        Assert.Equal(Math.Exp(-2e-3) / 4, changed.Simulate(options)["H+"][1], 1e-7);
        Assert.Equal(Math.Exp(-1), decay.Simulate(options)["H+"][1], 1e-6);
        Assert.Contains("negative", Assert.Single(decay.Change(new() { Set = ["k-1=-1"] }).Notices).Message);
        Assert.Throws<InputException>(() => decay.Change(new() { Fast = ["R7"] }));
    }

    [Fact]
    public void AReducedRunFollowsTheSlowFlow()
    {
        var network = Network.Change(new() { Values = new Dictionary<string, double> { ["eps"] = 1e-4 } });

        var run = network.Simulate(
            new()
            {
                Until = 4e4,
                Steps = 2,
                Columns = ["P"],
                Reduced = new() { Order = 1 },
            }
        );

        Assert.Equal([0, 2e4, 4e4], run.Times);
        Assert.Equal([0, 1 - Math.Exp(-1), 1 - Math.Exp(-2)], run["P"], (one, other) => Math.Abs(one - other) < 1e-3);
        Assert.InRange(run.ChangeOver!.Value, 0, 2e3);
        Assert.Null(run.Failure);
    }

    [Fact]
    public void ARunThatBlowsUpKeepsItsRows()
    {
        // x = 1/(1 - t).
        var run = ReactionNetwork.Parse("x' = x^2\ninit x = 1").Simulate(new() { Until = 3, Steps = 4 });

        Assert.Equal([1, 4], run["x"], (one, other) => Math.Abs(one - other) < 1e-5);
        Assert.IsType<LimitException>(run.Failure);
    }

    [Fact]
    public void TheErrorOfEachOrderFallsByThatPowerOfEps()
    {
        var comparison = Network.Compare(
            new()
            {
                Until = 400,
                Reduced = new() { Order = 2 },
            }
        );

        Assert.Equal(0.01, comparison.Eps[0]);
        Assert.All(
            comparison.Orders,
            order => Assert.InRange(order.Slope!.Value, order.Order - 0.1, order.Order + 1.1)
        );
        Assert.Equal((2, 2), (comparison.Orders.Count, comparison.BestOrder));
    }

    [Fact]
    public void ASuggestedSplitCanBeAnalysed()
    {
        var network = ReactionNetwork.Parse(Unmarked);

        var found = network.Suggest(new() { Until = 5 });

        Assert.Equal((2, 1), (found.Dimension, found.Splits[0].Dimension));
        Assert.InRange(found.Splits[0].Error!.Value, 0, 0.05);
        Assert.Equal(AnalysisVerdict.NoSmallParameter, network.Analyse().Verdict);
        Assert.Equal(AnalysisVerdict.Reduced, found.Splits[0].Network.Analyse().Verdict);
        Assert.Equal(AnalysisVerdict.Reduced, network.WithBestSplit(new() { Until = 5 }).Analyse().Verdict);
        Assert.Throws<NoReductionException>(() =>
            ReactionNetwork.Parse("A -> B @ 1\ninit A = 1").WithBestSplit(new() { Until = 5 })
        );
    }

    [Fact]
    public void ASymbolicSearchRunsNothing()
    {
        var found = ReactionNetwork.Parse("A <-> B @ kf, kr\nB -> P @ k").Suggest();

        Assert.Null(found.Until);
        Assert.Contains(found.Splits, split => split.Fast.SequenceEqual(["R1"]));
        Assert.All(found.Splits, split => Assert.Null(split.Error));
    }

    [Fact]
    public void AReducedModelReadsBackAndRuns()
    {
        var reduced = ReactionNetwork
            .Parse(Unmarked)
            .Reduce(
                new()
                {
                    Format = ModelFormat.Sbml,
                    Until = 5,
                    Auto = true,
                }
            );

        var run = ReactionNetwork.Parse(reduced.Text).Simulate(new() { Until = 2, Steps = 1 });

        Assert.Single(reduced.Variables);
        Assert.InRange(reduced.Error!.Value, 0, 0.05);
        Assert.Equal(1 - Math.Exp(-1), run["P"][1], 0.01);
    }

    [Theory]
    [InlineData(ModelFormat.Crn)]
    [InlineData(ModelFormat.Sbml)]
    public void AConvertedModelHasTheSameEquations(ModelFormat format)
    {
        using var file = new MemoryStream(Encoding.UTF8.GetBytes(Network.Convert(format)));

        Assert.Equal(Network.Check().Equations, ReactionNetwork.Read(file, "model").Check().Equations);
    }

    [Fact]
    public void TheManualsExampleRuns()
    {
        var network = ReactionNetwork
            .Parse(ExampleLibrary.Find("briggs-haldane")!.Text)
            .Change(new() { Set = ["S=5"] });
        var law = network.FindRateLaw(new() { Of = "P" }).Rates["P"];
        var run = network.Simulate(new() { Until = 500, Reduced = new() { Order = 2 } });
        var product = run["P"][^1];
        var page = network.Compare(new() { Until = 500 }).Report.ToString(ReportFormat.Html);
        var code = network.Reduce(new() { Format = ModelFormat.Python, Until = 500 }).Text;

        Assert.Equal(network.Simulate(new() { Until = 500 })["P"][^1], product, 1e-3);
        Assert.Equal("k2*E_total*S/(Km + S)", law);
        Assert.Contains("<html", page);
        Assert.Contains("def rates", code);
        var shown = Repository.Read("docs/library.md").Split("```csharp")[1].Split("```")[0];
        var source = Repository.Read("tests/CrnTimescales.Tests/Api/CommandsTests.cs");
        Assert.Contains(string.Concat(shown.Split()), string.Concat(source.Split()));
    }

    [Fact]
    public void ARefusalSaysWhy()
    {
        Assert.IsType<NoReductionException>(ReactionNetwork.Parse(Unmarked).Analyse().Failure);
        Assert.Null(Network.Analyse().Failure);
    }

    [Fact]
    public void PicturesAreDrawnOnlyOnRequest()
    {
        var analysis = Network.Analyse();

        Assert.Empty(analysis.CreateReport().Pictures);
        Assert.Contains(
            analysis.CreateReport(new() { Pictures = true }).Pictures,
            picture => picture.Name == "time-course"
        );
        Assert.True(
            analysis.CreateReport(new() { Pictures = true }, new CancellationToken(canceled: true)).WasCancelled
        );
    }

    [Fact]
    public void NoticesAndProgressArriveWhileTheWorkGoesOn()
    {
        var (stages, notices) = (new Receiver<string>(), new Receiver<Notice>());
        var network = ReactionNetwork.Parse(Unmarked + "\nP + M -> Q + M @ 1");

        var found = network.Suggest(
            new()
            {
                Until = 5,
                Progress = stages,
                Notices = notices,
            }
        );

        Assert.NotEmpty(stages);
        Assert.Equal(found.Notices, notices);
        Assert.Matches(@"\bM\b", Assert.Single(notices).Message);
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void EachCommandCanBeCancelled(string command) =>
        Assert.Throws<OperationCanceledException>(() => Call(command, new CancellationToken(canceled: true)));

    [Theory]
    [MemberData(nameof(Commands))]
    [InlineData("analyse")]
    public void AResultHoldsNoToken(string command)
    {
        var (result, source) = CallWithOwnToken(command);

        GC.Collect();

        Assert.False(source.IsAlive);
        GC.KeepAlive(result);
    }

    [Fact]
    public void OptionsOutOfRangeAreRefusedAtOnce() =>
        Assert.All(
            new Func<object>[]
            {
                () => Network.Simulate(new() { Until = double.NaN }),
                () => Network.Simulate(new() { Until = 1, Steps = 0 }),
                () =>
                    Network.Compare(
                        new()
                        {
                            Until = 1,
                            Reduced = new() { Order = 13 },
                        }
                    ),
                () => Network.Suggest(new() { Until = 1, Tolerance = 0 }),
                () => Network.WithBestSplit(new()),
                () => Network.Reduce(new() { Auto = true }),
                () => Network.Check(new() { MaxTerms = 0 }),
                () => Network.Convert((ModelFormat)99),
            },
            call => Assert.Throws<ArgumentOutOfRangeException>(call)
        );

    [Fact]
    public void TheToolSeesNoInternalMember() =>
        Assert.DoesNotContain(
            typeof(ReactionNetwork).Assembly.GetCustomAttributes(false).OfType<InternalsVisibleToAttribute>(),
            friend => friend.AssemblyName == "crn"
        );

    [Fact]
    public void AReportIsWhatTheToolWrites() =>
        Assert.Equal(
            Crn.Pipe(PreEquilibrium, "compare", "-", "--until", "400", "--format", "json").Output,
            Network.Compare(new() { Until = 400 }).Report.ToString(ReportFormat.Json)
        );

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (object Result, WeakReference Source) CallWithOwnToken(string command)
    {
        using var source = new CancellationTokenSource();
        return (Call(command, source.Token), new(source));
    }

    private static object Call(string command, CancellationToken cancellation) =>
        command switch
        {
            "check" => Network.Check(null, cancellation),
            "analyse" => Network.Analyse(null, cancellation),
            "simulate" => Network.Simulate(new() { Until = 1 }, cancellation),
            "compare" => Network.Compare(
                new()
                {
                    Until = 400,
                    Reduced = new() { Order = 1 },
                },
                cancellation
            ),
            "suggest" => Network.Suggest(new() { Until = 400 }, cancellation),
            "split" => Network.WithBestSplit(new() { Until = 400 }, cancellation),
            "reduce" => Network.Reduce(null, cancellation),
            _ => Network.Convert(ModelFormat.Crn, cancellation),
        };

    private sealed class Receiver<T> : List<T>, IProgress<T>
    {
        public void Report(T value) => Add(value);
    }
}
