using CrnTimescales.Export;

namespace CrnTimescales.Tests.Export.Code;

public class SafeguardsTests
{
    // T and L stay equal and die out, so each ratio is 1/2 and each product ends at 1/2. U and V are never there.
    private const string Ratios = """
        T -> 0 @ 1
        L -> 0 @ 1
        U -> 0 @ rate U*V/(U + V)
        V -> 0 @ rate V*V^n/(U^n + V^n)
        0 -> P @ rate T*(L/T)^n/(1 + (L/T)^n)
        0 -> Q @ rate T*L/(L + T)
        0 -> R @ rate T*(L/T)^4/(1 + (L/T)^4) + U^2/sqrt(V)
        param n = 2.5
        init T = 1, L = 1
        """;

    [FactIn(ExportFormat.Python)]
    public void RatiosOfSpeciesThatRunOutAreNumbersInPython() => RatiosAreNumbers(ExportFormat.Python);

    [FactIn(ExportFormat.C)]
    public void RatiosOfSpeciesThatRunOutAreNumbersInC() => RatiosAreNumbers(ExportFormat.C);

    [FactIn(ExportFormat.Julia)]
    [Trait("Needs", "Interpreter")]
    public void RatiosOfSpeciesThatRunOutAreNumbersInJulia() => RatiosAreNumbers(ExportFormat.Julia);

    [FactIn(ExportFormat.Matlab)]
    [Trait("Needs", "Interpreter")]
    public void RatiosOfSpeciesThatRunOutAreNumbersInMatlab() => RatiosAreNumbers(ExportFormat.Matlab);

    [Theory]
    [InlineData("S/(K + S)", false)]
    [InlineData("S/K", false)]
    [InlineData("S*S/(K*S + P)", true)]
    [InlineData("S/total", true)]
    public void OnlyADenominatorThatVanishesWithTheSpeciesIsGuarded(string law, bool isGuarded) =>
        Assert.Equal(
            isGuarded,
            ReactionNetwork
                .Parse($"S -> P @ rate {law}\nlet total = S + 2*P\nparam K = 1\ninit S = 1")
                .Convert(ModelFormat.Python)
                .Contains("divisor(", StringComparison.Ordinal)
        );

    private static void RatiosAreNumbers(ExportFormat format)
    {
        var (header, rows) = Programs.Run(ReactionNetwork.Parse(Ratios).Convert((ModelFormat)format), format, 2000);
        Assert.Equal("time,T,L,U,V,P,Q,R", header);
        Assert.All(rows[^1].Zip([0, 0, 0, 0, 0.5, 0.5, 0.5]), pair => Assert.Equal(pair.Second, pair.First, 1e-5));
    }
}
