using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Tests.Faults;

namespace CrnTimescales.Tests.Mechanisms;

/// <summary>The pre-equilibrium beside the steady state, against the textbook's laws.</summary>
public class PreEquilibriumTests
{
    private const string Enzyme = "intermediate C\nE + S <-> C @ a, b\nC -> E + P @ c\n";

    [Theory]
    [InlineData(Enzyme, "c*E_total*S/(b/a + S)", "a*c*E_total*S/(b + c + a*S)")]
    [InlineData("intermediate I\n2A <-> I @ a, b fast\nI + B -> P @ c slow", "c*a/b*A^2*B", "a*c*A^2*B/(b + c*B)")]
    [InlineData("intermediate I\nA -> I @ a\nI -> A @ b\nI -> P @ c", "c*a/b*A", "a*c*A/(b + c)")]
    [InlineData("intermediate I\nA <-> I @ a, b\nI <-> P @ c, d", "c*a/b*A - d*P", "(a*c*A - b*d*P)/(b + c)")]
    public void BothLawsAreTheTextbooks(string text, string atEquilibrium, string plain)
    {
        var (findings, random) = (Explained(text), new Random(5));
        var contrast = findings.Contrast!;
        for (var round = 0; round < 10; round++)
        {
            var point = "a b c d A B S P E_total"
                .Split(' ')
                .ToDictionary(name => name, _ => 0.2 + (3 * random.NextDouble()));
            double Of(object formula) => NaiveEvaluator.Evaluate(formula.ToString()!, point);
            findings.Definitions.ToList().ForEach(name => point[name.Name] = Of(name.Value));
            LawValuesTests.Close(Of(atEquilibrium), Of(contrast.AtEquilibrium!.Value!.Rate!), 1e-9);
            LawValuesTests.Close(Of(plain), Of(contrast.Plain.Value!.Rate!), 1e-9);
            LawValuesTests.Close(
                Of(atEquilibrium) / Of(plain),
                1 + Of(contrast.Excess!.Small / contrast.Excess.Large),
                1e-9
            );
        }
    }

    [Theory]
    [InlineData(Enzyme, "at every concentration if c ≪ b.")]
    [InlineData(Enzyme, "The steady state is the more general")]
    [InlineData(Enzyme + "intermediate D\nE + I <-> D @ d, e", "at every concentration if c ≪ b.")]
    [InlineData(Enzyme + "intermediate D\nE + I <-> D @ d, e", "(as E + I <-> D is in the steady state too)")]
    [InlineData("intermediate I\nA + M <-> I + M @ a, b\nI -> P @ c", "agree where c ≪ b*[M].")]
    [InlineData("intermediate I\nA -> I @ a\nI -> P @ c", "there is no pre-equilibrium")]
    [InlineData("intermediate I, J\nA -> I @ a\nI <-> J @ b, c\nJ -> P @ d", "The two coincide")]
    [InlineData("intermediate I\nA <-> I @ a, b fast\nI -> P @ c slow", "the law of this report the pre-equilibrium's")]
    [InlineData(
        "intermediate X, Y\nE + S <-> X @ a, b\nX <-> Y @ c, d\nY <-> E + P @ e, f",
        "E + S <-> X and Y <-> E + P stay at equilibrium, while X <-> Y is slow"
    )]
    public void TheReportSays(string text, string words) =>
        Assert.Contains(words, LawValuesTests.Text(ReactionNetwork.Parse(text).FindRateLaw(new() { Explain = true })));

    [Fact]
    public void ACycleOfBindingStepsGivesTheRapidEquilibriumLaw()
    {
        var contrast = Explained(
            "intermediate EA, EB, EAB\nE + A <-> EA @ 1, 2\nE + B <-> EB @ 1, 3\nEA + B <-> EAB @ 1, 15\n"
                + "EB + A <-> EAB @ 1, 10\nEAB -> E + P @ k"
        ).Contrast!;
        Assert.Single(contrast.Equilibria.Implied);
        var point = new Dictionary<string, double>
        {
            ["A"] = 4,
            ["B"] = 9,
            ["k"] = 1,
            ["E_total"] = 1,
        };
        Expr rate = contrast.AtEquilibrium!.Value!.Rate!;
        LawValuesTests.Close(1.2 / (1 + 2 + 3 + 1.2), NaiveEvaluator.Evaluate(rate.ToString(), point));
    }

    private static RateLawFindings Explained(string text) =>
        new(ReactionNetwork.Parse(text).Model, new() { Explain = true, Of = "P" }, new Budget());
}
