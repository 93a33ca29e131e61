using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>Fast modes that decay and stay apart from the rest, at every sample from some time to the end.</summary>
/// <param name="Count">How many, with a pair as two.</param>
/// <param name="From">The first of those samples, or 0 if they are all.</param>
/// <param name="Gap">The least <see cref="Modes.Gap"/> among them.</param>
internal sealed record LastingGap(int Count, double From, double Gap)
{
    private const int Most = 3;
    private const int FewestSamples = 4;

    // A species is fast by itself if this much of it lies in the fast modes, and a reaction if it sets this much of
    // one.
    private const double OwnShare = 0.8;
    private const double CausedShare = 0.2;

    /// <summary>As many species as modes, which lie mostly in those modes. Empty if there are none such.</summary>
    public ImmutableArray<string> Species { get; init; } = [];

    /// <summary>Or else reactions that set them, and that move in as many directions.</summary>
    public ImmutableArray<string> Reactions { get; init; } = [];

    /// <summary>The widest few that last for three quarters of the run, fastest first.</summary>
    public static ImmutableArray<LastingGap> Of(
        StepRates rates,
        ImmutableArray<Modes> samples,
        IEnumerable<Snapshot> snapshots
    )
    {
        var (until, found) = (samples[^1].Time, new List<LastingGap>());
        for (var count = 1; count < samples[^1].Values.Length; count++)
        {
            var gaps = samples
                .Reverse()
                .Select(modes => modes.Gap(count, 1 / until))
                .TakeWhile(gap => gap >= Modes.WideGap)
                .ToList();
            if (gaps.Count >= FewestSamples && samples[^gaps.Count].Time <= until / 4)
            {
                found.Add(new(count, gaps.Count == samples.Length ? 0 : samples[^gaps.Count].Time, gaps.Min()));
            }
        }

        return
        [
            .. found
                .OrderByDescending(one => one.Gap)
                .Take(Most)
                .OrderBy(one => one.Count)
                .Select(one => one.Named(rates, [.. snapshots.Where(snapshot => snapshot.Time >= one.From)])),
        ];
    }

    // What is named must be the same in every snapshot.
    private LastingGap Named(StepRates rates, List<Snapshot> snapshots)
    {
        var fast = snapshots.ConvertAll(snapshot =>
            snapshot.Modes.SelectMany(mode => Enumerable.Repeat(mode, mode.Dimension)).Take(Count).ToList()
        );
        IEnumerable<string> Common(Func<List<Mode>, IEnumerable<(string Name, double Share)>> shares, double least) =>
            fast.SelectMany(modes => shares(modes).AggregateBy(one => one.Name, 0.0, (sum, one) => sum + one.Share))
                .Where(total => total.Value >= least)
                .CountBy(total => total.Key)
                .Where(times => times.Value == fast.Count)
                .Select(times => times.Key);
        var species = Common(modes => modes.SelectMany(mode => mode.Species), OwnShare).ToHashSet();
        if (species.Count == Count)
        {
            return this with { Species = [.. rates.Model.Names.Where(species.Contains)] };
        }

        var labels = Common(
                modes =>
                    modes
                        .SelectMany(mode => mode.Causes)
                        .Where(one => one.Cause.Step is not null)
                        .Select(one => (one.Cause.Step!.Reaction.Label, one.Share)),
                CausedShare
            )
            .ToHashSet();
        List<Reaction> reactions =
        [
            .. rates.Model.Network.Reactions.Where(reaction => labels.Contains(reaction.Label)),
        ];
        return rates.Rank(reactions.SelectMany(reaction => reaction.Steps)) == Count
            ? this with
            {
                Reactions = [.. reactions.Select(reaction => reaction.Label)],
            }
            : this;
    }
}
