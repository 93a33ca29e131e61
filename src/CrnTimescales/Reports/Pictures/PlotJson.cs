using System.Globalization;
using System.Text;
using System.Text.Json;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Reports.Pictures;

/// <summary>One position of the slider: a plot with the curves of every order, and a remark for each order.</summary>
internal sealed record Frame(Plot Plot, Label Eps, ImmutableArray<string> Remarks);

/// <summary>
/// Writes plots for report.js. The writer's default escaping leaves no character that could end a script element.
/// </summary>
internal static class PlotJson
{
    public static string Write(Plot plot) => Write([new(plot, "", [])], 0, 0);

    /// <summary>The frames by rising eps, and the frame and the order at which the controls start.</summary>
    public static string Write(IReadOnlyList<Frame> frames, int start, int order)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteNumber("start", start);
            json.WriteNumber("order", order);
            json.WriteObjects(
                "frames",
                frames,
                frame =>
                {
                    json.WriteString("eps", frame.Eps.ToString());
                    json.WriteArray("remarks", frame.Remarks, json.WriteStringValue);
                    WritePlot(json, frame.Plot);
                }
            );
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    /// <summary>Plotly reads a few tags within a label, so the user's own angle brackets must be entities.</summary>
    public static string Tagged(Label label) =>
        string.Concat(
            label.Parts.Select(part =>
            {
                var text = new StringBuilder(part.Text)
                    .Replace("&", "&amp;")
                    .Replace("<", "&lt;")
                    .Replace(">", "&gt;")
                    .Replace("%", "&#37;")
                    .ToString();
                text = part.IsItalic ? $"<i>{text}</i>" : text;
                return part.Level switch
                {
                    < 0 => $"<sub>{text}</sub>",
                    > 0 => $"<sup>{text}</sup>",
                    _ => text,
                };
            })
        );

    private static void WritePlot(Utf8JsonWriter json, Plot plot)
    {
        json.WriteNumber("azimuth", plot.Axes.Length == 3 ? SpacePicture.Azimuth(plot) : 0);
        json.WriteObjects(
            "axes",
            plot.Axes,
            axis =>
            {
                json.WriteString("title", Tagged(axis.Title));
                json.WriteBoolean("log", axis.IsLog);
                json.WriteArray("range", [axis.Min, axis.Max], json.WriteNumberValue);
                json.WriteObjects(
                    "ticks",
                    axis.IsLog ? axis.Ticks(7) : [],
                    tick =>
                    {
                        json.WriteNumber("value", tick.Value);
                        json.WriteString("text", Tagged(tick.Label));
                    }
                );
            }
        );
        json.WriteObjects(
            "bands",
            plot.Bands,
            band =>
            {
                WriteKey(json, band.Name, band.Colour);
                WriteColour(json, "shade", band.Shade);
                json.WriteNumber("opacity", band.Opacity);
                json.WriteArray("range", [band.From, band.To], json.WriteNumberValue);
            }
        );
        json.WriteObjects(
            "surfaces",
            plot.Surfaces,
            surface =>
            {
                WriteKey(json, surface.Name, surface.Colour);
                json.WriteArray(
                    "values",
                    [0, 1, 2],
                    axis => json.WriteArray(null, surface.Points, row => WriteValues(json, row, axis))
                );
            }
        );
        json.WriteObjects(
            "curves",
            plot.Curves,
            curve =>
            {
                WriteKey(json, curve.Name, curve.Pen.Colour);
                json.WriteNumber("width", curve.Pen.Width);
                json.WriteNumber("opacity", curve.Pen.Opacity);
                json.WriteString("dashes", curve.Pen.Dashes);
                json.WriteString("marks", curve.Dots == Dots.None ? null : curve.Dots.Kebab());
                json.WriteArray("arrows", curve.Arrows, json.WriteNumberValue);
                json.WriteNumber("order", curve.Order ?? 0);
                json.WriteNumber("group", curve.Group + 1 ?? 0);
                json.WriteArray(
                    "values",
                    Enumerable.Range(0, plot.Axes.Length),
                    axis => WriteValues(json, curve.Points, axis)
                );
            }
        );
    }

    private static void WriteKey(Utf8JsonWriter json, Label? name, Colour colour)
    {
        json.WriteString("name", name is null ? null : Tagged(name));
        WriteColour(json, "colour", colour);
    }

    private static void WriteColour(Utf8JsonWriter json, string name, Colour colour) =>
        json.WriteArray(name, [colour.Name, colour.OnWhite], json.WriteStringValue);

    private static void WriteValues(Utf8JsonWriter json, IEnumerable<double[]?> points, int axis) =>
        json.WriteArray(
            null,
            points,
            point =>
                json.WriteRawValue(
                    point is not null && double.IsFinite(point[axis])
                        ? point[axis].ToString("G6", CultureInfo.InvariantCulture)
                        : "null"
                )
        );
}
