using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.Networks;

internal enum CutKind
{
    /// <summary>A species is taken as zero, and the reactions that change it go with it.</summary>
    Species,

    /// <summary>A species keeps its initial value, whatever its reactions do.</summary>
    Hold,

    /// <summary>A reaction goes, or one of its directions.</summary>
    Step,

    /// <summary>A species of a gas stays, in steady state.</summary>
    Steady,

    /// <summary>A steady species counts towards the pool of a slow one.</summary>
    Lump,
}

/// <summary>One way to make a network smaller that may change its targets.</summary>
internal sealed record Cut(CutKind Kind, string Name)
{
    /// <summary>For a <see cref="CutKind.Lump"/>, the slow species and the weight.</summary>
    public Participant? Into { get; init; }
}

internal enum PartKind
{
    Species,
    Step,
    Event,
    Parameter,
}

internal enum Fate
{
    /// <summary>No chain of formulas leads from it to a target, whatever the values.</summary>
    Unreachable,
    Dropped,
    Held,

    /// <summary>It acted on the targets only through what was dropped or held.</summary>
    CutOff,
}

/// <summary>A part of a model that went, and why.</summary>
internal sealed record Loss(PartKind Kind, string Name, Fate Fate);

/// <summary>What a network lacks of the one that it was cut from, for the sake of some targets.</summary>
/// <param name="Original">The network with nothing dropped.</param>
/// <param name="Targets">The names that must be right.</param>
internal sealed record Pruning(Network Original, ImmutableArray<string> Targets)
{
    /// <summary>After --drop, it asks for no cuts, and for no search for them.</summary>
    public const string Nothing = "nothing";

    /// <inheritdoc cref="IgnitionTarget"/>
    public IgnitionTarget? Ignition { get; init; }

    /// <summary>The targets as the user names them.</summary>
    public IEnumerable<string> NamedTargets => Ignition?.Among(Targets) ?? Targets;

    /// <summary>The species of a gas that are in steady state. <see cref="Error"/> is then that of both together.</summary>
    public ImmutableArray<string> Steady { get; init; } = [];

    /// <summary>The cuts that lump those into slow species.</summary>
    public ImmutableArray<Cut> Lumps { get; init; } = [];

    /// <summary>Both, as <c>--fast</c> takes them.</summary>
    public IEnumerable<FastSpecies> Fast =>
        Steady.Select(name => new FastSpecies(
            name,
            [.. Lumps.Where(cut => cut.Name == name).Select(cut => cut.Into!)]
        ));

    public ImmutableArray<Loss> Losses { get; init; } = [];

    /// <summary>For each species that went, the parameter that is its initial value, if the network has that.</summary>
    public ImmutableDictionary<string, string> Starts { get; init; } = [];

    /// <summary>The parameters that act on nothing, and stay because they are varied.</summary>
    public ImmutableArray<string> Idle { get; init; } = [];

    /// <summary>The error that the losses alone cause in the targets, if it was measured.</summary>
    public double? Error { get; init; }

    /// <summary>Whether the user chose what to drop and to hold.</summary>
    public bool IsGiven { get; init; }

    /// <summary>Whether the species that were named as fast have all gone.</summary>
    public bool HasLostSplit { get; init; }

    /// <summary>Whether the targets are provably the original's.</summary>
    public bool IsExact => Steady.IsEmpty && Losses.All(loss => loss.Fate == Fate.Unreachable);

    /// <summary>Whether a species or a step went, and not only what never changes.</summary>
    public bool IsSmaller => !Steady.IsEmpty || Losses.Any(loss => loss.Kind is PartKind.Species or PartKind.Step);

    /// <summary>How much went and on what grounds, as a clause.</summary>
    public string Summary
    {
        get
        {
            string? Count(bool isProved, string why)
            {
                var kinds = Losses
                    .Where(loss => loss.Kind != PartKind.Parameter && (loss.Fate == Fate.Unreachable) == isProved)
                    .CountBy(loss => loss.Kind);
                var counts = string.Join(
                    ", ",
                    kinds
                        .OrderBy(kind => kind.Key)
                        .Select(kind => $"{Figures.Count(kind.Value)} {Noun(kind.Key, kind.Value)}")
                );
                return counts.Length == 0 ? null : $"{counts} {why}";
            }

            string?[] parts =
            [
                Count(isProved: true, "that cannot reach the targets (proved)"),
                Count(
                    isProved: false,
                    Error is { } error
                        ? $"at an error of {Figures.Percent(error)}{(Steady.IsEmpty ? "" : " with the steady states")} (measured)"
                        : "on request (not measured)"
                ),
            ];
            return "--targets dropped "
                + string.Join("; and ", parts.OfType<string>().DefaultIfEmpty("no species and no step"));
        }
    }

    public static string Noun(PartKind kind, int count) =>
        kind switch
        {
            PartKind.Species => "species",
            PartKind.Step => count == 1 ? "step" : "steps",
            PartKind.Event => count == 1 ? "event" : "events",
            _ => count == 1 ? "parameter" : "parameters",
        };

    /// <summary>What heads a list of the parts that met a fate.</summary>
    public string Reason(Fate fate) =>
        fate switch
        {
            Fate.Unreachable => "Dropped, since no reaction, rule or event leads on to a target",
            Fate.Dropped => "Dropped" + (IsGiven ? " on request" : ", with little effect on the targets"),
            Fate.Held => "Held at the initial value"
                + (IsGiven ? " on request" : ", with little effect on the targets"),
            _ => "Cut off from the targets by what was dropped or held",
        };

    /// <summary>What vouches for that.</summary>
    public string Basis(Fate fate) =>
        fate == Fate.Unreachable ? "proved"
        : Error is null ? "not measured"
        : "measured";

    public IEnumerable<string> Names(PartKind kind, Fate? fate = null) =>
        Losses.Where(loss => loss.Kind == kind && (fate ?? loss.Fate) == loss.Fate).Select(loss => loss.Name);
}
