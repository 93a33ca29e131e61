using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Sbml;

/// <summary>Each model's opening comment gives values at time 1, in closed form and as numbers.</summary>
public partial class SbmlMeaningTests
{
    public static TheoryData<string> Samples => [.. SbmlSamples.Names];

    [Theory]
    [MemberData(nameof(Samples))]
    public void AModelRunsToItsClosedForm(string name) => AssertValues(name, SbmlSamples.Text(name));

    [Theory]
    [MemberData(nameof(Samples))]
    public void SoDoesItsConversionToReactions(string name) =>
        AssertValues(name, Crn.Pipe(SbmlSamples.Text(name), "convert", "-", "--to", "crn").Output);

    [Theory]
    [InlineData("<cn>3</cn>", "<cn>-27</cn>", "-3")]
    [InlineData("<cn>5</cn>", "<apply><minus/><cn>-31</cn><cn>1</cn></apply>", "-2")]
    [InlineData("<apply><abs/><cn>3</cn></apply>", "<cn>-8</cn>", "-2")]
    [InlineData("<cn>3</cn>", "<cn>8</cn>", "2")]
    [InlineData("<cn>4</cn>", "<cn>-16</cn>", "NaN")]
    public void ARootOfOddDegreeIsReal(string degree, string radicand, string expected)
    {
        var model = SbmlSamples.Assigning($"<apply><root/><degree>{degree}</degree>{radicand}</apply>");
        Assert.Equal(expected, LastRow(model, "x")[0]);
    }

    [Fact]
    public void ARootOfAConcentrationIsAPlainPower() =>
        Assert.Equal(
            "A^(1/3)",
            SbmlSamples
                .Read(InACell("", "<apply><root/><degree><cn>3</cn></degree><ci>A</ci></apply>"))
                .Steps.Single()
                .Rate.ToString()
        );

    [Fact]
    public void AReactionsColumnIsItsKineticLaw()
    {
        // With A = 1 + exp(-2t) and B = 1 - exp(-2t), in a cell of size 5.
        const string Law = "<apply><times/><ci>cell</ci><apply><minus/><ci>A</ci><ci>B</ci></apply></apply>";
        var row = LastRow(
            InACell("<listOfProducts><speciesReference species='B' stoichiometry='1'/></listOfProducts>", Law),
            "r,r+,r-"
        );
        Assert.Equal([10 * Math.Exp(-2), 5 + (5 * Math.Exp(-2)), 5 - (5 * Math.Exp(-2))], row.Select(Number), IsClose);
    }

    private static string InACell(string products, string law) =>
        SbmlSamples.Model(
            "<listOfCompartments><compartment id='cell' size='5'/></listOfCompartments><listOfSpecies>"
                + "<species id='A' compartment='cell' initialConcentration='2'/><species id='B' compartment='cell' "
                + "initialConcentration='0'/>"
                + "</listOfSpecies><listOfReactions><reaction id='r' reversible='true'>"
                + $"<listOfReactants><speciesReference species='A' stoichiometry='1'/></listOfReactants>{products}"
                + $"<kineticLaw>{SbmlSamples.Math}{law}</math></kineticLaw></reaction></listOfReactions>"
        );

    private static string[] LastRow(string model, string columns) =>
        Crn.Pipe(model, "simulate", "-", "--until", "1", "--steps", "1", "--rtol", "1e-10", "--columns", columns)
            .Output.TrimEnd()
            .Split('\n')[^1]
            .Split(',')[1..];

    [GeneratedRegex(@"^ +(\w+)\(1\) = .* = (\S+)$", RegexOptions.Multiline)]
    private static partial Regex Expectation { get; }

    private static void AssertValues(string name, string model)
    {
        var expected = Expectation.Matches(SbmlSamples.Text(name)).ToList();
        var columns = string.Join(',', expected.Select(match => match.Groups[1].Value));
        var run = Crn.Pipe(
            model,
            "simulate",
            "-",
            "--until",
            "1",
            "--steps",
            "1",
            "--rtol",
            "1e-10",
            "--columns",
            columns
        );
        var goesNegative = run.Error.Contains("C is negative", StringComparison.Ordinal);
        Assert.Equal((0, name == "reversible"), (run.Code, goesNegative));
        Assert.True(goesNegative || name == "events" || run.Error.Length == 0, run.Error);
        Assert.NotEmpty(expected);
        Assert.Equal(
            expected.Select(match => Number(match.Groups[2].Value)),
            run.Output.TrimEnd().Split('\n')[^1].Split(',').Skip(1).Select(Number),
            IsClose
        );
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static bool IsClose(double expected, double actual) =>
        Math.Abs(expected - actual) <= 1e-7 * Math.Abs(expected);
}
