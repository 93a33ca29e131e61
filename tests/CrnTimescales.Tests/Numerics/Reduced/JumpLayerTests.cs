using static CrnTimescales.Tests.Numerics.DosedModels;

namespace CrnTimescales.Tests.Numerics.Reduced;

public class JumpLayerTests
{
    private static SimulationResult Reduced(ReactionNetwork network, double until, int order = 2) =>
        network.Simulate(
            new()
            {
                Until = until,
                Steps = Dosed.Steps,
                Reduced = new() { Order = order },
            }
        );

    [Theory]
    [InlineData(nameof(Binding), 1)]
    [InlineData(nameof(Binding), 2)]
    [InlineData(nameof(Bolus), 2)]
    [InlineData(nameof(Step), 2)]
    public void TheErrorAcrossJumpsFallsAsTheOrderSays(string name, int order)
    {
        var model = Named(name);
        double Error(double eps)
        {
            var run = Reduced(model.At(eps), 4 / eps, order);
            Assert.InRange(run.ReducedShare!.Value, 0.7, 1);
            return model.Error(eps, run);
        }

        Assert.InRange(Math.Log2(Error(0.02) / Error(0.01)), order - 0.25, order + 0.25);
    }

    [Fact]
    public void ATriggerThatOnlyALayerPassesFires()
    {
        // Just after the dose L is 2, and on the manifold it is below 1.3.
        var network = ReactionNetwork.Parse(
            Binding.Text + "\nseen: when L < 1.8 and L > 1.7: n += 1\nparam n = 0\neps = 0.01"
        );

        Assert.Equal(1, Reduced(network, 200)["n"][^1]);
    }

    [Fact]
    public void APendingEventOutlastsALayer()
    {
        var network = ReactionNetwork.Parse(
            Binding.Text + "\nwhen time > 90, delay 60, values from trigger: n = time\nparam n = 0\neps = 0.01"
        );
        var run = Reduced(network, 200);

        Assert.Equal(0, run["n"][59]);
        Assert.Equal(90, run["n"][61], 1e-6);
    }

    [Fact]
    public void EventsAndFoldsAreCrossedInOneRun()
    {
        var network = ReactionNetwork.Parse(
            "x' = -eps*y\ny' = x - y^3/3 + y\ninit y = 2\nevery 130 from 30, delay 20: x += 0.2\neps = 0.01"
        );
        var (run, full) = (Reduced(network, 200), network.Simulate(new() { Until = 200 }));

        Assert.Contains(run.HandOvers, one => one.IsFold);
        Assert.Equal(full["x"][^1], run["x"][^1], 0.01);
    }

    [Fact]
    public void ARunThatIsAllLayersIsNoReduction()
    {
        var network = ReactionNetwork.Parse(Binding.Text + "\nevery 1 from 20: L += 0.1\neps = 0.01");

        Assert.Contains("mostly the full model", Reduced(network, 60).Failure!.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AComparisonStretchesTheEventsWithTheRun()
    {
        var found = ReactionNetwork
            .Parse(Harvest)
            .Compare(
                new()
                {
                    Until = 400,
                    Reduced = new() { Order = 2 },
                }
            );

        Assert.All(found.Orders, one => Assert.InRange(one.Slope!.Value, one.Order - 0.25, one.Order + 0.25));
        Assert.InRange(
            Math.Abs(found.Orders[1].EventShift!.Value),
            1e-6,
            Math.Abs(found.Orders[0].EventShift!.Value) / 10
        );
        Assert.Contains("are left out", found.Report.ToString(ReportFormat.Markdown), StringComparison.Ordinal);
    }

    [Fact]
    public void ASplitIsFoundForAModelThatRestsUntilItsDose()
    {
        var network = ReactionNetwork.Parse("A <-> B @ 200, 100\nB -> C @ 1\nC -> 0 @ 0.5\ndose: at 3: A += 1");
        var found = network.Suggest(new() { Until = 10 });

        Assert.Equal((3, 2), (found.Dimension, found.Splits[0].Dimension));
        Assert.InRange(found.Splits[0].Error!.Value, 1e-9, 0.05);
    }
}
