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

    [GeneratedRegex(@"^ +(\w+)\(1\) = .* = (\S+)$", RegexOptions.Multiline)]
    private static partial Regex Expectation { get; }

    private static void AssertValues(string name, string model)
    {
        var expected = Expectation.Matches(SbmlSamples.Text(name)).ToList();
        var columns = string.Join(',', expected.Select(match => match.Groups[1].Value));
        var run = Crn.Pipe(model, "simulate", "-", "--until", "1", "--steps", "1", "--rtol", "1e-10", "--columns", columns);
        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.NotEmpty(expected);
        Assert.Equal(
            expected.Select(match => Number(match.Groups[2].Value)),
            run.Output.TrimEnd().Split('\n')[^1].Split(',').Skip(1).Select(Number),
            IsClose
        );
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static bool IsClose(double expected, double actual) => Math.Abs(expected - actual) <= 1e-7 * Math.Abs(expected);
}
