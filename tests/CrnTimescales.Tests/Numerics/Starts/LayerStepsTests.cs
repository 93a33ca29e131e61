using System.Globalization;
using CrnTimescales.Export;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Export.Code;

namespace CrnTimescales.Tests.Numerics.Starts;

public class LayerStepsTests
{
    private const string Note = "fixed steps through the initial layer";

    // Z gains nothing at first order in Y. After the layer it is (Z_0 + 100·Y_0²/(2b - 1))·exp(-t).
    private const string Burst = "Y -> 0 @ b\n0 -> Z @ rate 100*Y^2\nZ -> 0 @ 1\nparam b = 200\ninit Y = 2, Z = 1\n";

    [FactIn(ExportFormat.Python)]
    public void TheStartHasWhatANonlinearLayerAddsAndFollowsTheParameters()
    {
        var run = Reduce(Burst, "python", "--auto", "--vary", "Y=0.5..3,b=150..400");
        Assert.Contains(Note, run.Output);

        (double Y, double B)[] points = [(0.5, 400), (1.7, 230), (3, 150)];
        var script = string.Concat(
            points.Select(at =>
                FormattableString.Invariant($"print(initial_state(parameters(Y_0={at.Y}, b={at.B}))[0])\n")
            )
        );
        var starts = Programs.Output(run.Output, ExportFormat.Python, "from model import *\n" + script);
        Assert.All(
            points.Zip(starts, (at, text) => (at.Y, at.B, Start: double.Parse(text, CultureInfo.InvariantCulture))),
            one => Assert.Equal(1, one.Start / (1 + (100 * one.Y * one.Y / ((2 * one.B) - 1))), 0.05)
        );
    }

    [FactIn(ExportFormat.C)]
    public void ADeclaredSplitWithConstraintsGetsItToo()
    {
        const string Network = "Y' = 200*(exp(-Y*Z/10) - Y)\nZ' = 3*Y^4 - Z\nW' = Z - W\ninit Y = 5, Z = 1\n";
        var run = Reduce(Network, "c", "--fast", "Y", "--vary", "Y=3..6");
        Assert.Contains(Note, run.Output);
        Assert.Contains("Solved for in numbers", run.Output);
        var table = Programs.Run(run.Output, ExportFormat.C, 5).Rows;
        Assert.InRange(Export.Exports.Error(ReactionNetwork.Parse(Network).Model, table, 5), 0, 0.05);
    }

    [Fact]
    public void AShorterStartIsTakenWhereOneServes()
    {
        var run = Reduce(Burst, "python", "--auto", "--vary", "Y=0.01..0.1");
        Assert.Equal(0, run.Code);
        Assert.DoesNotContain(Note, run.Output);
    }

    [Theory]
    [InlineData("crn", "")]
    [InlineData("python", "0 -> Z @ rate time/100")]
    [InlineData("python", "when Z < 0.2: Z += 1")]
    public void ItIsNotForFilesNorWhereTimeOrEventsAct(string format, string more) =>
        Assert.Equal(3, Reduce(Burst + more, format, "--fast", "Y", "--vary", "Y=0.5..3").Code);

    private static ToolResult Reduce(string network, string format, params string[] options) =>
        Crn.Pipe(network, ["reduce", "-", "--to", format, "--until", "5", .. options]);
}
