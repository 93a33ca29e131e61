using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>The splits that are run without an estimate.</summary>
internal static class SimpleSplits
{
    /// <summary>
    /// Takes whole reactions as fast, the fastest first. One that fails alone is tried again with the next, as a cycle
    /// needs.
    /// </summary>
    public static List<Candidate> OfReactions(IEnumerable<string> labels, Trials trials, SearchOptions options)
    {
        // Fast reactions often make the best written model, and each trial of one costs more.
        var allowance = (trials.Formulas is null ? 1 : 2.5) * Allowance.ReactionTrials;
        var (meter, splits) = (trials.Account.Start(allowance), new List<Candidate>());
        var (usual, waiting) = (
            Math.Min(ReducedOptions.DefaultOrder, options.HighestOrder),
            ImmutableArray<string>.Empty
        );
        int[] orders = trials.Formulas is null ? [usual, usual + 1, 1] : [1, usual, usual + 1];
        foreach (var label in labels.TakeWhile(_ => !meter.IsSpent))
        {
            var fast = splits.LastOrDefault()?.Fast.Steps ?? [];
            ImmutableArray<string>[] sets =
            [
                [.. fast, label],
                [.. fast, .. waiting, label],
            ];
            var found = sets.SelectMany(set => orders.Select(order => trials.Try(new(set, []), order)))
                .FirstOrDefault(split => split is not null);
            waiting = found is null ? [.. waiting.TakeLast(1), label] : [];
            splits.AddRange(found is null ? [] : [found]);
        }

        return splits;
    }

    /// <summary>Each species and each reaction alone, at every order. The estimate may have misjudged them all.</summary>
    public static List<Candidate> Singles(
        IEnumerable<string> species,
        IEnumerable<string> labels,
        Trials trials,
        SearchOptions options
    )
    {
        var meter = trials.Account.Start(Allowance.SpeciesTrials);
        List<FastChoice> singles =
        [
            .. species.Select(name => new FastChoice([], [new FastSpecies(name, [])])),
            .. labels.Select(label => new FastChoice([label], [])),
        ];
        return
        [
            .. Enumerable
                .Range(options.LowestOrder, options.HighestOrder - options.LowestOrder + 1)
                .SelectMany(_ => singles, (order, fast) => (Fast: fast, Order: order))
                .TakeWhile(_ => !meter.IsSpent)
                .Select(one => trials.Try(one.Fast, one.Order))
                .OfType<Candidate>(),
        ];
    }
}
