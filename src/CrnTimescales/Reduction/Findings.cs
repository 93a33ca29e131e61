using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Reduction;

/// <summary>A level with all that the report says about it.</summary>
/// <param name="Level">The level.</param>
/// <param name="Series">Its expansions, in which sums of constants may have names.</param>
/// <param name="Timescale">Null if nothing moves on it.</param>
/// <param name="Laws">Its leading flow, for each species.</param>
/// <param name="Check">How the conjugacy equation was checked.</param>
internal sealed record LevelFindings(
    Level Level,
    LevelSeries Series,
    Timescale? Timescale,
    RateLaws Laws,
    CheckMethod Check
)
{
    /// <summary>This and the following are null where they do not apply, or would be too large to read.</summary>
    public Validity? Validity { get; init; }

    public SlowStart? Start { get; init; }

    /// <summary>Whether a run in numbers has found it to attract, where sampled points may not have.</summary>
    public bool AttractsInARun { get; init; }

    public Stability Stability => AttractsInARun ? Level.Stability with { AttractsSomewhere = true } : Level.Stability;

    public ClassicalReduction? ClassicalReduction { get; init; }

    /// <summary>Its series in parts, if they were asked for and it has them.</summary>
    public CompactSeries? Compact { get; init; }

    /// <summary>The power of eps through which <see cref="FirstTerms"/> searches, beyond the series.</summary>
    public int Depth { get; init; }

    /// <summary>The last power of eps that its series hold, in whichever form goes further.</summary>
    public int LastOrder => Math.Max(Series.Species.Length, Compact?.Species.Length ?? 0) - 1;

    public IReadOnlyList<FirstTerm> FirstTerms => field ??= Chains.FirstTerms.Of(Series, Depth);

    /// <summary>
    /// Whether the fast flow is linear in what it moves, so that attraction is global and not only nearby.
    /// </summary>
    public bool AttractsGlobally =>
        Level is { Stability: { Kind: StabilityKind.Attracting, IsUnconditional: true }, Field: var above }
        && above.Space.Constraints.IsEmpty
        && Enumerable.Range(0, above.Space.Dimension).Where(i => !above[0][i].IsZero).ToList() is var moving
        && !above
            .Jacobian.Select(moving, moving)
            .Entries.Any(f => moving.Exists(i => above.Variables.DependsOn(f, above.Space.Free[i])));

    /// <summary>The species whose first term is proved negative all over the level.</summary>
    public IEnumerable<int> NegativeSpecies =>
        Level.Graded.Species.Where(
            (v, s) => Level.Space.Variables[v].IsPositive && Level.Space.Variables.ManifestSign(FirstTerms[s].Value) < 0
        );

    /// <summary>The conditions for positive concentrations that the file's constants break.</summary>
    public IEnumerable<RationalFunction> BrokenConditions =>
        Level.Stability.Provided.Where(f =>
            f.Variables.All(v => Level.Space.Variables[v] is { Role: Role.Parameter, RootOf: null })
            && f.Evaluate(v => Level.Graded.ValueOf(v) ?? double.NaN) < 0
        );
}

/// <summary>A first level whose flow is too long to expand. It is of order 1, and so not hidden.</summary>
internal sealed record UnexpandedLevel(CompactSeries Series, CheckMethod Check)
{
    public static Stop Swells { get; } = new(StopKind.Limit, "the flow on the first manifold is too long to expand");
}

/// <summary>The whole answer for one network.</summary>
internal sealed record Findings(Network Network, ReductionOptions Options, Chain Chain)
{
    /// <summary>Null only if the equations could not even be written as formulas.</summary>
    public GradedField? Graded { get; init; }

    public Printer? Printer { get; init; }

    public ImmutableArray<LevelFindings> Levels { get; init; } = [];

    /// <summary>The only level, where there are no <see cref="Levels"/> because its flow swells.</summary>
    public UnexpandedLevel? Unexpanded { get; init; }

    /// <summary>The first level for a reader, if it has many fast species.</summary>
    public Outline? Outline { get; init; }

    /// <summary>Where the analysis is undecided, the first reduction with nothing solved.</summary>
    public ImplicitForm? Implicit { get; init; }

    /// <summary>For what needs expanded formulas, to which a level without them is undecided.</summary>
    public Findings Expanded =>
        Unexpanded is null
            ? this
            : this with
            {
                Unexpanded = null,
                Outline = null,
                Chain = new ChainEnd(EndKind.Undecided) { Stop = UnexpandedLevel.Swells },
                Stop = UnexpandedLevel.Swells,
            };

    public Proposition41? Proposition41 { get; init; }

    /// <summary>After a refusal, gradings that were tried and do give a reduction.</summary>
    public ImmutableArray<Marks> Advice { get; init; } = [];

    /// <summary>What stopped the work before all that was asked for was done: a limit, or a cancellation.</summary>
    public Stop? Stop { get; init; }

    /// <summary>That, or else a limit that stopped only the search below the last level.</summary>
    public Stop? Shortfall => Stop ?? Chain.End.Stop;

    /// <summary>How the levels that were worked out end.</summary>
    public ChainEnd End => Levels.Length < Chain.Levels.Length ? new(EndKind.Undecided) { Stop = Stop } : Chain.End;

    /// <summary>The isolated equilibria of the last flow.</summary>
    public IReadOnlyList<Equilibrium> Equilibria => field ??= [.. Reduction.Equilibria.Of(this)];

    public SlowerMotion SlowerMotion => SlowerMotions.Of(this);

    public Verdict Verdict =>
        Unexpanded is not null ? Verdict.Reduced
        : Levels.IsEmpty && !Chain.Levels.IsEmpty ? Verdict.Undecided
        : Chain.Verdict;

    public IEnumerable<Timescale> Timescales =>
        (Unexpanded is null ? Levels.Select(level => level.Timescale).OfType<Timescale>() : [new(1, false)]).Prepend(
            new Timescale(0, false)
        );

    /// <summary>The other sizes at which the chain goes on from its end.</summary>
    public ImmutableArray<ScaleChange> ScaleChanges { get; init; } = [];

    /// <summary>Each of those, followed by the ones that lead on from it.</summary>
    public IEnumerable<ScaleChange> AllScaleChanges =>
        ScaleChanges.SelectMany(change => change.Findings.AllScaleChanges.Prepend(change));

    /// <summary>The timescales that they add to <see cref="Timescales"/>.</summary>
    public IEnumerable<LaterTimescale> LaterTimescales => LaterTimescale.AllOf(this);

    /// <summary>The power of the user's eps that a flow of this order has in the user's time.</summary>
    public Rational InUsersTime(int order) => new(order + Graded!.TimeShift, Options.EpsRoot);

    /// <summary>The constants that the analysis has named, each defined by earlier ones.</summary>
    public IEnumerable<Definition> NamedRoots =>
        Graded is null
            ? []
            : Levels
                .Select(level => level.Series.Level.Chart)
                .Concat(Unexpanded?.Series.Level.ChartsFromFirst ?? [])
                .SelectMany(chart => chart.Map.Values)
                .SelectMany(value => Graded.Variables.Plain(value.Variables))
                .SelectMany(RootsWithin)
                .Distinct()
                .Order()
                .Select(root => new Definition(Graded.Variables.Name(root), Printer!.Meaning(root)))
                .ExceptBy(Network.Graded.Definitions.Select(definition => definition.Name), root => root.Name);

    /// <summary>The user's definitions, and then every name of the analysis' own.</summary>
    public IEnumerable<Definition> Definitions =>
        Network
            .Graded.Definitions.Concat(Graded?.OpaqueDefinitions ?? [])
            .Concat(NamedRoots)
            .DistinctBy(one => one.Name);

    private IEnumerable<int> RootsWithin(int variable) =>
        Graded!.Variables[variable] is { Role: Role.Parameter, RootOf: var (radicand, _) }
            ? Graded.Variables.Plain(radicand.Variables).SelectMany(RootsWithin).Append(variable)
            : [];
}
