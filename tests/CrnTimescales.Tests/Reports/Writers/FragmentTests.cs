using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reports.Writers;

public partial class FragmentTests
{
    private static readonly string Enzyme = Repository.PathOf("networks/course/briggs-haldane.crn");
    private static readonly string Chain = Repository.PathOf("networks/course/hydrogen-bromide.crn");

    [FactWith("pdflatex", "pdftotext")]
    public void EveryCommandsFragmentGoesIntoOnePaper()
    {
        using var folder = new ScratchFolder();
        string[][] commands =
        [
            ["analyse", Enzyme, "--explain"],
            ["analyse", Enzyme],
            ["rate-law", Chain, "--explain"],
            ["check", Enzyme],
            ["regimes", Enzyme, "--at-most", "1"],
            ["timescales", Enzyme],
            ["compare", Enzyme, "--until", "10"],
            ["suggest", Enzyme, "--symbolic"],
        ];
        foreach (var (i, command) in commands.Index())
        {
            Assert.Equal(0, Crn.Run([.. command, "--fragment", "-o", folder.PathOf($"part{i}.tex")]).Code);
        }

        // The host has only what a fragment's own comment asks for.
        var packages = File.ReadLines(folder.PathOf("part0.tex"))
            .Where(line => line.Contains(@"\usepackage", StringComparison.Ordinal));
        File.WriteAllText(
            folder.PathOf("paper.tex"),
            $$"""
            \documentclass{article}
            {{string.Join('\n', packages.Select(line => line[1..]))}}
            \begin{document}
            \begin{equation}1 = 1\end{equation}
            Manifold \eqref{part0:timescale-1:C}, law \eqref{part0:timescale-2:dS-dt}, again \eqref{part1:timescale-2:dS-dt}.
            {{string.Join('\n', commands.Select((_, i) => $@"\input{{part{i}}}"))}}
            \end{document}
            """
        );
        string Compile() =>
            Tools.Run("pdflatex", folder.Path, "-interaction=nonstopmode", "-halt-on-error", "paper.tex");
        Compile();

        var log = Compile();

        Assert.All(["undefined", "multiply", "Overfull"], fault => Assert.DoesNotContain(fault, log));
        Assert.Matches(
            @"Manifold \(2\), law \(3\), again \(\d\d\)",
            Tools.Run("pdftotext", folder.Path, "paper.pdf", "-")
        );
    }

    [Fact]
    public void LabelsStayWhenOtherEquationsCome()
    {
        var few = Labels(Crn.Run("analyse", Enzyme, "--fragment", "--order", "1", "--fibre-order", "0").Output);
        var many = Labels(Crn.Run("analyse", Enzyme, "--fragment", "--order", "3", "--explain").Output);

        Assert.Contains("briggs-haldane:slow-manifold-1:E-hat", few);
        Assert.Empty(few.Except(many));
        Assert.Equal(many.Distinct(), many);
    }

    [Fact]
    public void ADerivationCitesItsEquationsByLabel()
    {
        var fragment = Crn.Run("rate-law", Chain, "--explain", "--fragment", "--label-prefix", "eq:hbr").Output;

        var cited = Reference().Matches(fragment).Select(match => match.Groups[1].Value).ToList();

        Assert.NotEmpty(cited);
        Assert.Empty(cited.Except(Labels(fragment)));
        Assert.All(Labels(fragment), label => Assert.StartsWith("eq:hbr:", label));
        Assert.DoesNotMatch(@" \(\d+\)|\\tag|\\documentclass|\{document\}", fragment);
    }

    [Fact]
    public void TheTwoSheetsOfAnExerciseShareNoLabel()
    {
        using var folder = new ScratchFolder();
        Crn.Run("rate-law", Enzyme, "--exercise", "--fragment", "-o", folder.PathOf("week 1.tex"));

        var labels = Labels(File.ReadAllText(folder.PathOf("week 1-solution.tex")));

        Assert.NotEmpty(labels);
        Assert.All(labels, label => Assert.StartsWith("week-1-solution:", label));
    }

    [Fact]
    public void ALabelHoldsNothingThatLatexObeys()
    {
        var network = ReactionNetwork.Parse(
            "title 100% \\end{document}\nα + H+ <-> αH+ @ k1, k-1 fast\nαH+ -> NO(g) @ k2 slow"
        );
        var report = network.Analyse().CreateReport();

        var fragment = report.ToLatexFragment();

        Assert.All(Labels(fragment), label => Assert.Matches("^crn:[-A-Za-z0-9:]+$", label));
        Assert.DoesNotContain(@"\end{document}", fragment);
        Assert.Throws<InputException>(() => report.ToLatexFragment("a}b"));
    }

    [Theory]
    [InlineData("--fragment writes LaTeX", "--fragment", "--format", "html")]
    [InlineData("only a fragment has labels", "--label-prefix", "a")]
    [InlineData("cannot start a label", "--fragment", "--label-prefix", "a b")]
    public void OptionsThatClashAreRefused(string cause, params string[] options)
    {
        var result = Crn.Run(["check", Enzyme, .. options]);

        Assert.Equal((2, ""), (result.Code, result.Output));
        Assert.Contains(cause, result.Error);
    }

    private static List<string> Labels(string fragment) =>
        [.. Label().Matches(fragment).Select(match => match.Groups[1].Value)];

    [GeneratedRegex(@"\\label\{([^}]*)\}")]
    private static partial Regex Label();

    [GeneratedRegex(@"\\eqref\{([^}]*)\}")]
    private static partial Regex Reference();
}
