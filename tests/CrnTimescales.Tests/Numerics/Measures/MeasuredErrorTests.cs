using System.Text.Json;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Numerics.Measures;

/// <summary>The verdict on a split, where the eigenvalues alone would approve of it.</summary>
public class MeasuredErrorTests
{
    /// <summary>
    /// Binding is tight, so the enzyme holds as much substrate as there is enzyme, which the leading order leaves out.
    /// </summary>
    [Theory]
    [InlineData("0.01", "agrees")]
    [InlineData("0.15", "narrow")]
    [InlineData("0.4", "disagrees")]
    public void ASmallTotalMustBeSmallInTheNumbers(string enzyme, string verdict)
    {
        var numbers = Numbers($"small E, C; E + S <-> C <-> E + P @ 1e4, 1, 3, 1e4; init S = 1, E = {enzyme}");
        Assert.Equal(verdict, numbers.GetProperty("split").GetString());
        Assert.True(numbers.GetProperty("timescales")[1].GetProperty("gap").GetDouble() > 100);
        var share = numbers.GetProperty("errors")[0].GetProperty("smallShare").GetDouble();
        Assert.Equal(JsonSerializer.Deserialize<double>(enzyme), share, 1e-3);
    }

    /// <summary>With a buffer, A decays at k/(1 + K), where the leading order has k.</summary>
    [Theory]
    [InlineData("1", "agrees")]
    [InlineData("200", "disagrees")]
    public void AnErrorThatNoTotalShowsIsMeasured(string binding, string verdict) =>
        Assert.Equal(
            verdict,
            Numbers($"small B; A <-> B @ {binding} slow, 1 fast; A -> 0 @ 1 slow; eps = 0.005; init A = 1")
                .GetProperty("split")
                .GetString()
        );

    [Fact]
    public void ABranchThatTheRunNeverNearsDoesNotAgree()
    {
        const string Titration =
            "A + B -> 0 @ 1 fast; A -> 0 @ 1 slow; B -> 0 @ 1 slow; eps = 0.001; init A = 2, B = 1";
        string? Verdict(string branch) => Numbers(Titration, "--branch", branch).GetProperty("split").GetString();
        Assert.Equal(["agrees", "disagrees"], new[] { Verdict("1"), Verdict("2") }.Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("2A", 1)]
    [InlineData("0", 0)]
    public void AModeThatGrowsIsCalledSo(string products, int growing)
    {
        var lines = $"F -> A @ 1 fast; A -> {products} @ 3 slow; eps = 0.001; init F = 1";
        Assert.Equal(growing, Numbers(lines).GetProperty("timescales")[1].GetProperty("growing").GetInt32());
        var report = Crn.Pipe(lines.Replace(';', '\n'), "analyse", "-").Output;
        Assert.Equal(growing > 0, report.Contains("grows, at the rate 0.003", StringComparison.Ordinal));
    }

    private static JsonElement Numbers(string lines, params string[] options) =>
        JsonSerializer
            .Deserialize<JsonElement>(
                Crn.Pipe(lines.Replace(';', '\n'), ["analyse", "-", "--format", "json", .. options]).Output
            )
            .GetProperty("numericTimescales");
}
