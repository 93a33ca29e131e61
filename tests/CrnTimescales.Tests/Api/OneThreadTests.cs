namespace CrnTimescales.Tests.Api;

/// <summary>The switch holds for the whole process, so no other test may run meanwhile.</summary>
[CollectionDefinition(nameof(OneThreadTests), DisableParallelization = true)]
[Collection(nameof(OneThreadTests))]
public sealed class OneThreadTests : IProgress<string>, IDisposable
{
    private const string Switch = "CrnTimescales.SingleThreaded";

    private readonly HashSet<int> threads = [];

    public void Dispose() => AppContext.SetSwitch(Switch, false);

    void IProgress<string>.Report(string value) => threads.Add(Environment.CurrentManagedThreadId);

    [Fact]
    public void AllWorkCanStayOnTheCallersThread()
    {
        var parabola = ReactionNetwork.Parse(ExampleLibrary.Find("parabola")!.Text);
        var withThreads = parabola.Analyse(new() { Order = 30 }).ToJson();
        AppContext.SetSwitch(Switch, true);
        var network = ReactionNetwork.Parse(CommandsTests.PreEquilibrium);

        Assert.Equal(withThreads, parabola.Analyse(new() { Order = 30, Progress = this }).ToJson());
        Assert.NotEmpty(network.Suggest(new() { Until = 400, Progress = this }).Splits);
        Assert.Single(network.Reduce(new() { Until = 400, Progress = this }).Variables);
        Assert.Equal(1, CrnTimescales.Algebra.Kernels.Cores.For(8));
        Assert.Equal([Environment.CurrentManagedThreadId], threads);
    }

    [Fact]
    public void TheSameModelIsWrittenForRangesOnOneThread()
    {
        var network = ReactionNetwork.Parse(ExampleLibrary.Find("briggs-haldane")!.Text);
        string Written() =>
            network
                .Reduce(
                    new()
                    {
                        Auto = true,
                        Until = 100,
                        Vary = ["S=0.5..5", "E=0.001..0.1"],
                    }
                )
                .Text;
        var withThreads = Written();
        AppContext.SetSwitch(Switch, true);

        Assert.Equal(withThreads, Written());
    }

    [Fact]
    public void SearchesFindTheSameOnOneThread()
    {
        var network = ReactionNetwork.Parse(ExampleLibrary.Find("briggs-haldane")!.Text);
        string Searches() =>
            network.FindRegimes(new() { Progress = this }).Report.ToString(ReportFormat.Json)
            + network.Suggest(new() { Symbolic = true, Progress = this }).Report.ToString(ReportFormat.Json);
        var withThreads = Searches();
        threads.Clear();
        AppContext.SetSwitch(Switch, true);

        Assert.Equal(withThreads, Searches());
        Assert.Equal([Environment.CurrentManagedThreadId], threads);
    }
}
