using System.Globalization;
using System.Text.Json;

namespace CrnTimescales.Tests.Cli;

public class SuggestTests
{
    // There is as much enzyme as substrate, so the complex holds a large share of both.
    private const string Enzyme =
        "E + S <-> C @ 100, 50\nC -> E + P @ 1\nP + H+ -> Q @ 300\ninit S = 1, E = 1, H+ = 3\n";

    [Fact]
    public void EachCandidatesOptionsReproduceItsError()
    {
        var (full, candidates) = (
            Rows(),
            Suggest(Enzyme, "--until", "6").GetProperty("candidates").EnumerateArray().ToList()
        );
        Assert.Equal(1, candidates[0].GetProperty("dimension").GetInt32());
        foreach (var candidate in candidates)
        {
            var fast = string.Join(
                ',',
                candidate.GetProperty("fast").EnumerateArray().Select(item => item.GetString())
            );
            var reduced = Rows(
                "--fast",
                fast,
                "--reduced",
                "--pointwise",
                "--change-over",
                "0.3",
                "--order",
                candidate.GetProperty("order").GetRawText()
            );
            var error = Enumerable
                .Range(1, full[0].Length - 1)
                .Max(i =>
                    full.Zip(reduced).Skip(5).Max(pair => Math.Abs(pair.First[i] - pair.Second[i]))
                    / full.Where((_, k) => k % 5 == 0).Max(row => row[i])
                );
            Assert.Equal(candidate.GetProperty("error").GetDouble(), error, 1e-6);
            Assert.InRange(error, 0, 0.05);
        }
    }

    [Fact]
    public void ATighterToleranceIsMet() =>
        Assert.All(
            Suggest(Enzyme, "--until", "6", "--tolerance", "1e-5").GetProperty("candidates").EnumerateArray(),
            candidate => Assert.InRange(candidate.GetProperty("error").GetDouble(), 0, 1e-5)
        );

    [Theory]
    [InlineData("check")]
    [InlineData("analyse", "--levels", "1", "--order", "1")]
    [InlineData("simulate", "--reduced")]
    [InlineData("compare")]
    [InlineData("convert", "--to", "sbml")]
    public void AutoTakesTheFirstCandidate(string command, params string[] options)
    {
        const string Network = "A -> B @ 1\nB -> C @ 200\ninit A = 1";
        var first = Suggest(Network, "--until", "3").GetProperty("candidates")[0].GetProperty("options").GetString();
        var run = Crn.Pipe(Network, [command, "-", "--auto", "--until", "3", .. options]);
        Assert.Equal(0, run.Code);
        Assert.Contains($"--auto chose {first}:", run.Error);
    }

    [Fact]
    public void WithoutASplitSuggestSucceedsAndAutoDoesNot()
    {
        const string Network = "A -> B @ 1\nB -> C @ 2\ninit A = 1";
        Assert.Contains("no spectral gap", Suggest(Network).GetProperty("reason").GetString());
        Assert.Equal(3, Crn.Pipe(Network, "simulate", "-", "--until", "5", "--auto", "--reduced").Code);
    }

    [Theory]
    [InlineData("E + S <-> C @ k1, k-1\nC -> E + P @ k2")]
    [InlineData("E + S <-> C @ 1, 2\nC -> E + P @ 3\ninit E = 1, S = 1", "--symbolic")]
    public void WithoutNumbersNothingIsMeasured(string network, params string[] options) =>
        Assert.Equal(
            JsonValueKind.Null,
            Suggest(network, options).GetProperty("candidates")[0].GetProperty("error").ValueKind
        );

    private static JsonElement Suggest(string network, params string[] options)
    {
        var run = Crn.Pipe(network, ["suggest", "-", "--format", "json", .. options]);
        Assert.Equal((0, ""), (run.Code, run.Error));
        return JsonElement.Parse(run.Output);
    }

    private static List<double[]> Rows(params string[] options) =>
        [
            .. Crn.Pipe(Enzyme, ["simulate", "-", "--until", "6", .. options])
                .Output.TrimEnd()
                .Split('\n')
                .Skip(1)
                .Select(line =>
                    Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
                ),
        ];
}
