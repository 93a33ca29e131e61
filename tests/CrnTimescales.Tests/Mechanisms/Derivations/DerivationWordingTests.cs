using System.Xml.Linq;
using CrnTimescales.Tests.Cli;
using static CrnTimescales.Tests.Mechanisms.Derivations.DerivationCases;

namespace CrnTimescales.Tests.Mechanisms.Derivations;

public class DerivationWordingTests
{
    [Theory]
    [InlineData(
        Bromine,
        "Adding (2) and (3) cancels R2, R3 and R4.",
        "initiation equals termination: (4) k1*[Br2] = k5*[Br]^2"
    )]
    [InlineData(Bromine, "Solving (4) for [Br], with the positive root", "Subtracting (3) from (1)", "2*k3*[Br2]*[H]")]
    [InlineData(
        Ethane,
        "initiation equals termination: (5) k1*[C2H6] = k5*[C2H5]*[H]",
        "a quadratic whose other root is negative"
    )]
    [InlineData(
        Enzyme,
        "(2) d[ES]/dt = k1*[E]*[S] - k-1*[ES] - k2*[ES] = 0",
        "(4) [E]_total = [E] + [ES]",
        "in exact fractions at random points."
    )]
    [InlineData(Enzyme + "E + I <-> EI @ k3, k-3", "For EI, a dead end, that puts R3 at equilibrium")]
    [InlineData(
        Catalyst,
        "R1 is fast in both directions, so it stays at equilibrium: (2) k1*[C]*[A] = k-1*[CA]",
        "D is used up so fast"
    )]
    [InlineData(
        Nucleation,
        "Taking (2) plus 5 times (3) cancels R2:",
        "[N] = k2*[U]^5/(k-2 + k3)",
        "must be found from (6) numerically"
    )]
    [InlineData(OrderedBiBi, "King and Altman", "[EQ] = [E]_total*w_EQ/(w_E + w_EA + w_EAB + w_EQ)")]
    [InlineData(
        "intermediate X\nA -> X @ k1 slow\nX -> P @ k2 fast\nX -> Q @ k3 slow",
        "R3 runs far less often than R1 and R2"
    )]
    public void ItSaysWhatALecturerWould(string text, params string[] phrases)
    {
        var report = Flowed(Solve(text).Report);
        Assert.All(phrases, phrase => Assert.Contains(phrase, report, StringComparison.Ordinal));
        Assert.DoesNotMatch(@"\beps\b", report);
    }

    [Fact]
    public void LongChainsSayWhatTheyDrop() =>
        Assert.Contains(
            "With long chains, R2 and R5 run far less often than R3 and R4, so they drop out of (3): (5) k4*[C2H6]*[H] = k3*[C2H5]",
            Flowed(Solve(Ethane, isLongChain: true).Report),
            StringComparison.Ordinal
        );

    [Fact]
    public void AnIntermediateThatTheRateDoesNotNeedIsLeftOut()
    {
        var report = Flowed(Solve("intermediate X, Y\nA -> X @ k1\nX -> P + Y @ k2\nY -> Q @ k3").Report);
        Assert.Contains("d[X]/dt", report, StringComparison.Ordinal);
        Assert.DoesNotContain("d[Y]/dt", report, StringComparison.Ordinal);
    }

    [Fact]
    public void EveryFormatNumbersItsEquations()
    {
        var report = Solve(Enzyme).Report;
        Assert.Contains(@"= 0 \tag*{(2)}", report.ToString(ReportFormat.Latex), StringComparison.Ordinal);
        Assert.Contains("= 0 && (2)", report.ToString(ReportFormat.Markdown), StringComparison.Ordinal);
        var page = report.ToString(ReportFormat.Html);
        var main = page[
            page.IndexOf("<main>", StringComparison.Ordinal)..(page.IndexOf("</main>", StringComparison.Ordinal) + 7)
        ];
        var tags = XElement
            .Parse(main.Replace("<wbr>", "", StringComparison.Ordinal))
            .Descendants("div")
            .Where(div => (string?)div.Attribute("class") == "tag");
        Assert.Equal(Enumerable.Range(1, 8).Select(number => $"({number})"), tags.Select(tag => tag.Value).Distinct());
    }

    [Theory]
    [InlineData("--explain")]
    [InlineData("--exercise")]
    public void JsonIsRefused(string option)
    {
        var result = Crn.Pipe(Enzyme, "rate-law", "-", option, "--format", "json");
        Assert.Equal((2, ""), (result.Code, result.Output));
        Assert.Contains("which JSON has no place for", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ThereIsNoDerivationUnlessItIsAskedFor() =>
        Assert.DoesNotContain("The derivation", Crn.Pipe(Enzyme, "rate-law", "-").Output, StringComparison.Ordinal);
}
