using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reports.Maps;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Maps;

namespace CrnTimescales;

/// <summary>The options of <c>--map</c>, with the same defaults.</summary>
public sealed class ParameterMapOptions : WorkOptions
{
    private static readonly AnalysisOptions Defaults = new();

    /// <summary>
    /// The two small quantities: parameters, species, conserved totals or <c>eps</c>. Unless eps is one of them, the
    /// network's own eps has the size of the first.
    /// </summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>The most slow manifolds in a chain.</summary>
    public int Levels { get; init; } = Defaults.Levels;

    /// <summary>A flow is looked for through this power of the smaller quantity.</summary>
    public int Depth { get; init; } = Defaults.Depth;

    /// <summary>Whether a report for people writes out long formulas.</summary>
    public bool Full { get; init; }
}

/// <summary>A timescale whose rate is of size first^FirstPower·second^SecondPower throughout its region.</summary>
/// <param name="FirstPower">Of the first quantity.</param>
/// <param name="SecondPower">Of the second.</param>
/// <param name="Rate">That monomial in the model's names, with the model's own eps apart where it can be.</param>
/// <param name="IsHidden">Whether its flow differs from the projection of the terms of its order.</param>
public sealed record MapTimescale(double FirstPower, double SecondPower, string Rate, bool IsHidden);

/// <summary>
/// A sector with one chain, or a boundary between two. At the slope s, the second quantity has the size of the first
/// to the power s.
/// </summary>
public sealed class MapRegion
{
    internal MapRegion(OrderPlane plane, PlaneRegion region, string name)
    {
        (IsBoundary, IsProved) = (region.IsBoundary, region.IsProved);
        (FromSlope, ToSlope) = (region.From?.Slope, region.To?.Slope);
        Orders = [region.Sample.Orders.First, region.Sample.Orders.Second];
        Timescales =
        [
            .. region.Sample.Stages.Zip(
                region.Findings.Timescales,
                (stage, timescale) =>
                    new MapTimescale(
                        stage.Rate.First.ToDouble(),
                        stage.Rate.Second.ToDouble(),
                        Infix.Write(plane.Rate(stage)),
                        timescale.IsHidden
                    )
            ),
        ];
        Analysis = new(new(region.Findings), name, []);
    }

    /// <summary>Whether it is one ray, on which leading terms tie.</summary>
    public bool IsBoundary { get; }

    /// <summary>The slope of its lower edge, or null if that was not located.</summary>
    public double? FromSlope { get; }

    /// <summary>The same for its upper edge, which is infinite for the last sector.</summary>
    public double? ToSlope { get; }

    /// <summary>Whether its chain is proved for every slope within it. Otherwise it is only sampled.</summary>
    public bool IsProved { get; }

    /// <summary>The orders of the two quantities at one sample.</summary>
    public IReadOnlyList<int> Orders { get; }

    /// <summary>The fastest first, without any that need a change of scale.</summary>
    public IReadOnlyList<MapTimescale> Timescales { get; }

    /// <summary>The chain at the sample, to leading order.</summary>
    public Analysis Analysis { get; }
}

/// <summary>The chains of timescales that a network has when two quantities are small independently.</summary>
public sealed class ParameterMap
{
    internal ParameterMap(ReactionNetwork given, ParameterMapOptions options, Job job)
    {
        ArgumentNullException.ThrowIfNull(options.Names);
        var network = Numerics.EventCourse.Between(given.Model, job.Budget);
        var choices = new AnalysisOptions { Levels = options.Levels, Depth = options.Depth }.ForReduction(network);
        var plane = new OrderPlane(
            network,
            [.. options.Names.Select(name => name == PlaneAxis.EpsName ? name : network.ResolveName(name))]
        );
        var map = SectorMap.Of(plane, choices, job.Budget);
        Regions = [.. map.Regions.Select(region => new MapRegion(plane, region, given.Name))];
        Current = map.Point?.Region is { } current ? Regions[map.Regions.IndexOf(current)] : null;
        (IsComplete, WasCancelled) = (map.Stop is null, map.Stop?.Kind == StopKind.Cancelled);
        Failure =
            WasCancelled ? null
            : map.Stop is { } stop
                ? new LimitException(stop.Message, "ask for less with --levels or --depth, or raise --max-terms")
            : map.Regions.Any(region => region.Findings.Verdict == Verdict.Reduced) ? null
            : new NoReductionException(
                $"no orders of '{plane.First.Name}' and '{plane.Second.Name}' that were tried give a reduction",
                "name two others"
            );
        Report = new(
            () =>
                MapReport
                    .Of(map, given.Name, options.Full)
                    .Between(network)
                    .WithThirdBodies(network)
                    .Named(given.Model),
            output => MapJson.Write(output, map)
        );
    }

    /// <summary>The sectors and the boundaries between them, by rising slope.</summary>
    public IReadOnlyList<MapRegion> Regions { get; }

    /// <summary>The one in which the file's values lie, if it gives both and they are below 1.</summary>
    public MapRegion? Current { get; }

    /// <summary>False if a limit or a cancellation has cut the map, or one of its chains, short.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether a cancellation ended the work.</summary>
    public bool WasCancelled { get; }

    /// <summary>The limit that stopped the work, or that no region has a reduction.</summary>
    public CrnException? Failure { get; }

    /// <summary>What <c>--map</c> writes, with its picture.</summary>
    public Report Report { get; }
}
