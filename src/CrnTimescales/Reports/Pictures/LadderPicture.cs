using System.Globalization;

namespace CrnTimescales.Reports.Pictures;

/// <summary>One timescale, and what it leaves.</summary>
/// <param name="Order">Its rates are of size eps^Order.</param>
/// <param name="Name">What it is called.</param>
/// <param name="Time">How long it takes.</param>
/// <param name="IsHidden">Whether no declared speed accounts for it.</param>
/// <param name="Leaves">The set on which its motion ends, or why the chain ends here.</param>
/// <param name="Dimension">The dimension of that set, if there is one.</param>
internal sealed record LadderStep(int Order, string Name, Label Time, bool IsHidden, string Leaves, int? Dimension);

/// <summary>Draws the timescales from the fastest down, with a dot for each dimension left after each.</summary>
internal static class LadderPicture
{
    private const double Width = 380;
    private const double BoxHeight = 36;
    private const double Step = 96;
    private const int MostDots = 12;

    /// <summary>The time over which a flow of this order acts.</summary>
    public static Label Duration(int order) =>
        new Label([new("t", IsItalic: true)]) + (order > 0 ? " ~ 1/" : " ~ ") + Label.EpsPower(Math.Abs(order));

    public static string Draw(int species, int conserved, IReadOnlyList<LadderStep> steps)
    {
        var canvas = new Canvas();
        var y = 6 + BoxHeight / 2;
        DrawSet(canvas, y, "all states", species, conserved);
        foreach (var step in steps)
        {
            var (colour, middle) = (Colour.Speed(step.Order), y + Step / 2);
            Pixel from = new(36, y + BoxHeight / 2),
                tip = new(36, y + Step - BoxHeight / 2);
            if (step.IsHidden)
            {
                canvas.Box(new(Width - 48, middle - 10), 64, 20, 10, Colour.Highlight);
                canvas.Text(new(Width - 48, middle - 10), "hidden", 13, Colour.Ink, "middle", bold: true);
            }

            canvas.Line(new(colour, 3.5, step.IsHidden ? "6 4" : null), from, tip with { Y = tip.Y - 10 });
            canvas.Arrowhead(colour, from, tip, 15);
            canvas.Text(new(56, middle - 10), step.Name, 15, colour, bold: true);
            canvas.Text(new(56, middle + 11), step.Time, 14, Colour.Ink);
            DrawSet(canvas, y += Step, step.Leaves, step.Dimension, conserved);
        }

        y += BoxHeight / 2 + 6;
        (Label, Action<Pixel>)[] keys =
        [
            ("a direction left", at => DrawDot(canvas, at, false)),
            ("a conserved total", at => DrawDot(canvas, at, true)),
        ];
        var legend = species > MostDots ? 0 : canvas.Legend(new(6, y), Width - 12, keys.Take(conserved > 0 ? 2 : 1));
        return canvas.ToSvg(Width, y + legend + 4, "The ladder of timescales");
    }

    private static void DrawSet(Canvas canvas, double y, string name, int? dimension, int conserved)
    {
        canvas.Box(new(Width / 2, y), Width - 12, BoxHeight, 7, Colour.Tint, new(Colour.Rule));
        var text = dimension is null
            ? name
            : string.Create(CultureInfo.InvariantCulture, $"{name}: dimension {dimension}");
        canvas.Text(new(18, y), text, 14, Colour.Ink);
        var room = Width - 44 - 14 * ((Label)text).Width;
        for (var i = 0; i < dimension && dimension <= MostDots; i++)
        {
            DrawDot(canvas, new(Width - 22 - i * Math.Min(15, room / dimension.Value), y), i < conserved);
        }
    }

    private static void DrawDot(Canvas canvas, Pixel at, bool isConserved) =>
        canvas.Dot(at, 4.5, isConserved ? Colour.Paper : Colour.Ink, new(isConserved ? Colour.Faint : Colour.Ink, 1.2));
}
