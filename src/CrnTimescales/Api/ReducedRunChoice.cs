using CrnTimescales.Networks;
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

    internal (Network Network, ReducedOptions Options) Resolve(
        Network network,
        Coverage coverage,
        double until,
        int defaultOrder,
        bool runsLowerOrders,
        Job job
    )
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
        if (!Auto)
        {
            return (network, options);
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
            return (found.Network, options with { Order = order });
        }

        search = Order is { } given
            ? search with
            {
                LowestOrder = runsLowerOrders ? 1 : given,
                HighestOrder = given,
            }
            : search;
        var best = AutoSplit.Find(network, search, job);

        // The split is run just as it was measured.
        return (
            best.Network,
            options with
            {
                Order = Order ?? best.Order,
                IsPointwise = Pointwise || Level == 1,
                ChangeOver =
                    ChangeOver
                    ?? best.LateChangeOver
                    ?? (best.HandOvers is null ? until * Numerics.Reduced.ChangeOver.LatestShare : null),
                HandsOver = best.HandOvers is not null || Level > 1,
            }
        );
    }
}
