using System.Xml.Linq;
using CrnTimescales.Expressions;

namespace CrnTimescales.Sbml.Reading;

/// <summary>A model in SBML's own terms, with its formulas read and its local parameters made global.</summary>
/// <param name="Title">Its name, or else its id.</param>
/// <param name="Quantities">Everything that has a value, by id, in the order of the file.</param>
/// <param name="Reactions">Those that have a kinetic law.</param>
/// <param name="Rates">
/// For each id in a <c>rateOf</c>, the name that stands for its rate of change, and where it was first used.
/// </param>
/// <param name="Names">The source of names that no id has.</param>
/// <param name="Guard">The limit on the formulas' growth.</param>
/// <param name="HasDelays">Whether any formula has a delay.</param>
internal sealed record SbmlModel(
    string? Title,
    OrderedDictionary<string, Quantity> Quantities,
    ImmutableArray<SbmlReaction> Reactions,
    Dictionary<string, (string Name, XElement At)> Rates,
    Networks.FreshNames Names,
    FormulaGuard Guard,
    bool HasDelays
)
{
    public ImmutableArray<Networks.Event> Events { get; init; } = [];
}

internal enum QuantityKind
{
    Compartment,
    Species,
    Parameter,
    Stoichiometry,

    /// <summary>A reaction's id, which stands for its rate.</summary>
    Reaction,
}

/// <summary>An id with a value. The parser fills it in as it meets the rules.</summary>
internal sealed class Quantity(string id, QuantityKind kind, XElement at)
{
    public string Id { get; } = id;

    public QuantityKind Kind { get; } = kind;

    public XElement At { get; } = at;

    /// <summary>Its size, value, stoichiometry or initial concentration.</summary>
    public Expr? Value { get; set; }

    public Expr? InitialAmount { get; set; }

    public Expr? InitialAssignment { get; set; }

    public Expr? AssignmentRule { get; set; }

    public Expr? RateRule { get; set; }

    /// <summary>The residual of the algebraic rule that it is matched to.</summary>
    public Expr? AlgebraicRule { get; set; }

    public Quantity? Compartment { get; set; }

    public Expr? ConversionFactor { get; set; }

    public bool HasOnlySubstanceUnits { get; set; }

    /// <summary>A boundary or constant species, which reactions do not change.</summary>
    public bool IsHeld { get; set; }

    /// <summary>A compartment of no dimensions.</summary>
    public bool IsPoint { get; set; }

    /// <summary>Whether some formula names it.</summary>
    public bool IsUsed { get; set; }

    public bool IsSetByEvent { get; set; }

    public Expr Symbol => Expr.Symbol(Id);

    public bool HasRule => (AssignmentRule ?? RateRule ?? AlgebraicRule) is not null;

    /// <summary>A point without a size, which holds amounts and no concentrations.</summary>
    public bool IsSizeless => IsPoint && (Value ?? InitialAssignment ?? AssignmentRule) is null;

    public bool IsConcentration => Compartment is { IsSizeless: false } && !HasOnlySubstanceUnits;
}

/// <summary>A reaction. Where its law is written as a difference, <c>Difference</c> holds the two formulas.</summary>
internal sealed record SbmlReaction(string Id, XElement At, ImmutableArray<SpeciesReference> References, Expr Law)
{
    public bool IsReversible { get; init; }

    public bool IsFast { get; init; }

    public (Expr Forward, Expr Backward)? Difference { get; init; }
}

internal sealed record SpeciesReference(Quantity Species, bool IsProduct, Expr Stoichiometry);
