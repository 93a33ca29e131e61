using System.CommandLine;
using System.CommandLine.Help;
using CrnTimescales.Cli.Commands;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli;

/// <summary>The <c>crn</c> command. Tests run it in their own process, on streams of their own.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, Terminal terminal) => Run(arguments, terminal, Root);

    public static int Run(string[] arguments, Terminal terminal, Func<Command> commands)
    {
        var messages = new Messages(terminal);
        return messages.Guard(() =>
        {
            var root = commands();
            var parsed = root.Parse(
                AsksForHelp(arguments) ? [.. arguments.Skip(1), "--help"] : arguments,
                new() { ResponseFileTokenReplacer = null }
            );
            Usage.CheckValues(parsed.CommandResult.Command, arguments);
            if (
                parsed.Action is HelpAction or { Terminating: true, ClearsParseErrors: true }
                || arguments is ["--version"]
            )
            {
                return Describe(parsed, terminal, messages);
            }

            Usage.Check(parsed);
            return ((ToolCommand)parsed.CommandResult.Command).Execute(parsed, terminal, messages);
        });
    }

    public static Command Root()
    {
        var root = NetworkCommands();
        root.Add(new ExamplesCommand());
        root.Add(new LspCommand());
        return root;
    }

    /// <summary>The commands that read a network. The playground offers each of them.</summary>
    public static Command NetworkCommands() =>
        new ToolRoot
        {
            new CheckCommand(),
            new RateLawCommand(),
            new TimescalesCommand(),
            new AnalyseCommand(),
            new SimulateCommand(),
            new CompareCommand(),
            new SuggestCommand(),
            new RegimesCommand(),
            new ReduceCommand(),
            new ConvertCommand(),
        };

    private static bool AsksForHelp(string[] arguments) => arguments is [] or ["help", ..];

    private static int Describe(ParseResult parsed, Terminal terminal, Messages messages)
    {
        using var text = new StringWriter { NewLine = "\n" };
        parsed.Invoke(
            new()
            {
                Output = text,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            }
        );
        if (parsed.Action is HelpAction)
        {
            text.Write(
                "Examples:\n"
                    + string.Concat(((ToolCommand)parsed.CommandResult.Command).Examples.Select(line => $"  {line}\n"))
            );
        }

        using var output = Output.ToTerminal(terminal, messages);
        output.Write(text.ToString());
        return ExitCode.Done;
    }

    private sealed class ToolRoot : ToolCommand
    {
        public ToolRoot()
            : base("crn", "Finds every timescale of a chemical reaction network, the hidden ones too.")
        {
            Add(new HelpOption());
            Add(new VersionOption());
            Examples =
            [
                "crn examples iffl > iffl.crn     save one of the built-in networks",
                "crn check iffl.crn               see how it is read",
                "crn analyse iffl.crn             find its timescales and slow manifolds",
                "crn analyse --help               see a command's options",
            ];
        }

        public override int Execute(ParseResult parsed, Terminal terminal, Messages messages) =>
            throw new InputException("a command is missing", "'crn --help' lists the commands");
    }
}
