using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Maps;

namespace CrnTimescales.Reports.Maps;

/// <summary>The report of <c>--map</c>.</summary>
internal sealed class MapReport(SectorMap map, bool isFull)
{
    private readonly OrderPlane plane = map.Plane;

    public static Document Of(SectorMap map, string name, bool isFull)
    {
        var network = map.Plane.Network;
        var empty = new Document($"Two small parameters in {network.Title ?? name}", [])
        {
            Concentrations = NetworkPhrases.Concentrations(network),
        };
        return empty with { Blocks = new MapReport(map, isFull).Blocks(empty) };
    }

    private ImmutableArray<Block> Blocks(Document names)
    {
        Warning? warning = map.Stop is { } stop ? new($"The map is cut short: {stop.Message}.") : null;
        return map.Regions.IsEmpty
            ? Block.Present(warning)
            : Block.Present([
                Paragraph.Join(Headline(), OwnEps()),
                warning,
                Table.Of(["", "Where", "Timescales", "One sample"], map.Regions.Select(Row)),
                map.Regions.Any(one => one.Findings.Verdict == Verdict.Reduced && one.Findings.MayContinue())
                    ? new Paragraph("Dots mean that a slower timescale is not ruled out.")
                    : null,
                Values(),
                MapChart.Of(map, names),
                .. map.Regions.SelectMany(region => new RegionSection(map, region, isFull).Blocks()),
                new Heading(1, "What is proved"),
                .. Evidence(),
            ]);
    }

    private Prose Headline()
    {
        var (first, second, count) = (plane.First.Symbol, plane.Second.Symbol, map.Sectors.Count());
        var sectors = new Strong((map.Stop is null ? "" : "at least ") + English.Count(Math.Max(1, count), "sector"));
        return map is { Stop: null, Regions: [{ IsProved: true }] }
            ? Prose.Of(
                $"It makes no difference how small {first} and {second} are beside each other: there is {sectors}."
            )
            : Prose.Of(
                $"When {first} and {second} are small independently, the plane of their orders has {sectors}. "
                    + $"A sector has one chain of timescales, and on a boundary two leading terms are of the same size."
            );
    }

    private Prose? OwnEps() =>
        plane.HasOwnEps && !plane.Carrier.IsEps
            ? Prose.Of(
                $"The model's own $eps$ counts as of the size of {plane.First.Symbol}, the first name; "
                    + $"`--map eps,{plane.Second.Name}` makes it an axis."
            )
            : null;

    private IEnumerable<Prose> Row(PlaneRegion region) =>
        [
            map.Name(region),
            plane.Where(region),
            plane.Times(region),
            plane.Options(region) is { } options
                ? new CodeSpan(options)
                : Prose.Of($"orders {region.Sample.Orders.First} and {region.Sample.Orders.Second}"),
        ];

    private Paragraph? Values()
    {
        // A file that gives eps no value has it at 1.
        if (map.Point is not { } point || (plane.Carrier.IsEps && plane.Network.Eps.IsOne))
        {
            return null;
        }

        var (first, second) = (plane.First.Symbol, plane.Second.Symbol);
        var given = Prose.Of(
            $"The file has {first} = {Figures.Short(point.First)} and {second} = {Figures.Short(point.Second)}"
        );
        if (!point.IsSmall)
        {
            return Paragraph.Of($"{given}. They are not both between 0 and 1, so the model lies in no sector.");
        }

        var alike = plane is { HasOwnEps: true, Carrier.IsEps: false }
            ? Prose.Of($", and $eps$ to be near {first}")
            : null;
        var place = point.Region switch
        {
            null => Prose.Of($"in a part that was not resolved"),
            { IsBoundary: true } edge => Prose.Of(
                $"{new Strong("on the boundary")} {plane.Where(edge)}, within a factor of {PlanePoint.TieFactor}"
            ),
            var sector => Prose.Of($"in {new Strong(map.Name(sector).ToLowerInvariant())}"),
        };
        return Paragraph.Of(
            $"{given}, so their logarithms have the ratio {Figures.Short(point.Slope)}, and the model lies {place}. "
                + $"This takes every other constant and concentration to be near 1{alike}; "
                + $"`crn timescales` measures the gaps."
        );
    }

    private ImmutableArray<Block> Evidence()
    {
        var doubts = map.Sectors.Where(sector => !sector.IsProved).Select(Doubt).ToList();
        return Block.Present(
            Paragraph.Join(
                "Each chain was worked out exactly at its sample, and holds between any two samples that share it.",
                map.Sectors.Any(sector => sector.IsProved)
                    ? Prose.Of(
                        $"{(doubts.Count == 0 ? "Every sector's" : "Except as follows, a sector's")} leading terms are "
                            + $"proved up to its edges, since the chain on each edge is the limit of the sector's own."
                    )
                    : null,
                "The limit is taken with one quantity a fixed power of the other.",
                Prose.Of($"A chain follows the branches that `crn analyse` chooses at its sample.")
            ),
            new Bullets([.. doubts])
        );
    }

    private Prose Doubt(PlaneRegion sector)
    {
        Prose Beyond(OrderPair last, string side) =>
            Prose.Of($"for {Formula.Joined(side, [plane.Second.Symbol, plane.SizeOn(last)])}");
        Prose[] open =
        [
            .. sector.ReachesFrom ? [] : new[] { Beyond(sector.Sampled[0], "≫") },
            .. sector.ReachesTo ? [] : new[] { Beyond(sector.Sampled[^1], "≪") },
        ];
        return Prose.Join(
            open.Length > 0
                ? Prose.Of($"{map.Name(sector)} is only sampled: {Prose.List(open)}, it may hold further boundaries.")
                : null,
            sector.IsSettled
                ? null
                : $"In {map.Name(sector).ToLowerInvariant()}, a chain was not followed to its end, "
                    + "and lower levels may divide it."
        );
    }
}
