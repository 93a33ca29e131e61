using CrnTimescales.Language;
using CrnTimescales.Networks;

namespace CrnTimescales.Tests.Networks;

public class SymbolTableTests
{
    [Theory]
    [InlineData("H+ + NO(g) -> α @ k-1", "H_p NO_g alpha k_m1")]
    [InlineData("A <-> B @ k-1, k_m1", "A B k_m1_2 k_m1")]
    [InlineData("α -> alpha @ lambda", "alpha_2 alpha lambda")]
    [InlineData("\"eps\" -> \"time\" @ exp", "eps_2 time exp")]
    [InlineData("\"time\" -> \"2PG\" @ exp*exp(time)", "time_2 _2PG exp_2")]
    public void AnIdentifierIsItsOwnSymbolAndNoTwoNamesShareOne(string text, string expected)
    {
        var network = CrnReader.Parse(text);
        Assert.Equal(expected, string.Join(' ', network.Names().Select(new SymbolTable(network).Symbol)));
    }

    [Fact]
    public void AFreshNameAvoidsNamesSymbolsAndTotals()
    {
        var fresh = CrnReader.Parse("A -> B @ κ").FreshNames();
        Assert.Equal(
            ["kappa_2", "A_total_2", "u", "u_2"],
            [fresh.Take("kappa"), fresh.Take("A_total"), fresh.Take("u"), fresh.Take("u")]
        );
    }
}
