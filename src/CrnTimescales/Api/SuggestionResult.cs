using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Orders;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Numbers;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Timescales;

namespace CrnTimescales;

/// <summary>The options of <c>crn suggest</c>, with the same defaults.</summary>
public sealed class SuggestOptions : WorkOptions
{
    /// <summary>
    /// The end of the run. Null chooses one, or for a network without values means <see cref="Symbolic"/>.
    /// </summary>
    public double? Until { get; init; }

    /// <summary>The error that a split may have.</summary>
    public double Tolerance { get; init; } = SearchOptions.DefaultTolerance;

    /// <summary>Whether to ignore the values, and list the splits that hold for some constants.</summary>
    public bool Symbolic { get; init; }

    /// <summary>
    /// Ranges such as <c>k1=0.1..10</c> or <c>S=1..50 uM</c>, of parameters and of species' initial values. The
    /// tolerance must be met throughout them.
    /// </summary>
    public IReadOnlyList<string> Vary { get; init; } = [];

    /// <summary>Null is <see cref="SplitWeights.Whole"/>, but for a list of splits for one run.</summary>
    public SplitWeights? Weights { get; init; }

    /// <summary>
    /// The species, or names that formulas give, which must be right. What they do not need is dropped. None stands for
    /// every species, and drops nothing.
    /// </summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>
    /// Species, reactions and directions to drop for the targets' sake, in place of a search for them. The word
    /// <c>nothing</c> drops only what provably cannot reach a target.
    /// </summary>
    public IReadOnlyList<string> Drop { get; init; } = [];

    /// <summary>Species to hold at their initial values, likewise.</summary>
    public IReadOnlyList<string> Hold { get; init; } = [];

    internal TargetChoice TargetChoice => new(Targets, Drop, Hold, Vary) { HasEnd = Until is not null };

    internal SearchOptions ForSearch(double until, Coverage coverage, bool isWritten = true)
    {
        Require.Positive(until);
        Require.Positive(Tolerance);
        return new(until)
        {
            Tolerance = Tolerance,
            Coverage = coverage,
            FitsWeights = Weights.AreFitted(isWritten || coverage.Varies),
        };
    }
}

/// <summary>A split into fast and slow that gives a reduction.</summary>
public sealed class SuggestedSplit
{
    internal SuggestedSplit(ReactionNetwork network, IEnumerable<string> fast, int dimension) =>
        (Network, Fast, Dimension) = (network, [.. fast], dimension);

    /// <summary>The network under this split.</summary>
    public ReactionNetwork Network { get; }

    /// <summary>The entries of <c>--fast</c> that make it.</summary>
    public IReadOnlyList<string> Fast { get; }

    /// <summary>The entries of <c>--small</c>.</summary>
    public IReadOnlyList<string> Small { get; internal init; } = [];

    /// <summary>The branch to follow, if it must be chosen.</summary>
    public int? Branch { get; internal init; }

    /// <summary>The number of directions that still move.</summary>
    public int Dimension { get; }

    /// <summary>The order at which it was measured.</summary>
    public int Order { get; internal init; } = 1;

    /// <summary>Its measured error. Null after a symbolic search, which runs nothing.</summary>
    public double? Error { get; internal init; }

    /// <summary>Where in the ranges it has that error. Null without ranges.</summary>
    public ErrorOverRanges? OverRanges { get; internal init; }
}

/// <summary>The splits that a search has found.</summary>
public sealed class SuggestionResult
{
    internal SuggestionResult(ReactionNetwork given, SuggestOptions options, Job job)
    {
        if (
            options
            is { Symbolic: true }
                and ({ Until: not null } or { Vary.Count: > 0 } or { TargetChoice.IsEmpty: false })
        )
        {
            throw new InputException(
                $"--symbolic runs nothing, so {(options.Until is not null ? "--until" : options.Vary.Count > 0 ? "--vary" : "--targets")} has no meaning for it",
                "leave out one of them"
            );
        }

        Require.Positive(options.Until);
        if (!options.TargetChoice.IsEmpty)
        {
            var (trade, found) = TargetSuggestions.Find(new(given.Model, options.TargetChoice, job), options, job);
            (Until, Dimension, Splits, Notices) = (found.Until, found.Dimension, Public(found, given), job.Notices);
            WasCancelled = trade.WasCancelled;
            Sizes = [.. trade.Models.Select(one => new ModelOfSize(one, given, trade, found.Tolerance))];
            Report = new(
                () => TradeReport.Of(trade, found, given.Name).Named(given.Model),
                output => SuggestionsJson.Write(output, found, trade: trade)
            );
            return;
        }

        (var model, var coverage) = Coverages.Of(given.Model, options.Vary, job);
        given = coverage.Varies ? given.With(model) : given;
        var network = coverage.Centred(model);
        Until = coverage.Varies
            ? AutoOrders.Until(network, options.Until, job)
            : options.Until
                ?? (!options.Symbolic && NumericModel.HasValues(network) ? Horizon.Of(job.ModelOf(network)) : null);
        var orders =
            Until is { } end && !coverage.Varies
                ? OrderFinder.Find(job.ModelOf(network), end, options.Until is null).Value
                : null;
        orders = orders is { GoBeyondASplit: true } ? orders : null;
        Graded = orders is null ? null : given.With(orders.Network, found: orders);
        (Dimension, Splits, Report) = Until is { } until
            ? FromValues(given, options, options.ForSearch(until, coverage, isWritten: false), orders, job)
            : FromSymbols(given, job);
        Notices = job.Notices;
    }

    /// <summary>The end of the run on which the splits were measured. Null after a symbolic search.</summary>
    public double? Until { get; }

    /// <summary>The number of directions in which the full model moves.</summary>
    public int Dimension { get; }

    /// <summary>As the report lists them. If there is none, the report says why.</summary>
    public IReadOnlyList<SuggestedSplit> Splits { get; }

    /// <summary>
    /// The network under <see cref="ReactionNetwork.WithOrders"/>, if those give a second level, a hidden timescale or
    /// a small total, which no split says. Otherwise null.
    /// </summary>
    public ReactionNetwork? Graded { get; }

    /// <summary>With targets, the trade between size and error, from the largest model.</summary>
    public IReadOnlyList<ModelOfSize> Sizes { get; } = [];

    /// <summary>Whether the search for a gas's targets was cancelled, so that these are the sizes that it had found.</summary>
    public bool WasCancelled { get; }

    /// <summary>What the user should be told.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>What <c>crn suggest</c> writes.</summary>
    public Report Report { get; }

    private static ImmutableArray<SuggestedSplit> Public(Suggestions found, ReactionNetwork given) =>
        [
            .. from split in found.Splits
            let one = split.Candidate
            select new SuggestedSplit(given.With(one.Network), one.Fast.Items, split.Dimension)
            {
                Order = one.Order,
                Error = one.Error,
                OverRanges = ErrorOverRanges.Of(one.Written?.Worst, found.Coverage),
            },
        ];

    private static (int, ImmutableArray<SuggestedSplit>, Report) FromValues(
        ReactionNetwork given,
        SuggestOptions options,
        SearchOptions wanted,
        FoundOrders? orders,
        Job job
    )
    {
        job.WarnOfValues(wanted.Coverage.Centred(given.Model), options.Until);
        var search = SplitFinder.Find(job.ModelOf(given.Model), wanted);
        var found = search.OrThrow() with { IsUntilChosen = options.Until is null };
        return (
            found.Dimension,
            Public(found, given),
            new(
                () => SuggestionsReport.Of(found, given.Name, orders).Named(given.Model),
                output => SuggestionsJson.Write(output, found, orders)
            )
        );
    }

    private static (int, ImmutableArray<SuggestedSplit>, Report) FromSymbols(ReactionNetwork given, Job job)
    {
        var network = given.Model.WithoutIntermediates();
        var found = SplitSearch.Run(network, job.Budget);
        SuggestedSplit Public(FoundSplit one) =>
            new(given.With(one.Findings.Network), one.Gradings[0].Fast(network), one.Dimension)
            {
                Small = one.Gradings[0].Small(network),
                Branch = one.Gradings[0].Branch,
            };
        return (
            found.Dimension,
            [.. found.Splits.Select(Public)],
            new(
                () => SplitsReport.Of(network, given.Name, found).Named(network),
                output => SplitsJson.Write(output, network, found)
            )
        );
    }
}
