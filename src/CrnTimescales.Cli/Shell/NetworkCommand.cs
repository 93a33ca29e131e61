using System.CommandLine;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Shell;

/// <summary>A command that reads a network. It has the shared options, a time limit and safe output.</summary>
internal abstract class NetworkCommand(string name, string description) : ToolCommand(name, description)
{
    private readonly SharedOptions shared = new();

    public override int Execute(ParseResult parsed, Terminal terminal, Messages messages)
    {
        if (OperatingSystem.IsBrowser())
        {
            // There is no second thread to watch the clock or the file. The page ends the work.
            using var context = new CommandContext(parsed, shared, terminal, messages, CancellationToken.None);
            return Array.Find([shared.Timeout, shared.Watch], (Predicate<Option>)context.WasGiven) is { } option
                ? throw new InputException($"{option.Name} has no use in a browser", "leave it out")
                : context.Complete(Run);
        }

        int RunOnce(Func<bool> isOutdated)
        {
            using var supervisor = new Supervisor(terminal, messages, parsed.GetValue(shared.Timeout));
            using var context = new CommandContext(parsed, shared, terminal, messages, supervisor.Cancellation);
            return supervisor.Run(() => context.Complete(Run), isOutdated, () => context.BytesWritten);
        }

        return !Options.Contains(shared.Watch) || !parsed.GetValue(shared.Watch) ? RunOnce(() => false)
            : parsed.GetRequiredValue(shared.File) is not "-" and var file
                ? new Watcher(file, terminal, messages).Run(RunOnce)
            : throw new InputException("standard input cannot be watched", "give --watch a file");
    }

    /// <summary>Call this once, from the constructor. The command's own options come first in its help.</summary>
    protected void Takes(Option[] own, bool canWatch = false)
    {
        Add(shared.File);
        shared.Output.Aliases.Add("-o");
        foreach (var option in (Option[])[.. own, .. canWatch ? [shared.Watch] : Array.Empty<Option>(), .. shared.All])
        {
            Add(option);
        }
    }

    /// <summary>
    /// Does the work, and gives the exit code. If it returns, what it wrote is kept; if it throws, an output file stays
    /// as it was.
    /// </summary>
    protected abstract int Run(CommandContext context);
}
