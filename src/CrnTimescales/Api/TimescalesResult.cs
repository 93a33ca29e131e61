using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Ladders;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Ladders;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>The options of <c>crn timescales</c>, with the same defaults.</summary>
public sealed class TimescalesOptions : WorkOptions
{
    /// <summary>The end of the run. Null takes the last of <see cref="At"/>, or else chooses one.</summary>
    public double? Until { get; init; }

    /// <summary>The times of the snapshots. With none, each phase of the run has one, or a gas that ignites has three.</summary>
    public IReadOnlyList<double> At { get; init; } = [];

    /// <summary>Whether a report for people lists every mode. JSON always does.</summary>
    public bool Full { get; init; }
}

/// <summary>A real eigenvalue λ of the Jacobian, or a complex pair.</summary>
public sealed class NetworkMode
{
    private readonly Mode mode;

    internal NetworkMode(Mode mode) => this.mode = mode;

    /// <summary>-Re λ. It is negative if the mode grows.</summary>
    public double Rate => 0 - mode.Value.Real;

    /// <summary>|Im λ|.</summary>
    public double Frequency => mode.Value.Imaginary;

    /// <summary>1/|λ|. It is infinite where λ cannot be told from 0.</summary>
    public double Time => mode.Time;

    /// <summary>From 1 for the fastest. A gap of 10 starts the next band.</summary>
    public int Band => mode.Band;

    /// <summary>Whether Re λ is clearly positive.</summary>
    public bool Grows => mode.Grows;

    /// <summary>Whether |Im λ| exceeds |Re λ|.</summary>
    public bool Oscillates => mode.Oscillates;

    /// <summary>The species that it moves, by the diagonal of its spectral projector, largest first.</summary>
    public IReadOnlyList<string> Species => [.. mode.Moved];

    /// <summary>
    /// d log|λ| / d log(rate), by the label of a step or the variable of an equation, without small ones.
    /// </summary>
    public IReadOnlyDictionary<string, double> Causes =>
        field ??= mode.Causes.AggregateBy(one => one.Cause.Label, 0.0, (sum, one) => sum + one.Share).ToDictionary();

    /// <summary>A short formula for |λ| in the model's names, or null if none was found.</summary>
    public string? Formula =>
        mode.Formula is { } formula ? Infix.Write(formula.Expression, name => Numerals.Text(name) ?? name) : null;

    /// <summary>The value of that formula at the snapshot.</summary>
    public double? FormulaValue => mode.Formula?.Value;
}

/// <summary>The modes at one time of a run.</summary>
public sealed class ModeSnapshot
{
    internal ModeSnapshot(Snapshot snapshot)
    {
        (Time, From, To) = (snapshot.Time, snapshot.Phase?.From, snapshot.Phase?.To);
        Modes = [.. snapshot.Modes.Select(mode => new NetworkMode(mode))];
        Values = snapshot
            .Values.DistinctBy(one => one.Leaf.ToString())
            .ToDictionary(one => one.Leaf.ToString(), one => one.Value);
    }

    /// <summary>When.</summary>
    public double Time { get; }

    /// <summary>The start of the phase that it stands for. Null if its time was asked for.</summary>
    public double? From { get; }

    /// <summary>The end of that phase.</summary>
    public double? To { get; }

    /// <summary>Fastest first. Conservation laws give none.</summary>
    public IReadOnlyList<NetworkMode> Modes { get; }

    /// <summary>The value of each name that a formula uses.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }
}

/// <summary>The timescales of a network along a run, from its numbers.</summary>
public sealed class TimescalesResult
{
    internal TimescalesResult(ReactionNetwork given, TimescalesOptions options, Job job)
    {
        Require.Positive(options.Until);
        ArgumentNullException.ThrowIfNull(options.At);
        foreach (var time in options.At.Where(time => time != 0))
        {
            Require.Positive(time, nameof(options.At));
        }

        // A split changes no number, and would only clutter the formulas.
        var network = given.Model.WithoutChosenSpeeds();
        job.WarnOfValues(network, options.Until ?? (options.At.Count > 0 ? options.At.Max() : null));
        var ladder = Ladder.Of(job.ModelOf(network), options.Until, options.At);
        (Until, Notices, Failure) = (ladder.Until, job.Notices, ladder.Stop?.ToException() as CrnException);
        Snapshots = [.. ladder.Snapshots.Select(snapshot => new ModeSnapshot(snapshot))];
        Explosion = ladder.Explosion is { } explosion ? new(explosion) : null;
        Report = new(
            () => LadderReport.Of(ladder, given.Name, options.Full).Named(given.Model),
            output => LadderJson.Write(output, ladder)
        );
    }

    /// <summary>The end of the run, or as far as it was followed.</summary>
    public double Until { get; }

    /// <summary>By rising time.</summary>
    public IReadOnlyList<ModeSnapshot> Snapshots { get; }

    /// <summary>Null unless the network is a gas.</summary>
    public GasExplosion? Explosion { get; }

    /// <summary>Why the run fell short of its end, if it did. The snapshots before that hold.</summary>
    public CrnException? Failure { get; }

    /// <summary>What the user should be told.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>What <c>crn timescales</c> writes, with its picture.</summary>
    public Report Report { get; }
}
