using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace CrnTimescales.Tests.Cli;

/// <summary>What <c>compare</c> says is what it measured, and a split that <c>--auto</c> chose can be run.</summary>
public partial class CompareTests
{
    // B is exp(-t)/(k - 1) after its layer, and order N misses a share k^-N of that.
    private const string Lagging = "A -> A + B @ 1\nA -> 0 @ 1\nB -> 0 @ 16\ninit A = 1, B = 1/15";

    [Fact]
    public void TheErrorsAreThoseOfTheSeries()
    {
        using var json = JsonDocument.Parse(
            Crn.Pipe(Lagging, "compare", "-", "--fast", "B", "--until", "2", "--format", "json").Output
        );

        Assert.Equal(
            [Math.Exp(-0.1) / 16, Math.Exp(-0.1) / 256, Math.Exp(-0.1) / 4096],
            json.RootElement.GetProperty("orders")
                .EnumerateArray()
                .Select(order => order.GetProperty("errors")[0].GetProperty("error").GetDouble()),
            (a, b) => Math.Abs(a - b) < 1e-7
        );
    }

    [Fact]
    public void TheSearchHoldsToTheOrderThatWillBeRun()
    {
        var (first, third) = (Run("1"), Run("3"));

        Assert.Equal((0, 0), (first.Code, third.Code));
        Assert.Contains("% at order 1", first.Error, StringComparison.Ordinal);
        Assert.Equal(
            100 * Math.Exp(-0.1) / 4096,
            double.Parse(Stated().Match(third.Error).Groups[1].Value, CultureInfo.InvariantCulture),
            0.001
        );

        static ToolResult Run(string order) =>
            Crn.Pipe(Lagging, "simulate", "-", "--auto", "--reduced", "--until", "2", "--order", order);
    }

    [Fact]
    public void RoundingErrorsThatDefeatTheTightToleranceDoNotEndAComparison()
    {
        const string Noisy = "x' = (1e8 - x) - 1e8\ny' = 100*(x - y)\ninit x = 1, y = 1";
        var outcome = Crn.Pipe(Noisy, "compare", "-", "--auto", "--until", "2");

        Assert.Equal(0, outcome.Code);
        Assert.Contains("the best order to stop at is", outcome.Output, StringComparison.Ordinal);
    }

    /// <summary>The series of y' = eps·y² fails before the end at some orders, and not at others.</summary>
    [Fact]
    public void AnOrderThatLastsIsMeasuredToTheEnd()
    {
        const string Steep = "x' = y^2 - x\ny' = eps*x\ninit y = 1, x = 1\neps = 0.01";
        var handsOver = Enumerable
            .Range(1, 3)
            .Select(order =>
                Crn.Pipe(Steep, "simulate", "-", "--reduced", "--until", "97.5", "--order", $"{order}")
                    .Error.Contains("hands over", StringComparison.Ordinal)
            )
            .ToList();
        using var json = JsonDocument.Parse(
            Crn.Pipe(Steep, "compare", "-", "--until", "97.5", "--format", "json").Output
        );

        Assert.Equal(2, handsOver.Distinct().Count());
        Assert.Equal(97.5, json.RootElement.GetProperty("until").GetDouble());
        Assert.Equal(JsonValueKind.Null, json.RootElement.GetProperty("validUntil").ValueKind);
    }

    [Fact]
    public void AFailureOfTheFullModelIsNotBlamedOnAnOrder()
    {
        // At a smaller eps the run is longer, and z blows up within it.
        var outcome = Crn.Pipe(
            "x' = -eps*x\ny' = x - y\nz' = eps*z^2*time/1e3\ninit x = 1, z = 1\neps = 0.01",
            "compare",
            "-",
            "--until",
            "200"
        );

        Assert.Matches(@"in\s+the\s+full\s+model,\s+at\s+time", outcome.Output);
    }

    [GeneratedRegex(@"error of ([\d.]+)% at order 3")]
    private static partial Regex Stated();
}
