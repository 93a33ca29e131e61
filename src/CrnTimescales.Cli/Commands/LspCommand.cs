using System.CommandLine;
using CrnTimescales.Cli.Lsp;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class LspCommand : ToolCommand
{
    public LspCommand()
        : base("lsp", "Serves an editor, by the Language Server Protocol")
    {
        Add(Define.Switch("--stdio", "Use standard input and output, as it always does; some editors ask"));
        Examples = ["crn lsp"];
    }

    public override int Execute(ParseResult parsed, Terminal terminal, Messages messages)
    {
        if (terminal.IsInteractive)
        {
            messages.Note("this command is for an editor to start, and waits for its messages; Ctrl-C ends it");
        }

        // A read of standard input cannot be cancelled, so a signal ends the wait for it.
        var reports = Parents.OfType<Command>().Single().Subcommands.Where(WritesHtml);
        var server = new LanguageServer(new(terminal.Input, terminal.Output), messages, [.. reports]);
        var serving = Task.Factory.StartNew(() => messages.Guard(server.Run), TaskCreationOptions.LongRunning);
        try
        {
            return serving.WaitAsync(terminal.Interrupt).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
    }

    private static bool WritesHtml(Command command) =>
        command.Options.Any(option =>
            option.Name == "--format" && option.HelpName?.Split('|').Contains("html") == true
        );
}
