using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Json;
using CrnTimescales.Results.Maps;

namespace CrnTimescales.Reports.Maps;

/// <summary>The JSON report of <c>--map</c>.</summary>
internal sealed class MapJson(Utf8JsonWriter json, SectorMap map)
{
    private readonly OrderPlane plane = map.Plane;
    private readonly SymbolTable symbols = new(map.Plane.Network);

    public static void Write(Stream output, SectorMap map) =>
        StreamedJson.WriteObject(output, json => new MapJson(json, map).WriteFields());

    private void WriteFields()
    {
        NetworkJson.WriteFields(json, plane.Network, symbols);
        NetworkJson.WriteDefinitions(json, plane.Network.Graded.Definitions, symbols);
        json.WriteBoolean("complete", map.Stop is null);
        if (map.Stop is { } stop)
        {
            json.WriteString("reason", stop.Message);
        }

        json.WriteTexts("axes", [Symbol(plane.First), Symbol(plane.Second)]);
        json.WriteObjects("map", map.Regions, WriteRegion);
        if (map.Point is { IsSmall: true } point)
        {
            json.WriteObject(
                "current",
                () =>
                {
                    json.WriteFigure("slope", point.Slope);
                    json.WriteFigure("index", point.Region is { } region ? map.Regions.IndexOf(region) : null);
                }
            );
        }
    }

    private string Symbol(PlaneAxis axis) => symbols.Write(axis.Symbol);

    private void WriteRegion(PlaneRegion region)
    {
        var orders = region.Sample.Orders;
        json.WriteString("kind", region.IsBoundary ? "boundary" : "sector");
        json.WriteString("from", Slope(region.From));
        json.WriteString("to", Slope(region.To));
        json.WriteObject(
            "orders",
            () =>
            {
                json.WriteNumber(Symbol(plane.First), orders.First);
                json.WriteNumber(Symbol(plane.Second), orders.Second);
            }
        );
        if (plane.HasOwnEps)
        {
            json.WriteNumber("epsRoot", plane.OrderOfOwnEps(orders));
        }

        json.WriteString("options", plane.Options(region));
        json.WriteBoolean("proved", region.IsProved);
        json.WriteTexts("sampled", region.Sampled.Select(ray => Slope(ray)!));
        json.WriteTexts("monomials", region.Sample.Stages.Select(stage => symbols.Write(plane.Rate(stage))));

        // The region's analysis is public too, and its ring is for one thread.
        lock (region.Findings)
        {
            AnalysisJson.WriteChain(json, region.Findings);
        }
    }

    private static string? Slope(OrderPair? edge) =>
        edge is not { } ray ? null
        : ray.First == 0 ? "infinity"
        : ray.ExactSlope().ToString();
}
