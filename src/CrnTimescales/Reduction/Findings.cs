using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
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
internal sealed record LevelFindings(Level Level, LevelSeries Series, Timescale? Timescale, RateLaws Laws, CheckMethod Check)
{
    /// <summary>This and the following are null where they do not apply, or would be too large to read.</summary>
    public Validity? Validity { get; init; }

    public SlowStart? Start { get; init; }

    public HandMethod? HandMethod { get; init; }
}

/// <summary>The whole answer for one network.</summary>
internal sealed record Findings(Network Network, ReductionOptions Options, Chain Chain)
{
    /// <summary>Null only if the equations could not even be written as formulas.</summary>
    public GradedField? Graded { get; init; }

    public Printer? Printer { get; init; }

    public ImmutableArray<LevelFindings> Levels { get; init; } = [];

    public Proposition41? Proposition41 { get; init; }

    /// <summary>After a refusal, gradings that were tried and do give a reduction.</summary>
    public ImmutableArray<Regrade> Advice { get; init; } = [];

    /// <summary>What stopped the work before all that was asked for was done: a limit, or a cancellation.</summary>
    public Exception? Stop { get; init; }

    public Verdict Verdict => Levels.IsEmpty && !Chain.Levels.IsEmpty ? Verdict.Undecided : Chain.Verdict;

    public IEnumerable<Timescale> Timescales => Levels.Select(level => level.Timescale).OfType<Timescale>().Prepend(new Timescale(0, false));

    /// <summary>The constants that the analysis has named, each defined by earlier ones.</summary>
    public IEnumerable<Definition> NamedRoots =>
        Graded is null
            ? []
            : Levels
                .Select(level => level.Series.Level.Chart)
                .SelectMany(chart => chart.Map.Values)
                .SelectMany(value => Graded.Alphabet.Plain(value.Variables))
                .SelectMany(RootsWithin)
                .Distinct()
                .Order()
                .Select(root => new Definition(Graded.Alphabet.Name(root), Printer!.Meaning(root)))
                .ExceptBy(Network.Definitions.Select(definition => definition.Name), root => root.Name);

    private IEnumerable<int> RootsWithin(int variable) =>
        Graded!.Alphabet[variable] is { Role: Role.Parameter, RootOf: var (radicand, _) }
            ? Graded.Alphabet.Plain(radicand.Variables).SelectMany(RootsWithin).Append(variable)
            : [];
}
