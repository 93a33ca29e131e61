using System.Text.Json;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Api;

/// <summary>Models for some targets, read back and run against the whole one at values that no search has seen.</summary>
public class TargetsTests
{
    private const string Buffered = """
        0 -> Ca @ 1
        Ca -> 0 @ 1
        Ca + B <-> CaB @ 1, 0.5
        Ca -> Ca + G @ kg
        param kg = 2
        init B = 0.002, G = 1
        """;

    private const string Dosed = """
        0 -> Y @ 1
        Y + ATP -> ADP @ 0.0005
        D -> 0 @ 0.2
        Y + D -> D @ 1
        wake: at 20: D += Dose
        param Dose = 0
        init ATP = 1000
        """;

    private const string Enzyme = """
        bind: E + S <-> C @ 100, 100
        C -> E + P @ 10
        P -> Q @ 0.1
        leak: S -> W @ 0.0001
        W -> S @ 0.001
        Q -> Q + G @ 1
        init E = 0.01, S = 1
        """;

    [Fact]
    public void ABufferStaysOnlyIfTheRangesReachWhereItMatters()
    {
        var network = ReactionNetwork.Parse(Buffered);
        var alone = network.Reduce(
            new()
            {
                Auto = true,
                Until = 10,
                Targets = ["Ca"],
            }
        );
        var wide = network.Reduce(
            new()
            {
                Auto = true,
                Until = 10,
                Targets = ["Ca"],
                Vary = ["B=0.001..3"],
            }
        );

        Assert.Equal(["Ca"], alone.Variables);

        // Without the buffer, Ca is 1 - exp(-t).
        Assert.Equal(
            1 - Math.Exp(-10),
            ReactionNetwork.Parse(alone.Text).Simulate(new() { Until = 10 })["Ca"][^1],
            0.01
        );
        Assert.InRange(ErrorOf(alone, network, "Ca", 10), 0.9 * alone.Error!.Value, 1.1 * alone.Error.Value);
        Assert.InRange(ErrorOf(alone, network, "Ca", 10, "B=2.7"), 0.1, 1);
        Assert.InRange(ErrorOf(wide, network, "Ca", 10, "B=2.7"), 0, wide.Error!.Value + 1e-5);
    }

    [Fact]
    public void WhatWentHasNoColumnAndNoParameterUnlessItIsVaried()
    {
        var network = ReactionNetwork.Parse(Buffered);
        ReactionNetwork Reduced(params string[] vary) =>
            ReactionNetwork.Parse(
                network
                    .Reduce(
                        new()
                        {
                            Auto = true,
                            Until = 10,
                            Targets = ["Ca"],
                            Vary = vary,
                        }
                    )
                    .Text
            );

        Assert.Equal(["Ca_0"], Reduced().Parameters);
        Assert.Equal(["Ca"], Reduced("G=1..2").Simulate(new() { Until = 1 }).Columns);
        Assert.Equal(["Ca_0", "G_0", "kg"], Reduced("G=1..2", "kg=1..3").Parameters.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void ADoseKeepsTheBranchThatItWakesAndAPlentifulSpeciesIsHeld()
    {
        var network = ReactionNetwork.Parse(Dosed);
        var dormant = network.Reduce(
            new()
            {
                Auto = true,
                Until = 40,
                Targets = ["Y"],
            }
        );
        var woken = network.Reduce(
            new()
            {
                Auto = true,
                Until = 40,
                Targets = ["Y"],
                Vary = ["Dose=0..5", "ATP=900..2000"],
            }
        );

        Assert.Equal(["Y"], dormant.Variables);
        Assert.Contains(new("wake", DroppedKind.Event, DropReason.CutOff), dormant.Dropped);
        Assert.Equal(["Y", "D"], woken.Variables);
        Assert.Contains(new("ATP", DroppedKind.Species, DropReason.Held), woken.Dropped);
        Assert.Contains(new("ADP", DroppedKind.Species, DropReason.Unreachable), woken.Dropped);
        Assert.InRange(ErrorOf(woken, network, "Y", 40, "Dose=3.3", "ATP=1234"), 0, 0.05);
    }

    [Fact]
    public void TheErrorOfADeclaredSplitIsAgainstTheWholeModel()
    {
        var network = ReactionNetwork
            .Parse(Enzyme.Replace("0.0001", "0.003", StringComparison.Ordinal))
            .Change(new() { Fast = ["C:S"] });
        var reduced = network.Reduce(
            new()
            {
                Until = 40,
                Targets = ["P"],
                Drop = ["W"],
            }
        );
        var compared = network.Compare(
            new()
            {
                Until = 40,
                Reduced = new()
                {
                    Order = 2,
                    Targets = ["P"],
                    Drop = ["W"],
                },
            }
        );
        var error = ErrorOf(reduced, network, "P", 40);

        Assert.InRange(error, 0.01, 0.05);
        Assert.Equal(error, reduced.Error!.Value, 0.1 * error);
        Assert.Equal(error, compared.Orders[1].Errors[0], 0.1 * error);
        Assert.Contains("(proved)", reduced.Text, StringComparison.Ordinal);
        Assert.Contains("Dropped on request (measured)", reduced.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void EachRowOfTheTradeCanBeAskedForAndHasItsError()
    {
        var network = ReactionNetwork.Parse(Enzyme);
        var found = network.Suggest(new() { Until = 40, Targets = ["P"] });
        using var json = JsonDocument.Parse(found.Report.ToString(ReportFormat.Json));

        Assert.Equal(2, found.Sizes.Single(model => model.IsChosen).Equations);
        Assert.Equal(found.Sizes.Select(model => model.Error).Order(), found.Sizes.Select(model => model.Error));
        Assert.Equal(found.Sizes.Count, json.RootElement.GetProperty("sizes").GetArrayLength());
        Assert.Contains("<svg", found.Report.ToString(ReportFormat.Html), StringComparison.Ordinal);
        foreach (var model in found.Sizes)
        {
            var words = model
                .Options.Split(' ')
                .Select(word => word.Trim('\''))
                .Chunk(2)
                .ToLookup(pair => pair[0], pair => pair[1]);
            var choice = new ReducedRunChoice
            {
                Order = model.Order,
                Targets = ["P"],
                Drop = [.. words["--drop"]],
                Hold = [.. words["--hold"]],
                ChangeOver = 2,
            };
            var run = network
                .Change(new() { Fast = [.. words["--fast"]] })
                .Simulate(new() { Until = 40, Reduced = choice });
            Assert.Equal(
                model.Error,
                Deviation(run["P"], network.Simulate(new() { Until = 40 })["P"]),
                1e-5 + (0.1 * model.Error)
            );
        }
    }

    [Fact]
    public void AFormulaMayBeTheTargetUnderItsDisplayName()
    {
        var network = ReactionNetwork.Parse(Enzyme + "\nlet flux = 10*C\nname flux \"rate of turnover\"");
        var reduced = network.Reduce(
            new()
            {
                Auto = true,
                Until = 40,
                Targets = ["rate of turnover"],
            }
        );

        Assert.Single(reduced.Variables);
        Assert.InRange(ErrorOf(reduced, network, "flux", 40), 0, 0.05);
    }

    [Theory]
    [InlineData("Cb", "", "", "no species, and no formula")]
    [InlineData("kg", "", "", "is a constant")]
    [InlineData("R1", "", "", "is a reaction")]
    [InlineData("B_total", "", "", "conserved total")]
    [InlineData("", "B", "", "no target is named")]
    [InlineData("Ca", "Ca", "", "must stay")]
    [InlineData("Ca", "kg", "", "after --drop is no reaction")]
    [InlineData("Ca", "", "R1", "after --hold is no species")]
    [InlineData("Ca", "B", "B", "both dropped and held")]
    public void AWrongNameIsRefusedWithItsCause(string target, string drop, string hold, string cause)
    {
        var options = new ReduceOptions
        {
            Targets = [target],
            Drop = [drop],
            Hold = [hold],
        };

        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => ReactionNetwork.Parse(Buffered).Reduce(options)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("A -> B @ 1\nB -> 0 @ 1.5\ninit A = 1", "", "nothing was found that the targets do not need")]
    [InlineData("A -> B @ 1\nB -> 0 @ 1.5\ninit A = 1", "A", "misses the tolerance")]
    [InlineData("A + B -> B @ 1\ninit A = 1, B = 1", "", "no reaction or equation changes B")]
    public void WhatIsNoReductionIsRefused(string text, string hold, string cause)
    {
        var options = new ReduceOptions
        {
            Auto = true,
            Until = 5,
            Targets = ["B"],
            Hold = hold == "" ? [] : [hold],
        };

        Assert.Contains(
            cause,
            Assert.Throws<NoReductionException>(() => ReactionNetwork.Parse(text).Reduce(options)).Message,
            StringComparison.Ordinal
        );
    }

    private static double ErrorOf(
        ReductionResult reduced,
        ReactionNetwork whole,
        string target,
        double until,
        params string[] values
    )
    {
        var (run, read) = (
            new SimulateOptions { Until = until, Columns = [target] },
            ReactionNetwork.Parse(reduced.Text)
        );
        var own = values
            .Select(value =>
                whole.Species.Contains(value.Split('=')[0])
                    ? value.Replace("=", "_0=", StringComparison.Ordinal)
                    : value
            )
            .Where(value => read.Parameters.Contains(value.Split('=')[0]));
        return Deviation(
            read.Change(new() { Set = [.. own] }).Simulate(run)[target],
            whole.Change(new() { Set = values }).Simulate(run)[target]
        );
    }

    private static double Deviation(IReadOnlyList<double> got, IReadOnlyList<double> right) =>
        got.Zip(right, (a, b) => Math.Abs(a - b)).Skip(5).Max() / right.Where((_, k) => k % 5 == 0).Max();
}
