using CrnTimescales.Foundation;
using CrnTimescales.Reduction;

namespace CrnTimescales.Results.Maps;

/// <summary>A sector with one chain throughout, or a boundary between two.</summary>
/// <param name="Sample">The simplest of its samples that have its whole chain.</param>
/// <param name="Sampled">All of them, by rising slope.</param>
internal sealed record PlaneRegion(RaySample Sample, ImmutableArray<OrderPair> Sampled)
{
    public bool IsBoundary { get; init; }

    /// <summary>Its lower edge. Null if that was not located, and lies somewhere below its first sample.</summary>
    public OrderPair? From { get; init; }

    public OrderPair? To { get; init; }

    /// <summary>Whether the chain is proved to hold between the first sample and the lower edge.</summary>
    public bool ReachesFrom { get; init; }

    public bool ReachesTo { get; init; }

    /// <summary>Whether every sample's chain was followed to its end.</summary>
    public bool IsSettled { get; init; }

    public bool IsProved => IsSettled && ReachesFrom && ReachesTo;

    /// <summary>The analysis of the sample, with any changes of scale.</summary>
    public Findings Findings { get; init; } = Sample.Findings;
}

/// <summary>Where the file's values lie.</summary>
/// <param name="First">The value of the first quantity.</param>
/// <param name="Second">That of the second.</param>
/// <param name="Region">Null if one of them is not small, or if they lie where nothing was found.</param>
internal sealed record PlanePoint(double First, double Second, PlaneRegion? Region)
{
    /// <summary>Two terms count as tied within this factor.</summary>
    public const int TieFactor = 3;

    public bool IsSmall => First is > 0 and < 1 && Second is > 0 and < 1;

    public double Slope => Math.Log(Second) / Math.Log(First);
}

/// <summary>The plane of two small quantities' orders, cut into the sectors that have one chain each.</summary>
/// <param name="Plane">The network and the two quantities.</param>
/// <param name="Regions">By rising slope.</param>
/// <param name="Stop">What cut the map, or one of its chains, short.</param>
internal sealed record SectorMap(OrderPlane Plane, ImmutableArray<PlaneRegion> Regions, Stop? Stop)
{
    public IEnumerable<PlaneRegion> Sectors => Regions.Where(region => !region.IsBoundary);

    /// <summary>Null unless the file gives both values.</summary>
    public PlanePoint? Point { get; init; }

    public static SectorMap Of(OrderPlane plane, ReductionOptions options, Budget budget)
    {
        var search = new RaySearch(plane, options with { Order = 0, FibreOrder = 0 }, budget);
        var stop = search.Run();
        var regions = Grouped(search.Samples);

        // After a change of scale, orders are counted in the user's eps, which must then be the sample's.
        foreach (var (i, region) in regions.Index().Where(one => one.Item.Findings.Options.EpsRoot == 1).ToList())
        {
            regions[i] = stop is null
                ? region with
                {
                    Findings = ScaleChangeFinder.Continue(region.Findings, budget),
                }
                : region;
        }

        stop ??= regions.Select(region => region.Findings.Shortfall).FirstOrDefault(one => one is not null);
        var isWhole =
            regions.TrueForAll(one => one is { From: not null, To: not null })
            && regions.Index().All(one => one.Item.IsBoundary == (one.Index % 2 == 1))
            && regions.Count % 2 == 1;
        stop ??= isWhole
            ? null
            : new(
                StopKind.Limit,
                $"a part of the plane was not resolved by orders up to {Figures.Count(RaySearch.HighestOrder)}"
            );
        return new(plane, [.. regions], stop) { Point = Place(plane, regions) };
    }

    /// <summary>From 1, for a sector.</summary>
    public int NumberOf(PlaneRegion sector) => Sectors.TakeWhile(other => !ReferenceEquals(other, sector)).Count() + 1;

    private static List<PlaneRegion> Grouped(IReadOnlyList<RaySample> samples)
    {
        var (regions, run, lower) = (new List<PlaneRegion>(), new List<RaySample>(), (RaySample?)null);
        void Close(RaySample? upper)
        {
            regions.AddRange(run.Count > 0 ? [Sector(run, lower, upper)] : []);
            regions.AddRange(upper is { Orders.IsAxis: false } ? [Boundary(upper)] : []);
            (run, lower) = ([], upper);
        }

        foreach (var sample in samples)
        {
            if (sample.IsEdge)
            {
                Close(sample);
                continue;
            }

            if (run.Count > 0 && Fullest(run) is var chain && !sample.AgreesWith(chain))
            {
                // A tie on a level that a sample did not reach still shows in its neighbours.
                var last = run[^1];
                var isTie = last != chain && sample.TiesWith(chain).Any(ray => ray.Slope == last.Orders.Slope);
                run.RemoveAll(one => isTie && one == last);
                Close(isTie ? last : null);
            }

            run.Add(sample);
        }

        Close(null);
        return regions;
    }

    private static RaySample Fullest(List<RaySample> run) =>
        run.MinBy(one => (-one.Stages.Length, one.IsOpen, one.Orders.Largest, one.Orders.First))!;

    private static PlaneRegion Sector(List<RaySample> run, RaySample? lower, RaySample? upper) =>
        new(Fullest(run), [.. run.Select(one => one.Orders)])
        {
            From = lower?.Orders,
            To = upper?.Orders,
            ReachesFrom = lower is not null && run[0].FitTo(lower) == EdgeFit.Reaches,
            ReachesTo = upper is not null && run[^1].FitTo(upper) == EdgeFit.Reaches,
            IsSettled = !run.Exists(one => one.IsOpen),
        };

    private static PlaneRegion Boundary(RaySample sample) =>
        new(sample, [sample.Orders])
        {
            IsBoundary = true,
            From = sample.Orders,
            To = sample.Orders,
            ReachesFrom = true,
            ReachesTo = true,
            IsSettled = !sample.IsOpen,
        };

    private static PlanePoint? Place(OrderPlane plane, List<PlaneRegion> regions)
    {
        if (plane.ValueOf(plane.First) is not { } first || plane.ValueOf(plane.Second) is not { } second)
        {
            return null;
        }

        var point = new PlanePoint(first, second, null);
        double Distance(PlaneRegion boundary) =>
            Math.Abs(Math.Log(second) - boundary.Sample.Orders.Slope * Math.Log(first));
        var near = regions
            .Where(one => one.IsBoundary && Distance(one) < Math.Log(PlanePoint.TieFactor))
            .MinBy(Distance);
        var within = regions.Find(one =>
            (one.From ?? one.Sampled[0]).Slope <= point.Slope && point.Slope <= (one.To ?? one.Sampled[^1]).Slope
        );
        return point.IsSmall ? point with { Region = near ?? within } : point;
    }
}
