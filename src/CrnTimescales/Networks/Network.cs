using System.Runtime.CompilerServices;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.Networks;

/// <summary>
/// A model as the user wrote it. Every name in an expression is a species, a parameter or a definition, and no two of
/// those share one.
/// </summary>
internal sealed record Network
{
    private Derived? derived;

    public string? Title { get; init; }

    /// <summary>What the author says about the model: the comment at the top of a file.</summary>
    public string? Notes { get; init; }

    /// <summary>The state variables, in the order of their first appearance.</summary>
    public ImmutableArray<Species> Species { get; init; } = [];

    /// <summary>Rate constants, <c>const</c> species, and compartments of fixed size.</summary>
    public ImmutableArray<Parameter> Parameters { get; init; } = [];

    /// <summary><c>let</c> names and assignment rules. Each uses only earlier ones.</summary>
    public ImmutableArray<Definition> Definitions { get; init; } = [];

    public ImmutableArray<Reaction> Reactions { get; init; } = [];

    /// <summary>
    /// SBML's kinetic laws by their reactions' ids, for the columns of a run. They are amounts per time, and some
    /// change
    /// no species, so <see cref="Reactions"/> do not give them.
    /// </summary>
    public ImmutableArray<Definition> KineticLaws { get; init; } = [];

    /// <summary>Each sets only species. Every other member, and the conservation laws, hold between events.</summary>
    public ImmutableArray<Event> Events { get; init; } = [];

    /// <summary>Only a full run, a check and a conversion take a network that has any.</summary>
    public ImmutableArray<AlgebraicRule> Rules { get; init; } = [];

    public ImmutableArray<ChartDeclaration> Charts { get; init; } = [];

    /// <summary>The species that the file says are in steady state.</summary>
    public ImmutableArray<string> Intermediates { get; init; } = [];

    public Rational Eps { get; init; } = Rational.One;

    /// <summary>
    /// SBML's <c>fast</c>: the model itself is the limit in which the reactions of order 0 are infinitely fast.
    /// </summary>
    public bool IsSingularLimit { get; init; }

    /// <summary>What its numbers are in, or null if the file gives no units.</summary>
    public UnitSystem? Units { get; init; }

    /// <summary>The units that a report puts on numbers: <see cref="Units"/>, a gas's, or else just that of time.</summary>
    public UnitSystem? ShownUnits =>
        Units
        ?? (
            Gas is { } gas ? Own.GasUnits ??= GasDimensions.Of(this, gas)
            : Descriptions.Time is { Name: { } name } time ? UnitSystem.OfTime(new(name, time.Seconds))
            : null
        );

    public Descriptions Descriptions { get; init; } = Descriptions.None;

    /// <summary>Null unless it was made from a gas-phase mechanism.</summary>
    public GasReactor? Gas { get; init; }

    /// <summary>Whether it is a gas whose temperature is a variable.</summary>
    public bool HeatsItself => Gas is { IsIsothermal: false };

    /// <summary>Null unless it stands for a gas in formulas, with constants for what depends on the whole mixture.</summary>
    public HeldThirdBodies? HeldThirdBodies { get; init; }

    /// <summary>Whether its steep terms need guarding. The exponentials of a gas are rate coefficients, and in range.</summary>
    public bool MayOverflow => Gas is null;

    /// <summary>Null unless it stands for a network with events, between them.</summary>
    public Interlude? Interlude { get; init; }

    /// <summary>Null unless it was cut from another network for the sake of some targets.</summary>
    public Pruning? Pruning { get; init; }

    /// <summary>The choices that were made beside the file's marks.</summary>
    public Split Split { get; init; } = Split.Declared;

    /// <summary>Each direction of each reaction.</summary>
    public IEnumerable<Step> Steps => Reactions.SelectMany(reaction => reaction.Steps);

    /// <summary>The orders and the field under <see cref="Split"/>. Every other member is as the file has it.</summary>
    public GradedSystem Graded => Own.Graded ??= new(this);

    // A copy made by `with` comes with what was derived from its original.
    private Derived Own => derived is { } known && ReferenceEquals(known.Source, this) ? known : derived = new(this);

    /// <summary>A network equals only itself, and what is derived from it later changes nothing about that.</summary>
    public bool Equals(Network? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    /// <inheritdoc cref="ConservedTotals.Find"/>
    public ImmutableArray<ConservationLaw> ConservationLaws(Budget? budget = null) => Totals(budget).Laws;

    /// <summary>Whether laws may have been left out, because they are too long to write down.</summary>
    public bool HasUnlistedLaws() => !Totals(null).IsComplete;

    /// <summary>
    /// The network with these marks on its <see cref="Steps"/>. Its conservation laws need not be found again.
    /// </summary>
    public Network WithOrders(ImmutableArray<int> orders)
    {
        var next = 0;
        var marked = this with
        {
            Reactions =
            [
                .. Reactions.Select(one => one.WithLaws(step => step.Kinetics with { Order = orders[next++] })),
            ],
        };
        marked.Own.Totals = Totals(null);
        return marked;
    }

    // The laws must be the same whichever job asks first, so they are found outside its allowance.
    private ConservedTotals Totals(Budget? budget) =>
        Own.Totals ??= ConservedTotals.Find(this, new(cancellation: budget?.Cancellation ?? default));

    private sealed class Derived(Network source)
    {
        public Network Source { get; } = source;

        public GradedSystem? Graded { get; set; }

        public ConservedTotals? Totals { get; set; }

        public UnitSystem? GasUnits { get; set; }
    }
}

/// <summary>A state variable. It changes by its reactions, or by its <see cref="Equation"/>, never by both.</summary>
internal sealed record Species(string Name)
{
    /// <summary>
    /// Its actual value at time 0 and at the file's eps; null is 0. It may use other names, meaning their values at
    /// time 0.
    /// </summary>
    public Expr? Initial { get; init; }

    /// <summary>The j of <c>small X order j</c>: its values are of size eps^j. A split may give it another.</summary>
    public int DeclaredScale { get; init; }

    /// <summary>
    /// Its whole right-hand side. Such a variable is any real number; a species of reactions is not negative.
    /// </summary>
    public Expr? Equation { get; init; }

    /// <summary>Whether <c>positive</c> names it. Only a variable of an equation needs that.</summary>
    public bool IsDeclaredPositive { get; init; }

    /// <summary>Whether only an event can change it, as it may a parameter or a compartment's size.</summary>
    public bool IsStepwise => Equation is { IsZero: true };

    public bool IsNonNegative => Equation is null || IsDeclaredPositive;

    /// <summary>The constant size of its compartment, by which the reactions' rates are divided; null is 1.</summary>
    public Expr? Volume { get; init; }
}

/// <summary>A positive constant. Its value may use other names, meaning their values at time 0.</summary>
internal sealed record Parameter(string Name, Expr? Value = null)
{
    /// <summary>Whether it is a species held fixed by <c>const</c>, and so may stand in a reaction.</summary>
    public bool IsFixedSpecies { get; init; }

    /// <summary>The j of <c>small p order j</c>: its value is of size eps^j. A split may give it another.</summary>
    public int DeclaredScale { get; init; }
}

internal sealed record Definition(string Name, Expr Value)
{
    /// <summary>Whether it is a species: one that a rule gives, or that a reduction has eliminated.</summary>
    public bool IsSpecies { get; init; }

    /// <summary>For a species, the constant size of its compartment; null is 1.</summary>
    public Expr? Volume { get; init; }
}

/// <summary>
/// The user's chart of one level. Names on the right that the network does not know are its coordinates.
/// </summary>
internal sealed record ChartDeclaration(int Level, ImmutableArray<Definition> Assignments, SourceSpan? Span = null);
