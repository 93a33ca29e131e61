using System.CommandLine;
using CrnTimescales.Cli.Commands;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Splitting;

namespace CrnTimescales.Cli.Shell;

/// <summary>What one run of a command works with.</summary>
internal sealed class CommandContext(ParseResult parsed, SharedOptions shared, Terminal terminal, Messages messages, CancellationToken cancellation)
    : IDisposable
{
    private const double DefaultTolerance = 0.05;

    private readonly List<Output> outputs = [];

    /// <summary>The file's network after --set, --fast and --small. It is read when first asked for.</summary>
    public Network GivenNetwork => field ??= Read();

    /// <summary>The network to work on: with --auto, under the best split.</summary>
    public Network Network => Split?.Network ?? GivenNetwork;

    /// <summary>The split that --auto chooses, or null without that option. It is found when first asked for.</summary>
    public Candidate? Split => field ??= IsAuto ? AutoSplit.Find(this) : null;

    /// <summary>The orders at which the command will run that split, if the user has chosen them.</summary>
    public (int Lowest, int Highest)? SplitOrders { get; set; }

    public Budget Budget { get; } = new(parsed.GetValue(shared.MaxTerms) ?? Budget.DefaultMaxTerms, messages.Progress, cancellation);

    public Messages Messages { get; } = messages;

    /// <summary>Standard output, or the file of --output.</summary>
    public Output Output => outputs[0];

    public string? OutputPath => Get(shared.Output) is not "-" and var path ? path : null;

    /// <summary>The input's path as it was typed, or "-".</summary>
    public string File => parsed.GetRequiredValue(shared.File);

    /// <summary>A title for a network that has none.</summary>
    public string Name => File == "-" ? "Network" : Path.GetFileNameWithoutExtension(File);

    public bool IsAuto => Get(shared.Auto);

    public double? Until => Get(shared.Until);

    public double RequiredUntil => Until ?? throw new InputException("--until is missing", "give the end of the run, as in --until 100");

    public double Tolerance => Get(shared.Tolerance) ?? DefaultTolerance;

    public bool IsInterrupted => terminal.Interrupt.IsCancellationRequested;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    /// <summary>The network's names for the entries of a list option, however they were spelt.</summary>
    public List<string> Names(Option<string[]> option) => Adjustments.Items(Get(option) ?? []).ConvertAll(GivenNetwork.ResolveName);

    /// <summary>A further file, which is put in its place together with the main output.</summary>
    public Output OpenFile(string path)
    {
        var output = Shell.Output.ToFile(path, File == "-" ? "/dev/stdin" : File);
        lock (outputs)
        {
            outputs.Add(output);
        }

        return output;
    }

    public int Complete(Func<CommandContext, int> command)
    {
        if (IsAuto && (Get(shared.Fast) is [_, ..] || Get(shared.Small) is [_, ..]))
        {
            throw new InputException("--auto chooses the split itself", "leave out either --auto, or --fast and --small");
        }

        // Opened first, so that a bad path is found before the work and not after it.
        if (OutputPath is null)
        {
            outputs.Add(Shell.Output.ToTerminal(terminal, Messages));
        }
        else
        {
            OpenFile(OutputPath);
        }

        var code = command(this);
        terminal.Interrupt.ThrowIfCancellationRequested();
        outputs.ForEach(output => output.Commit());
        return code;
    }

    public void Dispose()
    {
        lock (outputs)
        {
            outputs.ForEach(output => output.Dispose());
        }
    }

    private Network Read()
    {
        var read =
            File == "-"
                ? NetworkFile.Read(terminal.Input, "<stdin>", Get(shared.IgnoreEvents), Budget)
                : NetworkFile.Load(File, Get(shared.IgnoreEvents), Budget);
        Messages.Show(read.Warnings);
        var network = read.Network.Adjust(Get(shared.Set) ?? [], Get(shared.Fast) ?? [], Get(shared.Small) ?? []);
        foreach (var name in Get(shared.Set) is [_, ..] ? NegativeValues.After(read.Network, network) : [])
        {
            Messages.Warn(NegativeValues.Warning(name), NegativeValues.Remedy);
        }

        // Found here, under the time limit, and remembered for whatever asks later.
        network.ConservationLaws(Budget);
        return network;
    }
}
