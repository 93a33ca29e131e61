using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Tests.Reduction;

/// <summary>Fast equations that hold functions, which vanish on the manifold or hold sums.</summary>
public class FunctionTests
{
    [Theory]
    [InlineData("sin(x - y)")]
    [InlineData("cos(x + y)")]
    [InlineData("tan(x - y)")]
    [InlineData("sin(x - y) + eps*y")]
    [InlineData("a*sin(x - 2*y) - sin(x - 2*y)^3")]
    [InlineData("sin(x) - sin(y)")]
    [InlineData("a - sin(y - x)")]
    [InlineData("sin(x*y)")]
    [InlineData("sin(exp(x) - y)")]
    [InlineData("tanh(x - y)")]
    [InlineData("sinh(x - y)")]
    [InlineData("arctan(x - y)")]
    [InlineData("exp(x - y) - 1")]
    [InlineData("log(1 + x - y)")]
    [InlineData("log(x/y) + x - y")]
    [InlineData("x - y + sin(x - y)")]
    [InlineData("sin(x - y) + arctan(x - y)")]
    [InlineData("sqrt(1 + x - y) - 1")]
    [InlineData("cos(x - y) - y")]
    [InlineData("sin(x - y)*exp(-y)")]
    public void TheSeriesPassTheirCheck(string rate)
    {
        var found = Given.Text($"x' = eps*(1 - x)\ny' = {rate}");
        Assert.NotEmpty(found.Report());
        Assert.Equal(Verdict.Reduced, found.Verdict);
        Assert.All(found.Levels, level => Assert.NotEqual(CheckMethod.None, level.Check));
    }

    [Theory]
    [InlineData("sin(x - y)^2")]
    [InlineData("1 - cos(x - y)")]
    [InlineData("2 - cos(x - y)")]
    public void ADoubleRootOrNoneGivesNoLevel(string rate) =>
        Assert.Empty(Given.Text($"x' = eps*(1 - x)\ny' = {rate}").Levels);

    [Fact]
    public void ALockedPhaseFollowsItsDriver()
    {
        var found = Given.Text("x' = eps*(1 - x)\ny' = sin(x - y)");
        found.AssertRate("y", "eps*(1 - x)");
        found.AssertEqual(found.Levels[0].Level.Stability.Conditions, "cos(x - y)");
    }
}
