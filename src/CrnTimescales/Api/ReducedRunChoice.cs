using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Quasisteady;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Splitting;

namespace CrnTimescales;

/// <summary>Which reduced model to run.</summary>
public sealed class ReducedRunChoice
{
    /// <summary>The most that an order may be, here and in an export.</summary>
    public static int HighestOrder => ReducedOptions.HighestOrder;

    /// <summary>
    /// The orders of each species and process to keep. Null is the command's default, or the split's own.
    /// </summary>
    public int? Order { get; init; }

    /// <summary>The slow manifold of the chain to run on.</summary>
    public int Level { get; init; } = 1;

    /// <summary>Whether to expand in numbers even where there are formulas.</summary>
    public bool Pointwise { get; init; }

    /// <summary>When to leave the full model. Null finds the end of the initial layer.</summary>
    public double? ChangeOver { get; init; }

    /// <summary>
    /// Whether to use the best split that a search finds, in place of the network's own. Below level 1, it is the
    /// orders of <see cref="ReactionNetwork.WithOrders"/>.
    /// </summary>
    public bool Auto { get; init; }

    /// <summary>The error that such a split may have.</summary>
    public double Tolerance { get; init; } = SearchOptions.DefaultTolerance;

    /// <summary>
    /// As <see cref="SuggestOptions.Vary"/>. Such a split is chosen for them, and a comparison measures over them.
    /// </summary>
    public IReadOnlyList<string> Vary { get; init; } = [];

    /// <summary>Null is <see cref="SplitWeights.Fitted"/> for one run, and whole weights over ranges.</summary>
    public SplitWeights? Weights { get; init; }

    /// <summary>As <see cref="SuggestOptions.Targets"/>.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <inheritdoc cref="SuggestOptions.Drop"/>
    public IReadOnlyList<string> Drop { get; init; } = [];

    /// <inheritdoc cref="SuggestOptions.Hold"/>
    public IReadOnlyList<string> Hold { get; init; } = [];

    internal TargetChoice TargetChoice => new(Targets, Drop, Hold, Vary);

    internal ResolvedRun Resolve(Network network, double until, int defaultOrder, bool runsLowerOrders, Job job)
    {
        Require.FromOneTo(HighestOrder, Order);
        Require.FromOneTo(int.MaxValue, Level);
        Require.Positive(ChangeOver);
        Require.Positive(Tolerance);
        var options = new ReducedOptions
        {
            Order = Order ?? defaultOrder,
            Level = Level,
            IsPointwise = Pointwise,
            ChangeOver = ChangeOver,
        };
        var targeting = TargetChoice.IsEmpty
            ? null
            : new Targeting(network, TargetChoice with { HasEnd = until != 0 }, job);
        Require.Positive(
            until = until == 0 && targeting?.Coverage.Ignition is not null ? targeting.Until(null) : until
        );
        (network, var coverage) = targeting is null
            ? Coverages.Of(network, Vary, job)
            : (targeting.Exact, targeting.Coverage);
        job.WarnOfValues(coverage.Centred(network), until);
        if (network.Gas is not null && targeting?.Stages(until, Tolerance) is { } stages && GasTrade.Serves(stages))
        {
            GasTrade.RequireLeadingOrder(Order, Level);
            var gas = Auto
                ? targeting.Best(new(until) { Tolerance = Tolerance }, stages).Stage
                : targeting.Noted(GasTrade.AsDeclared(stages));
            return new(gas.Network, gas.Coverage, null, gas)
            {
                Until = until,
                Written = gas.Pruning.Steady.IsEmpty
                    ? null
                    : new(() => SteadyGasModel.Of(gas.Network, stages.Tools.Judge.Balances).WithRules),
            };
        }

        if (coverage.Ignition is not null)
        {
            throw GasTrade.NoOtherSplit();
        }

        if (!Auto)
        {
            var stage = targeting?.Light(until, Tolerance);
            var isAlone = stage is { HasSplit: false, Pruning.IsSmaller: true };
            return new(stage?.Network ?? network, stage?.Coverage ?? coverage, isAlone ? null : options, stage);
        }

        Coverages.RequireFirstLevel(coverage, Level);
        var search = new SearchOptions(until)
        {
            Tolerance = Tolerance,
            Coverage = coverage,
            FitsWeights = Weights.AreFitted(coverage.Varies),
        };
        if (Level > 1 && AutoOrders.WithLevel(network, until, Level, job) is { } found)
        {
            // A comparison measures every order itself.
            var order = runsLowerOrders ? options.Order : AutoOrders.OrderFor(found, Level, Order, search, job);
            return new(
                found.Network,
                coverage,
                options with
                {
                    Order = order,
                },
                targeting?.Noted(new(network, coverage, null))
            );
        }

        search = Order is { } given
            ? search with
            {
                LowestOrder = runsLowerOrders ? 1 : given,
                HighestOrder = given,
            }
            : search;
        var chosen = targeting?.Best(search);
        if (chosen is { Split: null, Stage: var alone })
        {
            return new(alone.Network, alone.Coverage, null, alone);
        }

        var best = chosen?.Split!.Candidate ?? AutoSplit.Find(network, search, job);

        // The split is run just as it was measured.
        return new(
            best.Network,
            chosen?.Stage.Coverage ?? coverage,
            options with
            {
                Order = Order ?? best.Order,
                IsPointwise = Pointwise || Level == 1,
                ChangeOver =
                    ChangeOver
                    ?? best.LateChangeOver
                    ?? (best.HandOvers is null ? until * Numerics.Reduced.ChangeOver.LatestShare : null),
                HandsOver = best.HandOvers is not null || Level > 1,
            },
            chosen?.Stage
        );
    }
}

/// <summary>A reduced model to run.</summary>
/// <param name="Network">Under its split.</param>
/// <param name="Coverage">Where and in what it must hold.</param>
/// <param name="Options">Null if it has no split, and is smaller only by what was dropped.</param>
/// <param name="Stage">Null without targets.</param>
internal sealed record ResolvedRun(Network Network, Coverage Coverage, ReducedOptions? Options, Stage? Stage)
{
    /// <summary>For the targets of a gas, the end of the run, which may have been chosen. Otherwise null.</summary>
    public double? Until { get; init; }

    /// <summary>A gas with steady species as it is written, with an algebraic rule for each.</summary>
    public Lazy<Network>? Written { get; init; }
}
