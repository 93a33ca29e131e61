using System.Text;
using CrnTimescales.Cli;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Cli;

public class ToolTests
{
    private const string Enzyme =
        "title Enzyme\nconst H+ = 1e-7\nsmall E\nE + S <-> C @ k1, k-1 fast\nC + H+ -> E + P @ κ\nx' = eps*(P - x)\n"
        + "let Km = k-1/k1\nparam k1 = 0.5\ninit S = 1\n";

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    public Task CheckShowsTheNetworkAsItWasRead(string format) =>
        Verify(Crn.Pipe(Enzyme, "check", "-", "--format", format).Output).UseParameters(format);

    [Theory]
    [InlineData("chek -", "did you mean 'check'?")]
    [InlineData("check", "the file is missing")]
    [InlineData("check --fromat json -", "did you mean '--format'?")]
    [InlineData("check - --format jsno", "did you mean 'json'?")]
    [InlineData("check - --timeout 1,5", "a positive number")]
    [InlineData("check - --timeout", "--timeout")]
    [InlineData("simulate - --until 1 --output --reduced", "--output lacks its value: '--reduced' follows it")]
    [InlineData("analyse - --pictures -o out.html", "--pictures lacks its value")]
    [InlineData("check - -o --fromat json", "-o lacks its value")]
    [InlineData("check - --fast --small E", "--fast lacks its value")]
    [InlineData("check - --max-terms 0", "a whole number from 1")]
    [InlineData("check - --fast R1 R2", "commas and no spaces")]
    [InlineData("check - --watch", "cannot be watched")]
    [InlineData("check - --auto --fast R1", "--auto chooses")]
    [InlineData("check feliu", "crn examples feliu")]
    [InlineData("check .", "is a folder")]
    [InlineData("check @list", "no file '@list'")]
    [InlineData("convert -", "--to is missing")]
    [InlineData("examples felui", "did you mean 'feliu'?")]
    public void BadUsageExitsWith2AndNamesTheCause(string line, string words)
    {
        var outcome = Crn.Pipe(Enzyme, line.Split(' '));
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains(words, outcome.Error);
    }

    [Fact]
    public void EveryCommandHasHelpWithExamplesThatParse()
    {
        foreach (var command in Tool.Root().Subcommands.Cast<ToolCommand>().Where(command => command.Name != "reduce"))
        {
            var help = Crn.Run(command.Name, "--help");
            Assert.Equal(help, Crn.Run("help", command.Name));
            Assert.Contains($"Examples:\n  crn {command.Name}", help.Output);
            var lines = command.Examples.SelectMany(example => example.Split("  ")[0].Split(" > ")[0].Split(" | "));
            Assert.All(lines, line => Assert.Empty(Tool.Root().Parse(line["crn ".Length..]).Errors));
        }
    }

    [Fact]
    public void EveryFileOfTheLibraryIsListedAndPrinted()
    {
        var names = Crn.Run("examples")
            .Output.Split('\n')
            .Where(line => line.StartsWith(' '))
            .Select(line => line.Split(' ')[2]);
        var files = Directory.GetFiles(Repository.PathOf("networks"), "*", SearchOption.AllDirectories);
        Assert.Equal(
            files.Select(File.ReadAllText).Order(),
            names.Select(name => Crn.Run("examples", name).Output).Order()
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ColourIsUsedOnlyWhereItIsWantedAndAFileCannotSteerTheTerminal(bool usesColour)
    {
        using var error = new StringWriter();
        Tool.Run(
            ["check", "-"],
            new(new MemoryStream(Encoding.UTF8.GetBytes("A -> \e[2J")), Stream.Null, error) { UsesColour = usesColour }
        );
        Assert.Equal(usesColour, error.ToString().Contains('\e'));
        Assert.DoesNotContain("\e[2J", error.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ab", 2)]
    [InlineData("酵素", 4)]
    [InlineData("q\u0301", 1)]
    [InlineData("🧪", 2)]
    public void TheCaretStandsUnderTheMistake(string name, int cells) =>
        Assert.Contains($"\n{new string(' ', 4 + cells + 6)}^\n", Crn.Pipe($"\"{name}\" -> ?", "check", "-").Error);

    [Fact]
    public void EachKindOfFailureHasItsExitCodeAndNoStackTrace()
    {
        using var error = new StringWriter();
        var messages = new Messages(new(Stream.Null, Stream.Null, error));
        Exception[] failures =
        [
            new InvalidOperationException("x"),
            new InputException("x"),
            new NoReductionException("x"),
            new LimitException("x"),
        ];
        Assert.Equal([1, 2, 3, 4], failures.Select(failure => messages.Guard(() => throw failure)));
        Assert.DoesNotContain("   at ", error.ToString());
    }

    [Fact]
    public void TheTimeLimitEndsAJobWithExitCode4()
    {
        using var error = new StringWriter();
        var terminal = new Terminal(Stream.Null, Stream.Null, error);
        using var supervisor = new Supervisor(terminal, new(terminal), 0.01);
        var cancellation = supervisor.Cancellation;
        int Job()
        {
            cancellation.WaitHandle.WaitOne();
            throw new OperationCanceledException();
        }

        Assert.Equal(4, supervisor.Run(Job, () => false, () => 0));
        Assert.Contains("time limit of 0.01 s", error.ToString());
    }
}
