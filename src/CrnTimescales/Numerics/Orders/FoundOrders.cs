using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Orders;

/// <summary>Orders that were found from a model's numbers, and that its run bears out.</summary>
/// <param name="Network">The model under them.</param>
/// <param name="Eps">The ratio of one order to the one before, as the sizes fit it best.</param>
/// <param name="Until">The end of the run in which the sizes were measured.</param>
/// <param name="Rates">One for each timescale of the chain.</param>
internal sealed record FoundOrders(Network Network, double Eps, double Until, ImmutableArray<RateEvidence> Rates)
{
    /// <summary>The orders of the timescales that are hidden.</summary>
    public ImmutableArray<int> Hidden { get; init; } = [];

    /// <summary>
    /// How many more the chain finds after the species have changed their sizes. They were not measured.
    /// </summary>
    public int Later { get; init; }

    /// <summary>The directions that move on each level, conserved totals apart.</summary>
    public ImmutableArray<int> Dimensions { get; init; } = [];

    /// <summary>
    /// Whether they say more than a split into fast and slow can: a third timescale, a hidden one or a small total.
    /// </summary>
    public bool GoBeyondASplit =>
        Dimensions.Length + Later > 1 || !Hidden.IsEmpty || Network.ConservationLaws().Any(law => law.Scale > 0);
}
