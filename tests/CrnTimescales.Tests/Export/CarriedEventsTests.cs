using CrnTimescales.Export;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Tests.Export.Code;
using CrnTimescales.Tests.Numerics;
using static CrnTimescales.Tests.Numerics.DosedModels;

namespace CrnTimescales.Tests.Export;

public class CarriedEventsTests
{
    // Priorities, a cancelled event, a cascade, a repeated dose, and a manifold that is solved for in numbers.
    private const string Rules = """
        x' = eps*(1 - x*y)
        y' = x*exp(-a*x*y) - y
        z' = -eps*z
        kick: every 150 from 101: x += 1
        cut: when z < 0.5, delay 7, values from trigger: a = z/2
        at 205, priority 1: z = 2*z
        at 205, priority 2: z = z + 1
        when z > 2: z = z + 0.5
        when z > 2.6, delay 40, if still true: z = 100
        param a = 0.5
        init x = 4, y = 1, z = 1
        eps = 0.01
        """;

    private static SimulationResult RunOf(ReductionResult written, double until, IEnumerable<string> names) =>
        ReactionNetwork
            .Parse(written.Text)
            .Simulate(
                new()
                {
                    Until = until,
                    Steps = Dosed.Steps,
                    Columns = [.. names],
                }
            );

    [Theory]
    [InlineData(nameof(Binding), 1, ModelFormat.Crn)]
    [InlineData(nameof(Binding), 2, ModelFormat.Sbml)]
    [InlineData(nameof(Bolus), 2, ModelFormat.Crn)]
    [InlineData(nameof(Step), 2, ModelFormat.Sbml)]
    public void TheWrittenModelsErrorFallsAsItsOrderSays(string name, int order, ModelFormat format)
    {
        var model = Named(name);
        double Error(double eps)
        {
            // At order 2, only a start from which a product lags below 0 has an error of that order.
            var written = model
                .At(eps)
                .Reduce(
                    new()
                    {
                        Order = order,
                        Until = 4 / eps,
                        Format = format,
                        Tolerance = order == 1 || name is not ("Step" or "Bolus") ? 0.2 : eps / 40,
                    }
                );
            return model.Error(eps, RunOf(written, 4 / eps, model.Names));
        }

        Assert.InRange(Math.Log2(Error(0.01) / Error(0.005)), order - 0.25, order + 0.25);
    }

    [Fact]
    public void TheStatedErrorIsThatOfTheFileAcrossItsEvents()
    {
        var written = Binding.At(0.01).Reduce(new() { Order = 1, Until = 400 });
        var measured = Binding.Error(0.01, RunOf(written, 400, Binding.Names));

        Assert.InRange(written.Error!.Value, measured, 3 * measured);
    }

    [Fact]
    public void AModelThatHasNothingUntilItsDoseIsMeasured()
    {
        var full = CrnReader.Parse("A <-> B @ 1, 2 fast\nB -> 0 @ 1 slow\nat 41: A += 1\neps = 0.01");
        var export = Exports.Export(full, until: 400);

        Assert.True(export.IsMeasured);
        Assert.InRange(Exports.Error(full, export.Network, 400), 0, 1e-4);
    }

    [Fact]
    public void ADoseStaysAParameter()
    {
        var written = ReactionNetwork.Parse(Binding.At(0.01).Reduce().Text);
        var changes = new NetworkChanges { Set = ["Dose=7"] };
        double Last(ReactionNetwork network) =>
            network.Change(changes).Simulate(new() { Until = 350, Columns = ["L"] })["L"][^1];

        Assert.Equal(1, Last(written) / Last(Binding.At(0.01)), 1e-3);
    }

    [Fact]
    public void ValuesFromBeforeADelayAreKept()
    {
        var full = CrnReader.Parse(Harvest);
        var export = Exports.Export(full, until: 400);

        Assert.Null(export.Start!.Timing!.Mismatch);
        Assert.InRange(Exports.Error(full, CrnReader.Parse(export.Write(ExportFormat.Crn)), 400), 0, 1e-3);
    }

    [Fact]
    public void EventsAtOneTimeGiveTheStateNoTimeToRelax()
    {
        var full = CrnReader.Parse(Binding.Text + "\nat 52: L += 3\nat 52: R = 0\neps = 0.01");

        Assert.InRange(Exports.Error(full, Exports.Export(full, until: 90).Network, 90), 0, 1e-3);
    }

    [Fact]
    public void ATriggerThatOnlyALayerPassesIsReported()
    {
        var network = ReactionNetwork.Parse(
            Binding.Text + "\nseen: when L < 1.8 and L > 1.7: n += 1\nparam n = 0\neps = 0.01"
        );

        Assert.Throws<NoReductionException>(() => network.Reduce(new() { Until = 200 }));
        Assert.Contains(
            network.Reduce(new() { Until = 200, Tolerance = 2 }).Notices,
            notice => notice.Message.Contains("seen is executed once in the full model", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void AJumpWithNoWayBackIsRefusedByName()
    {
        var network = ReactionNetwork.Parse(
            "A <-> B @ 1, 2 fast\nB <-> C @ 1, 1 slow\nC -> 0 @ rate eps^2*C\ninit A = 1\ndose: at 500: A += 1\neps = 0.01"
        );
        var refusal = Assert.Throws<NoReductionException>(() => network.Reduce(new() { Level = 2 }));

        Assert.Contains("the event dose takes the state off", refusal.Message, StringComparison.Ordinal);
    }

    [FactIn(ExportFormat.Python)]
    public void PythonRuns() => Runs(ExportFormat.Python, Rules);

    [FactIn(ExportFormat.C)]
    public void CRuns() => Runs(ExportFormat.C, Rules, Harvest);

    [FactIn(ExportFormat.Julia)]
    [Trait("Needs", "Interpreter")]
    public void JuliaRuns() => Runs(ExportFormat.Julia, Rules, Harvest);

    [FactIn(ExportFormat.Matlab)]
    [Trait("Needs", "Interpreter")]
    public void OctaveRuns() => Runs(ExportFormat.Matlab, Rules, Harvest);

    private static void Runs(ExportFormat format, params string[] texts)
    {
        foreach (var full in texts.Select(text => CrnReader.Parse(text)))
        {
            var (_, rows) = Programs.Run(Exports.Export(full, until: 400, isCode: true), format, 400);

            Assert.InRange(Exports.Error(full, rows, 400), 0, 5e-3);
        }
    }
}
