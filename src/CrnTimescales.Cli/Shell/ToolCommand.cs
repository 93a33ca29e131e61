using System.CommandLine;

namespace CrnTimescales.Cli.Shell;

internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Command lines for the end of the help.</summary>
    public string[] Examples { get; protected init; } = [];

    /// <summary>Runs the command, and gives the exit code.</summary>
    public abstract int Execute(ParseResult parsed, Terminal terminal, Messages messages);
}
