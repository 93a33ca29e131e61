using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Commands;

internal sealed class ExamplesCommand : ToolCommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "The network to print",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> path = Define.Text("--output", "PATH", "Write to this file");

    public ExamplesCommand()
        : base("examples", "Lists the built-in networks, or prints one")
    {
        Add(name);
        Add(path);
        path.Aliases.Add("-o");
        Examples = ["crn examples", "crn examples feliu > feliu.crn", "crn examples iffl | crn analyse -"];
    }

    public override int Execute(ParseResult parsed, Terminal terminal, Messages messages)
    {
        var text = parsed.GetValue(name) is { } wanted ? Find(wanted).Text : List();
        using var output = parsed.GetValue(path) is not (null or "-") and var file
            ? Output.ToFile(file)
            : Output.ToTerminal(terminal, messages);
        output.Write(text);
        output.Commit();
        return ExitCode.Done;
    }

    private static IEnumerable<Example> All => ExampleLibrary.All.Concat(ExampleLibrary.Gases);

    // A Chemkin file has no title, but its first line is a comment that says what it is.
    private static string? Title(Example example) =>
        ExampleLibrary.Gases.Contains(example)
            ? example.Text.Split('\n')[0].TrimStart('!', ' ').Split(':')[0] + ", as a Chemkin mechanism"
            : ReactionNetwork.Parse(example.Text).Title;

    private static Example Find(string wanted)
    {
        var names = All.Select(example => example.ShortName);
        return ExampleLibrary.Find(wanted)
            ?? throw new InputException(
                $"there is no example '{wanted}'",
                (
                    Spelling.Nearest(wanted, names)
                    ?? names.FirstOrDefault(other => other.Contains(wanted, StringComparison.OrdinalIgnoreCase))
                )
                    is { } meant
                    ? $"did you mean '{meant}'?"
                    : "'crn examples' lists them"
            );
    }

    private static string List()
    {
        var names = All.ToDictionary(example => example, example => example.ShortName);
        var width = names.Values.Select(shown => shown.Length).DefaultIfEmpty().Max();
        string Row(Example example) => $"  {names[example].PadRight(width)}  {Title(example)}".TrimEnd() + "\n";
        return string.Concat(
                names
                    .Keys.GroupBy(example => example.Folder)
                    .Select(folder => $"{folder.Key}\n{string.Concat(folder.Select(Row))}\n")
            ) + "Print one with 'crn examples NAME', or analyse it with 'crn examples NAME | crn analyse -'.\n";
    }
}
