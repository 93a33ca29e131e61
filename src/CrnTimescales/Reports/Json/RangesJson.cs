using System.Text.Json;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Reports.Json;

/// <summary>The fields that ranges add to the JSON of <c>crn suggest</c> and <c>crn compare</c>.</summary>
internal static class RangesJson
{
    public static void WriteRanges(this Utf8JsonWriter json, Coverage coverage)
    {
        if (coverage.Varies)
        {
            json.WriteObjects(
                "ranges",
                coverage.Ranges,
                range =>
                {
                    json.WriteString("name", range.Name);
                    json.WriteNumber("low", range.Low);
                    json.WriteNumber("high", range.High);
                }
            );
        }
    }

    public static void WriteWorst(this Utf8JsonWriter json, RangeError found, Coverage coverage)
    {
        json.WriteNumber("pointCount", found.Samples.Length);
        json.WriteStartObject("worst");
        json.WritePoint(new(found.Point, found.Deviation), coverage);
        json.WriteEndObject();
    }

    public static void WriteComparison(this Utf8JsonWriter json, RangeComparison ranges)
    {
        json.WriteRanges(ranges.Coverage);
        json.WriteFigure("bestOrderOverRanges", ranges.BestOrder);
        json.WriteObjects(
            "overRanges",
            ranges.Orders.Index(),
            order =>
            {
                json.WriteNumber("order", order.Index + 1);
                json.WriteString("failure", order.Item.Stop?.Message);
                if (order.Item.Value is { } found)
                {
                    json.WriteWorst(found, ranges.Coverage);
                    json.WriteObjects("points", found.Samples, sample => json.WritePoint(sample, ranges.Coverage));
                }
            }
        );
    }

    public static void WritePoint(this Utf8JsonWriter json, PointError sample, Coverage coverage)
    {
        json.WriteStartObject("values");
        foreach (var (range, value) in coverage.Ranges.Zip(sample.Point.Values))
        {
            json.WriteNumber(range.Name, value);
        }

        json.WriteEndObject();
        json.WriteFigure("error", sample.Error);
        json.WriteString("species", sample.Deviation.Species);
        json.WriteString("failure", sample.Deviation.Failure?.Message);
    }
}
