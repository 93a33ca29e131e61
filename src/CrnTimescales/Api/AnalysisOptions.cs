using CrnTimescales.Networks;
using CrnTimescales.Reduction;

namespace CrnTimescales;

/// <summary>How the corrections to a slow manifold are made unique.</summary>
public enum ManifoldGauge
{
    /// <summary>The graph gauge where the coordinates are species or totals, and otherwise the fibre gauge.</summary>
    Automatic,

    /// <summary>The coordinates stay uncorrected.</summary>
    Graph,

    /// <summary>Every correction lies along the fast fibres.</summary>
    Fibre,
}

/// <summary>The options of <c>crn analyse</c>, with the same defaults.</summary>
public sealed class AnalysisOptions : WorkOptions
{
    private static readonly ReductionOptions Defaults = new();

    /// <summary>Series go through eps^Order.</summary>
    public int Order { get; init; } = Defaults.Order;

    /// <summary>The same for the fast fibres.</summary>
    public int FibreOrder { get; init; } = Defaults.FibreOrder;

    /// <summary>The most slow manifolds to find.</summary>
    public int Levels { get; init; } = Defaults.Levels;

    /// <summary>A flow is looked for through eps^Depth.</summary>
    public int Depth { get; init; } = Defaults.Depth;

    /// <summary>The branch to follow on the first levels, each counted from 1 as the report lists them.</summary>
    public IReadOnlyList<int> Branches { get; init; } = [];

    /// <summary>The gauge of every level.</summary>
    public ManifoldGauge Gauge { get; init; }

    /// <summary>Species, conserved totals and <c>let</c> names that must be coordinates of the first level.</summary>
    public IReadOnlyList<string> Coordinates { get; init; } = [];

    /// <summary>Whether the file's values, all but eps, are put in first.</summary>
    public bool Numeric { get; init; }

    /// <summary>
    /// Whether the series are written in <see cref="SlowManifold.Parts"/>, so that they stay short. A first level is
    /// then found even if its flow is too long to expand.
    /// </summary>
    public bool Compact { get; init; }

    /// <summary>
    /// Whether only a report for people is wanted, as when the tool writes one without <c>--full</c>. A series then
    /// ends where it grows too long to read, and a large network is reported on about a page. <see cref="Compact"/>
    /// takes precedence.
    /// </summary>
    public bool Brief { get; init; }

    /// <summary>The end of any run of the model. Null lets a run go on until it has settled.</summary>
    public double? Until { get; init; }

    internal ReductionOptions ForReduction(Network network)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Order);
        ArgumentOutOfRangeException.ThrowIfNegative(FibreOrder);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Levels);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Depth);
        Require.Positive(Until);
        return new ReductionOptions
        {
            Order = Order,
            FibreOrder = FibreOrder,
            Levels = Levels,
            Depth = Depth,
            Branches = [.. Branches],
            IsGraphGauge = Gauge == ManifoldGauge.Automatic ? null : Gauge == ManifoldGauge.Graph,
            Coordinates = [.. Coordinates.Select(network.ResolveName)],
            IsNumeric = Numeric,
            Form =
                Compact ? SeriesForm.Compact
                : Brief ? SeriesForm.Brief
                : SeriesForm.Expanded,
        };
    }
}
