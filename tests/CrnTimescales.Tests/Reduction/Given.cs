using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales.Tests.Reduction;

/// <summary>Runs an analysis, and reads expected formulas into its ring.</summary>
internal static class Given
{
    public static Findings Text(string text, ReductionOptions? options = null) =>
        Analyser.Analyse(CrnReader.Parse(text), options ?? new ReductionOptions(), new Budget());

    public static Findings File(string name, ReductionOptions? options = null) =>
        Analyser.Analyse(
            ReactionNetwork.Load(Repository.PathOf($"networks/{name}.crn")).Model,
            options ?? new ReductionOptions(),
            new Budget()
        );

    /// <summary>The text report, as one line with single spaces.</summary>
    public static string Report(this Findings findings) =>
        string.Join(
            ' ',
            DocumentWriter
                .Write(AnalysisReport.Of(findings, "test", isFull: false), DocumentFormat.Text)
                .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
        );

    public static RationalFunction Formula(this Findings findings, string text) =>
        findings.Formula(CrnReader.Parse($"expected' = {text}").Species[0].Equation!);

    public static RationalFunction Formula(this Findings findings, Expr expression)
    {
        var variables = findings.Graded!.Variables;
        return new ExprTranslator(
            variables,
            name => variables.Ring.Variable(variables.Find(name) ?? throw new KeyNotFoundException(name))
        ).Of(findings.Graded.Expand(expression));
    }

    /// <summary>
    /// Asserts equality as functions. The expected values may use constants that the first chart has replaced.
    /// </summary>
    public static void AssertEqual(
        this Findings findings,
        IEnumerable<RationalFunction> actual,
        params string[] expected
    )
    {
        var replaced = findings
            .Levels[0]
            .Level.Chart.Map.Where(pair => findings.Graded!.Variables.IsConstant(pair.Key))
            .ToDictionary();
        Assert.Equal(
            expected.Select(text => findings.Graded!.Variables.Substitute(findings.Formula(text), replaced)),
            actual
        );
    }

    /// <summary>Asserts a species' rate law on the last level.</summary>
    public static void AssertRate(this Findings findings, string species, string expected) =>
        Assert.Equal(
            findings.Formula(expected),
            findings.Levels[^1].Laws.Rates[
                findings.Graded!.Species.IndexOf(findings.Graded.Variables.Find(species)!.Value)
            ]
        );

    public static int[] Orders(this Findings findings) => [.. findings.Timescales.Select(timescale => timescale.Order)];

    public static int[] Hidden(this Findings findings) =>
        [.. findings.Timescales.Where(timescale => timescale.IsHidden).Select(timescale => timescale.Order)];

    public static string[] Names(this Findings findings, IEnumerable<int> variables) =>
        [.. variables.Select(findings.Graded!.Variables.Name)];

    public static string Labels(this IEnumerable<Step> steps) => string.Join(' ', steps.Select(step => step.Label));
}
