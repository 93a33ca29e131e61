using CrnTimescales.Language;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Reports;

namespace CrnTimescales.Tests.Export;

public class ReduceCommandTests
{
    private static readonly string Enzyme = ExampleLibrary.Find("briggs-haldane")!.Text;

    [Theory]
    [InlineData(Exports.Transcendental, "--to crn", 3, "no closed form was found for y")]
    [InlineData(Exports.Transcendental, "--to sbml --until 500", 3, "--to python")]
    [InlineData(
        Exports.Forced,
        "--to python --until 200 --order 1 --tolerance 1e-4",
        3,
        "misses the tolerance of 0.01%"
    )]
    [InlineData(Exports.Forced, "", 2, "--to is missing")]
    [InlineData(Exports.Forced, "--to crn --auto", 2, "--until is missing")]
    [InlineData("A -> B @ 1\nB -> C @ 2", "--to crn", 3, "no small parameter")]
    [InlineData("A <-> B @ 1, 1 fast\nB -> 0 @ 1 slow", "--to crn --level 2", 3, "there is no level 2")]
    [InlineData("A <-> B @ 1, 1 fast\n2B -> 2A @ 1 slow", "--to crn", 3, "no differential equation is left")]
    [InlineData("x' = y\ny' = -x\ninit x = 1", "--to sbml --auto --until 20", 3, "no spectral gap")]
    [InlineData("x' = -eps*x\ny' = y - x\ninit x = 1, y = 2\neps = 0.1", "--to crn --until 10", 3, "")]
    public void ARefusalSaysWhyAndWritesNothing(string text, string options, int code, string cause)
    {
        using var folder = new ScratchFolder();
        var outcome = Crn.Pipe(
            text,
            [
                "reduce",
                "-",
                "--output",
                folder.PathOf("reduced"),
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ]
        );

        Assert.Equal(code, outcome.Code);
        Assert.Contains(cause, outcome.Error);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Theory]
    [InlineData("a.crn", "title ")]
    [InlineData("a.xml", "<?xml")]
    [InlineData("a.py", "\"\"\"A reduced")]
    [InlineData("a.jl", "# A reduced")]
    [InlineData("enzyme.m", "function [times, values, model] = enzyme(")]
    [InlineData("my-enzyme.m", "function [times, values, model] = reduced_model(")]
    public void TheFormatFollowsTheFilesEnding(string file, string start)
    {
        using var folder = new ScratchFolder();
        var outcome = Crn.Pipe(Enzyme, "reduce", "-", "--output", folder.PathOf(file));

        Assert.StartsWith(start, File.ReadAllText(folder.PathOf(file)));
        Assert.Equal(file.Contains('-'), outcome.Error.Contains("rename the file"));
    }

    [Fact]
    public void TheNoteGivesTheSplitTheOrderAndTheError()
    {
        var note = CrnReader
            .Parse(Crn.Pipe(Enzyme, "reduce", "-", "--to", "crn", "--order", "1", "--until", "600").Output)
            .Notes;

        Assert.Contains("Split: small E, C.", note);
        Assert.Contains("Order: 1, on level 1.", note);
        Assert.Matches(
            @"Error: 0\.\d+% of the peak, in \w, measured against the full model from time 30 to 600\.",
            note
        );
    }

    [Theory]
    [InlineData("x' = -eps*x\ny' = y - x", "does not attract")]
    [InlineData("x' = -eps*x*y/20\ny' = x - y\ninit x = 1\neps = 1", "in a trial run")]
    public void AnUnmeasuredModelThatLooksWrongCarriesAWarning(string text, string warning)
    {
        var outcome = Crn.Pipe(text, "reduce", "-", "--to", "crn", "--tolerance", "1e-9");

        Assert.Contains(warning, outcome.Error);
        Assert.Contains(warning, outcome.Output);
    }
}
