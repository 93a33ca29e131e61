using System.Globalization;
using System.Text;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales.Reports.Pictures;

internal readonly record struct Pixel(double X, double Y);

/// <summary>How a line is drawn. Dashes are given as SVG gives them.</summary>
internal sealed record Pen(Colour Colour, double Width = 1, string? Dashes = null, double Opacity = 1);

/// <summary>
/// An SVG picture as it is drawn. It uses plain attributes and no identifiers, markers or clip paths,
/// so that slide programs read it, and several can stand in one page.
/// </summary>
internal sealed class Canvas
{
    private readonly StringBuilder body = new();

    public void Line(Pen pen, params IEnumerable<Pixel> points) =>
        Add($"<path d=\"{Trace(points)}\"{Paint(pen, null)}/>");

    public void Polygon(Colour fill, double opacity, params IEnumerable<Pixel> points) =>
        Add($"<path d=\"{Trace(points)}Z\"{Fill(fill, opacity)}/>");

    public void Box(Pixel centre, double width, double height, double radius, Colour fill, Pen? pen = null)
    {
        var (x, y) = (centre.X - width / 2, centre.Y - height / 2);
        Add($"<rect x=\"{x:0.#}\" y=\"{y:0.#}\" width=\"{width:0.#}\" height=\"{height:0.#}\" ");
        Add($"rx=\"{radius:0.#}\"{Paint(pen, fill)}/>");
    }

    public void Dot(Pixel centre, double radius, Colour fill, Pen? pen = null) =>
        Add($"<circle cx=\"{centre.X:0.#}\" cy=\"{centre.Y:0.#}\" r=\"{radius:0.#}\"{Paint(pen, fill)}/>");

    public void Arrowhead(Colour colour, Pixel from, Pixel tip, double length = 9, bool isHollow = false)
    {
        var angle = Math.Atan2(tip.Y - from.Y, tip.X - from.X);
        Pixel Corner(double turn) =>
            new(tip.X - length * Math.Cos(angle + turn), tip.Y - length * Math.Sin(angle + turn));
        Add(
            $"<path d=\"{Trace([tip, Corner(0.42), Corner(-0.42)])}Z\"{(isHollow ? Paint(new(colour, 1.3), Colour.Paper) : Fill(colour, 1))}/>"
        );
    }

    /// <summary>Writes a label with its middle at the height given. The anchor is start, middle or end.</summary>
    public void Text(
        Pixel at,
        Label label,
        double size,
        Colour colour,
        string anchor = "start",
        bool upwards = false,
        bool bold = false
    )
    {
        Add($"<text x=\"{at.X:0.#}\" y=\"{at.Y + 0.35 * size:0.#}\" font-size=\"{size:0.#}\" ");
        Add($"text-anchor=\"{anchor}\"{Fill(colour, 1)}");
        Add($"{(bold ? " font-weight=\"bold\"" : "")}");
        if (upwards)
        {
            Add($" transform=\"rotate(-90 {at.X:0.#} {at.Y:0.#})\"");
        }

        body.Append('>');
        var drop = 0.0;
        foreach (var part in label.Parts.Where(part => part.Text.Length > 0))
        {
            var (before, script) = (drop, part.Level == 0 ? "" : Invariant($" font-size=\"{0.75 * size:0.#}\""));
            drop = Math.Round(
                size
                    * (
                        part.Level < 0 ? 0.25
                        : part.Level > 0 ? -0.38
                        : 0
                    ),
                1
            );
            var style =
                script
                + (drop == before ? "" : Invariant($" dy=\"{drop - before:0.#}\""))
                + (part.IsItalic ? " font-style=\"italic\"" : "");
            var text = Markup.Escape(part.Text).Replace(' ', '\u00A0');
            body.Append(style.Length == 0 ? text : $"<tspan{style}>{text}</tspan>");
        }

        body.Append("</text>\n");
    }

    /// <summary>
    /// Sets keys in centred rows within a width from the top left corner given, and returns the height that they take.
    /// </summary>
    public double Legend(Pixel corner, double width, IEnumerable<(Label Name, Action<Pixel> DrawSample)> keys)
    {
        const double Size = 13,
            RowHeight = 21,
            SampleWidth = 32,
            Gap = 14;
        var (used, rows) = (0.0, 0);
        var placed = new List<(Label Name, Action<Pixel> DrawSample, int Row, double Left, double Right)>();
        foreach (var (name, drawSample) in keys)
        {
            var keyWidth = SampleWidth + Size * name.Width;
            (used, rows) = rows == 0 || used + keyWidth > width ? (0, rows + 1) : (used, rows);
            placed.Add((name, drawSample, rows, used, used + keyWidth));
            used += keyWidth + Gap;
        }

        foreach (var key in placed)
        {
            var indent = Math.Max(0, width - placed.FindLast(other => other.Row == key.Row).Right) / 2;
            var (x, y) = (corner.X + indent + key.Left, corner.Y + (key.Row - 0.5) * RowHeight);
            key.DrawSample(new(x + 13, y));
            Text(new(x + SampleWidth, y), key.Name, Size, Colour.Ink);
        }

        return rows * RowHeight;
    }

    public Action<Pixel> Sample(Pen pen) => at => Line(pen, at with { X = at.X - 12 }, at with { X = at.X + 12 });

    /// <summary>The picture, with a description for those who cannot see it.</summary>
    public string ToSvg(double width, double height, string description) =>
        Invariant(
            $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width:0}" height="{height:0}" viewBox="0 0 {width:0} {height:0}" role="img"
             aria-label="{Markup.Escape(
                description
            )}" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">
            <rect width="{width:0}" height="{height:0}"{Fill(Colour.Paper, 1)}/>
            {body}</svg>

            """
        );

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static string Trace(IEnumerable<Pixel> points) =>
        string.Concat(points.Select((point, i) => Invariant($"{(i == 0 ? 'M' : 'L')}{point.X:0.#} {point.Y:0.#}")));

    private static string Fill(Colour colour, double opacity) =>
        Paint(null, colour) + (opacity < 1 ? Invariant($" fill-opacity=\"{opacity:0.##}\"") : "");

    private static string Paint(Pen? pen, Colour? fill) =>
        $" class=\"{(fill is null ? "" : $"f-{fill.Name}")}{(fill is null || pen is null ? "" : " ")}{(pen is null ? "" : $"s-{pen.Colour.Name}")}\""
        + $" fill=\"{fill?.OnWhite ?? "none"}\""
        + (pen is null ? "" : Invariant($" stroke=\"{pen.Colour.OnWhite}\" stroke-width=\"{pen.Width:0.##}\""))
        + (pen?.Dashes is null ? "" : $" stroke-dasharray=\"{pen.Dashes}\"")
        + (pen is { Opacity: < 1 } ? Invariant($" stroke-opacity=\"{pen.Opacity:0.##}\"") : "");

    private void Add(FormattableString markup) => body.Append(Invariant(markup)).Append(body[^1] == '>' ? "\n" : "");
}
