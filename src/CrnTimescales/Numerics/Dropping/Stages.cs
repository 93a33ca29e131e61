using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>A network from which some things were dropped, as a search for a split or an export takes it.</summary>
/// <param name="Network">Under what is left of the user's split.</param>
/// <param name="Coverage">It has errors measured in the targets, and against the whole network.</param>
/// <param name="Errors">Those of the dropping alone. Null if there are provably none, or there is no run.</param>
internal sealed record Stage(Network Network, Coverage Coverage, RangeError? Errors)
{
    public Pruning Pruning => Network.Pruning!;

    /// <summary>What made it from the network that has lost only what is proved.</summary>
    public ImmutableList<Cut> Cuts { get; init; } = [];

    /// <inheritdoc cref="Skeleton.Equations"/>
    public int Equations => Skeleton.EquationsOf(Network);

    public double Error => Errors?.Error ?? 0;

    /// <summary>Whether its terms are still of more than one order.</summary>
    public bool HasSplit =>
        !Pruning.HasLostSplit
        && (
            Network.Graded.IsSingularLimit
            || Network.Graded.Terms.AreMixed
            || Network.Graded.Terms.All.Exists(term => term.Order != 0)
        );

    /// <summary>The refusal of cuts that the user has given, if their error is beyond the tolerance.</summary>
    public Stop Miss(double tolerance) =>
        new(
            StopKind.NoReduction,
            $"what is dropped and {(Pruning.Steady.IsEmpty ? "held" : "in steady state")} misses the tolerance of {Figures.Percent(tolerance)}: "
                + (
                    !double.IsFinite(Error)
                        ? "what is left cannot be run"
                            + (
                                Pruning.Steady.IsEmpty || Errors!.Deviation.Failure is not { } failure
                                    ? ""
                                    : $" ({failure.Message})"
                            )
                    : Coverage.Ignition is not null && Errors!.Deviation.Species == IgnitionTarget.Name
                        ? $"the ignition delay is off by {(Error < IgnitionFront.Latest - 1 ? "" : "over ")}{Figures.Percent(Math.Min(Error, IgnitionFront.Latest - 1))}"
                    : $"{Errors!.Deviation.Species} is off by {Figures.Percent(Error)} of its peak"
                )
                + (Coverage.Varies ? $", at {Coverage.Text(Errors!.Point)}" : ""),
            $"{(Pruning.Steady.IsEmpty ? "drop or hold less" : "name fewer species")}, or accept it with a larger --tolerance"
        );
}

/// <summary>
/// A network pruned to a ladder of bounds, each a share of the tolerance. Errors of dropping and of a split neither add
/// up nor exclude each other, so no share is fixed: splits are sought on several stages, each against the whole
/// network and with the whole tolerance.
/// </summary>
internal sealed class Stages
{
    /// <summary>The share at which dropping leaves a split most of the tolerance.</summary>
    public const double Light = 0.2;

    /// <summary>The share up to which a smaller model is still worth showing.</summary>
    public const double Loose = 4;

    // Up to this size, a search for a split is cheap enough to be made on every stage.
    private const int FewSpecies = 16;

    private static readonly double[] Ladder = [0.04, Light, 0.5, 1, 2, Loose];

    private readonly Skeletons skeletons;
    private readonly Coverage coverage;
    private readonly double tolerance;
    private readonly ImmutableList<Cut>? given;
    private readonly Lazy<PruningTools>? search;
    private readonly List<Skeleton> trunk = [];
    private readonly Dictionary<double, Stage> atShare = [];
    private readonly List<(HashSet<Cut> Cuts, Stage Stage)> known = [];

    /// <param name="exact">A network that has lost all that cannot reach its targets.</param>
    /// <param name="coverage">The ranges and the targets.</param>
    /// <param name="until">The end of the runs. Without one, nothing is measured.</param>
    /// <param name="tolerance">Of the final model.</param>
    /// <param name="given">The user's cuts, in place of a search.</param>
    /// <param name="budget">For the runs.</param>
    public Stages(
        Network exact,
        Coverage coverage,
        double? until,
        double tolerance,
        ImmutableList<Cut>? given,
        Budget budget
    )
    {
        (this.coverage, this.tolerance, this.given) = (coverage, tolerance, given);
        skeletons = new(exact, coverage.Targets, coverage.Ranges.Select(range => range.Name));
        Exact = new(exact, coverage, null);
        known.Add(([], Exact));
        search = until is { } end ? new(() => new(exact, skeletons, coverage, end, budget)) : null;
    }

    /// <summary>Whether there is a run on which to measure.</summary>
    public bool IsMeasured => search is not null;

    /// <summary>Whether the user has chosen the cuts.</summary>
    public bool AreGiven => given is not null;

    /// <summary>Only where it <see cref="IsMeasured"/>.</summary>
    public PruningTools Tools => search!.Value;

    /// <summary>With only what is proved.</summary>
    public Stage Exact { get; }

    /// <summary>The stages on which to try a split, in the order of preference where they do equally well.</summary>
    public IEnumerable<Stage> ForSplits =>
        (
            Exact.Network.Species.Length <= FewSpecies ? [At(Light), At(0.5), At(1), At(0)] : new[] { At(Light), At(1) }
        ).Distinct();

    /// <summary>Every stage up to a share, from the most accurate.</summary>
    public IEnumerable<Stage> UpTo(double share) => Ladder.Prepend(0).Where(one => one <= share).Select(At).Distinct();

    /// <summary>The stage whose own error is within a share of the ladder, or 0. Given cuts stand for every share.</summary>
    public Stage At(double share) =>
        atShare.TryGetValue(share, out var stage) ? stage
        : given is not null
            ? Of(
                given,
                () =>
                    given.IsEmpty
                        ? null
                        : search?.Value.Judge.Errors(skeletons.Plain(given), double.PositiveInfinity, Scrutiny.Fresh)
            )
        : share == 0 || search is null ? Exact
        : atShare[share] = Found(share);

    /// <summary>The stage of a skeleton that another search has found.</summary>
    public Stage Of(Skeleton found) => found.Cuts.IsEmpty ? Exact : Made(found.Cuts, found.Errors);

    /// <summary>The skeletons that are found, one after another, until the stage of a share is reached.</summary>
    public IEnumerable<Skeleton> OnTheWayTo(double share)
    {
        if (given is not null)
        {
            yield return new(given, skeletons.Plain(given), At(share).Errors);
            yield break;
        }

        var (pruner, rung) = (Tools.Pruner, Array.IndexOf(Ladder, share));
        while (trunk.Count <= rung)
        {
            var bound = Ladder[trunk.Count] * tolerance;
            trunk.Add(pruner.Grow(trunk.LastOrDefault(pruner.Whole), Tools.Species, bound, Scrutiny.Design));
            yield return trunk[^1];
        }

        // Steps are dropped last and on a branch, so that they use up nothing that a species could have had.
        yield return pruner.Grow(trunk[rung], Tools.Steps, share * tolerance, Scrutiny.Fresh);
    }

    private Stage Found(double share)
    {
        var found = OnTheWayTo(share).Last();
        return Outcome.Of(() => Of(found.Cuts, () => found.Errors), also: StopKind.BadInput).Or(Exact);
    }

    private Stage Of(ImmutableList<Cut> cuts, Func<RangeError?> measure)
    {
        if (known.Find(one => one.Cuts.SetEquals(cuts)).Stage is { } same)
        {
            return same;
        }

        known.Add(([.. cuts], Made(cuts, measure())));
        return known[^1].Stage;
    }

    private Stage Made(ImmutableList<Cut> cuts, RangeError? errors)
    {
        var network = skeletons.With(cuts);
        network = network with { Pruning = network.Pruning! with { Error = errors?.Error, IsGiven = AreGiven } };
        return new(network, coverage with { Original = Exact.Network }, errors) { Cuts = cuts };
    }
}
