using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Splitting;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>A stage, with a split or without.</summary>
internal sealed record SizedModel(Stage Stage, Suggestion? Split = null)
{
    public int Equations => Stage.Equations - (Split?.Candidate.Eliminated.Length ?? 0);

    /// <summary>In the targets, against the whole network.</summary>
    public double Error => Split?.Candidate.Error ?? Stage.Error;

    public Networks.Network Network => Split?.Candidate.Network ?? Stage.Network;

    /// <summary>The entries of <c>--fast</c>: those of its split, or the steady species of a gas.</summary>
    public ImmutableArray<string> Fast =>
        [.. Split?.Candidate.Fast.Items ?? Stage.Pruning.Fast.Select(one => one.ToString())];

    /// <summary>Null if nothing is fast.</summary>
    public int? Order => Split?.Candidate.Order ?? (Fast.IsEmpty ? null : 1);

    /// <summary>Whether the targets are provably the whole network's.</summary>
    public bool IsExact => Split is null && Stage.Pruning.IsExact;
}

/// <summary>The models that dropping and splits give for some targets.</summary>
/// <param name="Chosen">That with the fewest equations within the tolerance.</param>
/// <param name="Models">The best found at each size, from the largest. Each is more accurate than all smaller ones.</param>
/// <param name="Search">The search for a split on the chosen model's stage, or else on another.</param>
internal sealed record Trade(SizedModel Chosen, ImmutableArray<SizedModel> Models, Outcome<Suggestions> Search)
{
    private const int MostModels = 9;

    /// <summary>Whether the search was cut short, so that the chosen model may not have met fresh points.</summary>
    public bool WasCancelled { get; init; }

    /// <summary>Whether the chosen model is smaller than the whole one.</summary>
    public bool IsReduction => Chosen.Split is not null || Chosen.Stage.Pruning.IsSmaller;

    /// <summary>Unless the options ask only for the best, it also looks beyond the tolerance.</summary>
    public static Trade Find(Stages stages, SearchOptions options, Budget budget)
    {
        if (GasTrade.Serves(stages))
        {
            return GasTrade.Find(stages, seeksSteady: true, options, budget);
        }

        var searches = new OrderedDictionary<Stage, Outcome<Suggestions>>();
        Outcome<Suggestions> Search(Stage stage, double tolerance) =>
            SplitFinder.Find(
                new(stage.Network, budget),
                options with
                {
                    Coverage = stage.Coverage,
                    Tolerance = tolerance,
                }
            );
        static IEnumerable<SizedModel> Splits(Stage stage, Outcome<Suggestions> found) =>
            (found.Value?.Splits ?? []).Select(split => new SizedModel(stage, split));

        List<SizedModel> models = [.. stages.ForSplits.Select(stage => new SizedModel(stage))];
        foreach (
            var stage in stages.ForSplits.TakeWhile(_ =>
                searches.Count == 0 || !options.FindsOnlyBest || models.Min(one => one.Equations) > 1
            )
        )
        {
            models.AddRange(Splits(stage, searches[stage] = Search(stage, options.Tolerance)));
        }

        if (!options.FindsOnlyBest)
        {
            models.AddRange(stages.UpTo(Stages.Loose).Select(stage => new SizedModel(stage)));
            if (stages.At(2) is var loose && models.Min(one => one.Equations) > 1)
            {
                var found = Search(loose, Stages.Loose * options.Tolerance);
                models.AddRange(Splits(loose, found));
                searches.TryAdd(loose, found);
            }
        }

        // None is within the tolerance only if the user has given the cuts.
        var chosen = models.MinBy(one => (one.Error > options.Tolerance, one.Equations))!;
        return Of(chosen, models, searches.GetValueOrDefault(chosen.Stage) ?? searches.GetAt(0).Value);
    }

    /// <summary>The trade among some models.</summary>
    public static Trade Of(SizedModel chosen, List<SizedModel> models, Outcome<Suggestions> search) =>
        new(chosen, Best(models, chosen), search);

    private static ImmutableArray<SizedModel> Best(List<SizedModel> models, SizedModel chosen)
    {
        var front = new List<SizedModel>();
        foreach (var model in models.OrderBy(one => (one.Equations, one != chosen, one.Error, !one.IsExact)))
        {
            if (
                front.Count == 0
                || model == chosen
                || (model.Equations > front[^1].Equations && (model.Error < front[^1].Error || model.IsExact))
            )
            {
                front.Add(model);
            }
        }

        var stride = 1 + ((front.Count - 1) / MostModels);
        return
        [
            .. front.Distinct().Where((one, k) => k % stride == 0 || k == front.Count - 1 || one == chosen).Reverse(),
        ];
    }
}
