using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>What a file says of a network for people and for other tools. None of it changes a number.</summary>
internal sealed record Descriptions
{
    public static Descriptions None { get; } = new();

    /// <summary>The display names of species, parameters and definitions, each on one line. Two may be alike.</summary>
    public ImmutableDictionary<string, string> Symbols { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>The same for reactions and events, by their labels.</summary>
    public ImmutableDictionary<string, string> Labels { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>
    /// Whether the labels come from a file that the reader will not have in mind, so that a report gives a step
    /// without a display name its equation.
    /// </summary>
    public bool ShowsEquations { get; init; }

    /// <summary>The unit of time of a model that has no <see cref="Network.Units"/>.</summary>
    public ModelTime? Time { get; init; }

    /// <summary>The SBML that the network was read from.</summary>
    public SourceModel? Source { get; init; }

    /// <summary>A text as a display name, or null if it is blank.</summary>
    public static string? DisplayName(string? text) =>
        string.Join(' ', Printable.Line(text ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries))
            is { Length: > 0 } line
            ? line
            : null;

    /// <summary>The display name of a symbol, if it tells a reader more than the symbol does.</summary>
    public string? OfSymbol(string name) => Telling(name, Symbols.GetValueOrDefault(name));

    /// <inheritdoc cref="OfSymbol"/>
    public string? OfLabel(string label) => Telling(label, Labels.GetValueOrDefault(label));

    // A local parameter's id ends in its name.
    private static string? Telling(string id, string? name) =>
        name is null || Letters(name) == Letters(id) || id.EndsWith("_" + name, StringComparison.Ordinal) ? null : name;

    private static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}

/// <summary>A unit of time.</summary>
/// <param name="Seconds">Its size.</param>
/// <param name="IsDefault">Whether the file is silent, and this is only what its format then says.</param>
internal sealed record ModelTime(Rational Seconds, bool IsDefault)
{
    private static readonly (string Name, Rational Seconds)[] Usual =
    [
        ("ns", new(1, 1_000_000_000)),
        ("μs", new(1, 1_000_000)),
        ("ms", new(1, 1_000)),
        ("s", 1),
        ("min", 60),
        ("h", 3_600),
        ("d", 86_400),
        ("week", 604_800),
        ("yr", 31_536_000),
        ("yr", 31_557_600),
    ];

    /// <summary>Null for a unit such as 100 s.</summary>
    public string? Name => Array.Find(Usual, one => one.Seconds == Seconds).Name;

    /// <summary>"times are in min".</summary>
    public string Clause =>
        Name is null ? $"times are in units of {Figures.Precise(Seconds.ToDouble())} s"
        : IsDefault ? $"times are in {Name} by SBML's default, since the file names no unit of time"
        : $"times are in {Name}";
}

/// <summary>
/// An SBML model with its notes, annotations and units, and where the network's parts stand in it. Its elements are
/// shared among threads, and are only ever copied.
/// </summary>
/// <param name="Model">The <c>model</c> element.</param>
/// <param name="IsForeign">Whether it was SBML to begin with, and not a .crn file.</param>
internal sealed record SourceModel(XElement Model, bool IsForeign)
{
    public required ImmutableDictionary<string, XElement> Symbols { get; init; }

    /// <summary>The reactions and the events.</summary>
    public required ImmutableDictionary<string, XElement> Labels { get; init; }

    /// <summary>In the file's order. One without a size is no name of the network.</summary>
    public required ImmutableArray<string> Compartments { get; init; }

    /// <summary>The reactions that the network lacks, since they change nothing, with their laws if they have any.</summary>
    public required ImmutableArray<(string Label, Expr? Law)> Idle { get; init; }

    public required ImmutableDictionary<string, Home> Homes { get; init; }

    /// <summary>What a network that is a reduction of this model says of itself, or null for the model itself.</summary>
    public string? Reduction { get; init; }
}

/// <summary>Where a species is, and what its value measures.</summary>
/// <param name="Compartment">Its name.</param>
/// <param name="IsAmount">Whether the value is an amount, and no concentration.</param>
internal sealed record Home(string Compartment, bool IsAmount)
{
    /// <summary>Whether the compartment's size changes, and the network's own formulas allow for that.</summary>
    public bool Varies { get; init; }

    public string? ConversionFactor { get; init; }

    public string? SubstanceUnits { get; init; }
}
