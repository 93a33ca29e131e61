using CrnTimescales.Numerics.Orders;

namespace CrnTimescales;

/// <summary>A timescale's rate by the leading formulas, beside the full model's.</summary>
public sealed class CheckedTimescale
{
    internal CheckedTimescale(RateEvidence evidence, bool isHidden) =>
        (Order, Time, Predicted, Measured, Modes, IsHidden) = (
            evidence.Order,
            evidence.At,
            evidence.Predicted,
            evidence.Measured,
            evidence.Modes,
            isHidden
        );

    /// <summary>Its power of eps: 0 for the fast timescale.</summary>
    public int Order { get; }

    /// <summary>Whether its leading flow differs from the projection of the terms of that order.</summary>
    public bool IsHidden { get; }

    /// <summary>The time of the run at which both rates were taken.</summary>
    public double Time { get; }

    /// <summary>From the formulas. Of several modes, it is the one that agrees least.</summary>
    public double Predicted { get; }

    /// <summary>The same in the full model.</summary>
    public double Measured { get; }

    /// <summary>
    /// How many eigenvalues were compared. With none, the rate is a drift: a variable's speed over its size.
    /// </summary>
    public int Modes { get; }
}

/// <summary>The orders that were found from a network's numbers, and the evidence for them.</summary>
public sealed class NetworkOrders
{
    internal NetworkOrders(FoundOrders found)
    {
        var network = found.Network;
        (Found, Eps, Until) = (found, found.Eps, found.Until);
        Species = network.Species.ToImmutableDictionary(species => species.Name, network.Graded.ScaleOf);
        Steps = network.Graded.Steps.ToImmutableDictionary(step => step.Label, step => step.Order);
        Timescales = [.. found.Rates.Select(rate => new CheckedTimescale(rate, found.Hidden.Contains(rate.Order)))];
    }

    /// <summary>
    /// The ratio of one order to the one before, as the sizes fit it best. The network's own eps stays as it was.
    /// </summary>
    public double Eps { get; }

    /// <summary>The end of the run in which the sizes were measured.</summary>
    public double Until { get; }

    /// <summary>For each species, the j for which it is of size eps^j.</summary>
    public IReadOnlyDictionary<string, int> Species { get; }

    /// <summary>The order of each reaction, or of each of its directions, by label: 0 is fast and 1 slow.</summary>
    public IReadOnlyDictionary<string, int> Steps { get; }

    /// <summary>Each timescale under these orders, the fastest first.</summary>
    public IReadOnlyList<CheckedTimescale> Timescales { get; }

    internal FoundOrders Found { get; }
}
