using System.CommandLine;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Shell;

/// <summary>What one run of a command works with.</summary>
internal sealed class CommandContext(
    ParseResult parsed,
    SharedOptions shared,
    Terminal terminal,
    Messages messages,
    CancellationToken cancellation
) : IDisposable
{
    private readonly List<Output> outputs = [];

    /// <summary>The file's network after --set and the split's options. It is read when first asked for.</summary>
    public ReactionNetwork GivenNetwork => field ??= Read();

    /// <summary>The same without what --targets does not need, for a command that makes no search of its own.</summary>
    public ReactionNetwork TargetNetwork =>
        field ??= HasTargets ? GivenNetwork.ForTargets(Search(Until), Cancellation) : GivenNetwork;

    /// <summary>The network to work on: with --auto, under the orders or the split that its numbers give.</summary>
    public ReactionNetwork Network =>
        field ??= IsAuto ? GivenNetwork.WithAuto(Search(Until), Cancellation) : TargetNetwork;

    /// <summary>The same for a command that knows only fast and slow.</summary>
    public ReactionNetwork SplitNetwork =>
        field ??= IsAuto ? GivenNetwork.WithBestSplit(Search(RequiredUntil), Cancellation) : TargetNetwork;

    public CancellationToken Cancellation { get; } = cancellation;

    public long MaxTerms => Get(shared.MaxTerms) ?? new WorkOptions().MaxTerms;

    public Messages Messages { get; } = messages;

    public IEmbedder? Embedder => terminal.Embedder;

    /// <summary>Standard output, or the file of --output.</summary>
    public Output Output => outputs[0];

    /// <summary>Any thread may ask.</summary>
    public long BytesWritten
    {
        get
        {
            lock (outputs)
            {
                return outputs.Sum(output => output.BytesWritten);
            }
        }
    }

    public string? OutputPath => Get(shared.Output) is not "-" and var path ? path : null;

    /// <summary>The input's path as it was typed, or "-".</summary>
    public string File => parsed.GetRequiredValue(shared.File);

    public bool IsAuto => Get(shared.Auto);

    public double? Until => Time(shared.Until);

    public double RequiredUntil =>
        Until
        ?? Embedder?.ChooseUntil(GivenNetwork)
        ?? throw new InputException(
            "--until is missing",
            WasGiven(shared.Mixture) && parsed.CommandResult.Command.Name != "simulate"
                ? "give the end of the run in seconds, as in --until 1e-3, or use --targets ignition,T"
                : "give the end of the run, as in --until 100"
        );

    public double Tolerance => Get(shared.Tolerance) ?? new SuggestOptions().Tolerance;

    public IReadOnlyList<string> Vary => Get(shared.Vary) ?? [];

    public IReadOnlyList<string> Targets => Get(shared.Targets) ?? [];

    public IReadOnlyList<string> Drop => Get(shared.Drop) ?? [];

    public IReadOnlyList<string> Hold => Get(shared.Hold) ?? [];

    /// <summary>Whether a gas's delay is a target, so that the runs have an end of their own.</summary>
    public bool TargetsIgnition =>
        GivenNetwork.IsGas && Items(shared.Targets).Contains("ignition", StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether what was written is a whole result in spite of Ctrl-C.</summary>
    public bool KeepsInterrupted { get; set; }

    private bool HasTargets => Targets.Count + Drop.Count + Hold.Count > 0;

    public SplitWeights? Weights =>
        Get(shared.Weights) is { } word ? Enum.Parse<SplitWeights>(word, ignoreCase: true) : null;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public bool WasGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>The value of an option made by <see cref="Define.Time"/>, in the model's time.</summary>
    public double? Time(Option<string?> option) =>
        Get(option) is not { } text
            ? null
            : Define.Number(text)
                ?? GivenNetwork.ReadTime(text)
                ?? throw new InputException(
                    $"{option.Name} takes a positive number such as 0.5 or 1e3, not '{text}'",
                    "a time may have a unit only if the file has units"
                );

    public IReadOnlyList<string> Items(Option<string[]> option) => NameList.Split(Get(option) ?? []);

    public SuggestOptions Search(double? until, bool symbolic = false) =>
        new()
        {
            Until = until,
            Tolerance = Tolerance,
            Vary = Vary,
            Targets = Targets,
            Drop = Drop,
            Hold = Hold,
            Weights = Weights,
            Symbolic = symbolic,
            MaxTerms = MaxTerms,
            Progress = Messages,
            Notices = Messages,
        };

    /// <summary>The exit code for a result that has been written, with a message unless all went well.</summary>
    public int Ending(CrnException? failure, bool wasCancelled = false, string written = "what was finished has") =>
        failure is LimitException || (failure is not null && !wasCancelled) ? Messages.Fail(failure)
        : !wasCancelled ? ExitCode.Done
        : terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted
        : Messages.TimedOut("", $"{written} been written; raise --timeout for more");

    /// <summary>A further file, which is put in its place together with the main output.</summary>
    public Output OpenFile(string path)
    {
        var output = Shell.Output.ToFile(path, File == "-" ? "/dev/stdin" : File, Get(shared.Thermo));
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
            throw new InputException(
                "--auto chooses the split itself",
                "leave out either --auto, or --fast and --small"
            );
        }

        if (IsAuto && Get(shared.Intermediates) is [_, ..])
        {
            throw new InputException("--auto chooses the split itself", "leave out either --auto, or --intermediates");
        }

        var name = parsed.CommandResult.Command.Name;
        if (
            !IsAuto
            && !(HasTargets && WasGiven(shared.Until))
            && Vary.Count > 0
            && name is not ("suggest" or "compare" or "reduce")
        )
        {
            throw new InputException(
                $"'crn {name}' takes --vary only for the split that --auto chooses",
                "add --auto, or give one value with --set"
            );
        }

        if (!IsAuto && Weights is not null && name != "suggest")
        {
            throw new InputException("--weights is for the split that --auto chooses", "add --auto, or leave it out");
        }

        // Opened first, so that a bad path is found before the work and not after it.
        if (OutputPath is null)
        {
            lock (outputs)
            {
                outputs.Add(Shell.Output.ToTerminal(terminal, Messages));
            }
        }
        else
        {
            OpenFile(OutputPath);
        }

        var code = command(this);
        if (!KeepsInterrupted)
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
        }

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

    private ReactionNetwork Read()
    {
        var options = new ReadOptions
        {
            IgnoreEvents = Get(shared.IgnoreEvents),
            Entry = Get(shared.Entry),
            Name = File == "-" ? "Network" : null,
            Thermo = Get(shared.Thermo),
            Temperature = Get(shared.Temperature) is { } temperature ? GasUnits.Kelvins(temperature) : null,
            Pressure = Get(shared.Pressure) is { } pressure ? GasUnits.Pascals(pressure) : null,
            Mixture = Get(shared.Mixture) is [_, ..] lists ? string.Join(',', lists) : null,
            Isothermal = Get(shared.Isothermal),
            Notices = Messages,
            MaxTerms = MaxTerms,
        };
        var read =
            File == "-"
                ? ReactionNetwork.Read(terminal.Input, "<stdin>", options, Cancellation)
                : ReactionNetwork.Load(File, options, Cancellation);
        Messages.Show(read.Warnings);
        var changes = new NetworkChanges
        {
            Set = Get(shared.Set) ?? [],
            Fast = Get(shared.Fast) ?? [],
            Small = Get(shared.Small) ?? [],
            Positive = Get(shared.Positive) ?? [],
            Intermediates = Get(shared.Intermediates) ?? [],
            Notices = Messages,
        };
        var changed = read.Change(changes, Cancellation);
        Embedder?.Show(changed);
        return changed;
    }
}
