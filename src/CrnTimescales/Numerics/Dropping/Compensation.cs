using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>
/// Lowers a gas's error by changes that add no equation: a steady species joins a pool or goes, a dropped one comes back
/// as steady, and a step goes or comes back.
/// </summary>
/// <param name="pruning">The network's skeletons, and their judge.</param>
/// <param name="kinds">The kinds of cut that may be made.</param>
/// <param name="hopeless">A change that errs by more is not measured to the end.</param>
internal sealed class Compensation(PruningTools pruning, IReadOnlyList<CutKind> kinds, double hopeless)
{
    private const int MostTogether = 4;
    private const int Beam = 40;
    private const int TriedOfEachSize = 6;
    private const int MostBroughtBack = 12;

    /// <summary>The best skeleton that one change or a few together give, which may be no better.</summary>
    public Skeleton Improve(Skeleton trial)
    {
        var changes = Changes(trial);
        IEnumerable<Skeleton?> Tried(IEnumerable<IEnumerable<int>> sets, double bound) =>
            pruning.Trials(
                [.. sets.Select(set => set.Aggregate(trial.Cuts, (cuts, k) => changes[k](cuts)))],
                trial.Equations,
                bound
            );
        List<Skeleton?> alone = [.. Tried(changes.Select((_, k) => new[] { k }).Append([]), hopeless)];
        var best = alone.OfType<Skeleton>().Reverse().MinBy(one => one.Error)!;
        return Tried(Promising(alone), best.Error).OfType<Skeleton>().Prepend(best).MinBy(one => one.Error)!;
    }

    /// <summary>
    /// The effects of changes on the logarithms of the delays roughly add up. So a beam search among their sums finds
    /// sets that hold at every point, where each change alone mends one point and spoils another.
    /// </summary>
    /// <param name="alone">The skeleton after each change, and last without any.</param>
    private IEnumerable<int[]> Promising(List<Skeleton?> alone)
    {
        double[]? Logarithms(Skeleton? one) =>
            one?.Error <= hopeless && one.Errors!.Samples.All(at => at.Deviation.Delays is not null)
                ? [.. one.Errors.Samples.Select(at => Math.Log(at.Deviation.Delays!.Value.Ratio))]
                : null;
        if (Logarithms(alone[^1]) is not { } own)
        {
            yield break;
        }

        // A change that spoils another target cannot be made up for in this way.
        var effects = (
            from one in alone.SkipLast(1).Index()
            let after = Logarithms(one.Item)
            where
                after is not null
                && (one.Item!.Error <= alone[^1]!.Error || one.Item.Errors!.Deviation.Species == IgnitionTarget.Name)
            select (one.Index, Shift: after.Zip(own, (a, b) => a - b).ToArray())
        ).ToList();
        List<(int[] Set, double[] Sum)> beam = [([], own)];
        for (var size = 1; size <= MostTogether; size++)
        {
            beam =
            [
                .. (
                    from some in beam
                    from one in effects
                    where !some.Set.Contains(one.Index)
                    select (
                        Set: some.Set.Append(one.Index).Order().ToArray(),
                        Sum: some.Sum.Zip(one.Shift, (a, b) => a + b).ToArray()
                    )
                )
                    .OrderBy(one => one.Sum.Max(Math.Abs))
                    .DistinctBy(one => string.Join(',', one.Set))
                    .Take(Beam),
            ];
            foreach (var (set, _) in beam.Take(size == 1 ? 0 : TriedOfEachSize))
            {
                yield return set;
            }
        }
    }

    private List<Func<ImmutableList<Cut>, ImmutableList<Cut>>> Changes(Skeleton trial)
    {
        var (network, made) = (trial.Network, trial.Cuts.ToHashSet());
        var species = network.Species.Select(one => one.Name).ToHashSet();
        var possible = pruning
            .Pruner.Whole.Network.Reactions.Where(one =>
                one.Reactants.Concat(one.Products).All(part => species.Contains(part.Name))
            )
            .Select(one => one.Label)
            .ToHashSet();

        // A species has one weight in a pool.
        static bool AreRivals(Cut one, Cut other) =>
            one.Into is not null && (one.Name, one.Into.Name) == (other.Name, other.Into?.Name);
        Func<ImmutableList<Cut>, ImmutableList<Cut>> Turning(Cut cut) =>
            made.Contains(cut) ? cuts => cuts.Remove(cut) : cuts => cuts.RemoveAll(one => AreRivals(one, cut)).Add(cut);
        static Func<ImmutableList<Cut>, ImmutableList<Cut>> AsSteady(Cut cut) =>
            cuts => cuts.Remove(cut).Add(cut with { Kind = CutKind.Steady });
        var (maySteady, mayDrop) = (kinds.Contains(CutKind.Steady), kinds.Contains(CutKind.Species));
        var dropped = trial
            .Cuts.Where(cut => cut.Kind == CutKind.Species && maySteady && mayDrop)
            .TakeLast(MostBroughtBack);
        var drops = network
            .Pruning!.Steady.Select(name => new Cut(CutKind.Species, name))
            .Where(pruning.Allows)
            .Concat(pruning.Steps.Where(cut => possible.Contains(cut.Name)));
        return
        [
            .. (maySteady ? pruning.Lumps(network) : []).Concat(mayDrop ? drops : []).Select(Turning),
            .. dropped.Select(AsSteady),
        ];
    }
}
