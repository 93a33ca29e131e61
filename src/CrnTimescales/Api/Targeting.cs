using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>What a user types after --targets, --drop, --hold and --vary.</summary>
internal sealed record TargetChoice(
    IReadOnlyList<string> Targets,
    IReadOnlyList<string> Drop,
    IReadOnlyList<string> Hold,
    IReadOnlyList<string> Vary
)
{
    /// <summary>Whether the user has given the end of the run.</summary>
    public bool HasEnd { get; init; } = true;

    public bool IsEmpty => Targets.Count + Drop.Count + Hold.Count == 0;
}

/// <summary>The work of --targets that all commands share.</summary>
internal sealed class Targeting
{
    private readonly ImmutableList<Cut>? given;
    private readonly Job job;

    /// <exception cref="InputException">A name is unknown, or of the wrong kind.</exception>
    /// <exception cref="NoReductionException">Nothing changes the targets.</exception>
    public Targeting(Network network, TargetChoice choice, Job job)
    {
        if (network.Gas is not null && choice.Hold.Count > 0)
        {
            throw new InputException(
                "a species of a gas cannot be held, since its elements and its energy would not be conserved",
                "drop it with --drop, or put it in steady state with --fast"
            );
        }

        var targets = TargetNames.Targets(network, choice.Targets);
        given = choice.Drop.Count + choice.Hold.Count == 0 ? null : TargetNames.Cuts(network, choice, targets);
        (Whole, var ranges) = Coverages.Of(network, choice.Vary, job);
        (Coverage, this.job) = (
            ranges with
            {
                Targets = targets,
                Ignition = TargetNames.Ignition(network, choice),
            },
            job
        );
        Network Pruned(Network one) => new Skeletons(one, targets, ranges.Ranges.Select(range => range.Name)).With([]);

        // A delay or a rule that the targets do not need is no obstacle.
        Exact = Pruned(Whole);
        Exact = Exact.IsImplicit ? Pruned(job.Explicit(Exact) with { Pruning = Exact.Pruning }) : Exact;
        Exact = Coverage.Ignition is null
            ? Exact
            : Exact with
            {
                Pruning = Exact.Pruning! with { Ignition = Coverage.Ignition },
            };
        if (Skeleton.EquationsOf(Exact) == 0)
        {
            throw new NoReductionException(
                $"no reaction or equation changes {string.Join(", ", targets)}, so no differential equation is left",
                "name a target that changes with the species"
            );
        }

        var held = Exact.Species.Select(one => one.Name).Intersect(Exact.EventTargets());
        if (given?.Find(cut => cut.Kind == CutKind.Hold && held.Contains(cut.Name)) is { } set)
        {
            throw new InputException(
                $"an event sets {set.Name}, so it cannot be held",
                "name it after --drop, or leave it out"
            );
        }

        var moving = Exact.Species.Select(one => one.Name).ToHashSet();
        given = given?.RemoveAll(cut => cut.Kind != CutKind.Step && !moving.Contains(cut.Name));
    }

    /// <summary>The network with nothing dropped.</summary>
    public Network Whole { get; }

    /// <summary>The part of it that can reach the targets.</summary>
    public Network Exact { get; }

    public Coverage Coverage { get; }

    /// <summary>
    /// The user's end of the run, or one by which the part that reaches the targets has settled. For ignition it is
    /// three delays, at the centre of the ranges.
    /// </summary>
    public double Until(double? until) =>
        until is null && Coverage.Ignition is { } ignition
            ? Figures.Rounded(
                ErrorMeasure.OfIgnition(job.ModelOf(Coverage.Centred(Exact)), 0, Coverage.Targets, ignition).Until,
                3
            )
            : AutoOrders.Until(Coverage.Centred(Exact), until, job);

    /// <summary>Without the end of a run, only what is proved or was asked for is dropped.</summary>
    public Stages Stages(double? until, double tolerance)
    {
        Require.Positive(until);
        Require.Positive(tolerance);
        until = Coverage.Ignition is null ? until : Until(until);
        var stages = new Stages(Exact, Coverage, until, tolerance, given, job.Budget);
        return given is not null && stages.At(1).Equations == 0
            ? throw new NoReductionException(
                "what is dropped and held leaves no differential equation",
                "drop or hold less"
            )
            : stages;
    }

    /// <summary>What a command works on that makes no search of its own, of which the user is told.</summary>
    public Stage Light(double? until, double tolerance) =>
        Noted(Stages(until, tolerance).At(Numerics.Dropping.Stages.Light));

    /// <summary>The choice of --auto, of which the user is told.</summary>
    /// <exception cref="NoReductionException">Nothing can be dropped, and no split was found.</exception>
    public SizedModel Best(SearchOptions search, Stages? stages = null)
    {
        var trade = Trade.Find(
            stages ?? Stages(search.Until, search.Tolerance),
            search with
            {
                FindsOnlyBest = true,
            },
            job.Budget
        );
        job.Budget.Check();
        if (!trade.IsReduction)
        {
            throw Refusal(trade.Search.Stop ?? trade.Search.Value!.Obstacle!).ToException();
        }

        if (trade.Chosen.Error > search.Tolerance)
        {
            throw trade.Chosen.Stage.Miss(search.Tolerance).ToException();
        }

        Noted(trade.Chosen.Stage);
        if (trade.Chosen.Split is { } split)
        {
            AutoSplit.Noted(trade.Search.Value! with { Splits = [split] }, job);
        }
        else if (trade.Chosen.Stage.Pruning is { Steady.IsEmpty: false } gas)
        {
            job.Note($"--auto chose --fast {string.Join(',', gas.Fast)}");
        }
        else
        {
            job.Note(
                $"--auto chose no split: none was found that leaves fewer than {English.InDigits(trade.Chosen.Equations, "equation")}"
            );
        }

        return trade.Chosen;
    }

    /// <summary>Why there is no split, where nothing can be dropped either.</summary>
    public static Stop Refusal(Stop noSplit) =>
        new(noSplit.Kind, $"nothing was found that the targets do not need; and {noSplit.Message}", noSplit.Remedy);

    /// <summary>Tells the user what went.</summary>
    public Stage Noted(Stage stage)
    {
        job.Note(stage.Pruning.Summary);
        return stage;
    }
}
