using System.Globalization;

namespace CrnTimescales.Reports.Pictures;

/// <summary>
/// A colour on white paper, and the name of the style surface's variable that replaces it in dark mode.
/// </summary>
internal sealed record Colour(string Name, string OnWhite)
{
    public static readonly Colour Paper = new("paper", "#ffffff");
    public static readonly Colour Ink = new("ink", "#1c2128");
    public static readonly Colour Faint = new("faint", "#59636e");
    public static readonly Colour Rule = new("rule", "#d5dae0");
    public static readonly Colour Tint = new("tint", "#f4f6f8");
    public static readonly Colour Highlight = new("highlight", "#ffe27a");

    // After Okabe and Ito's set, which readers with colour blindness can tell apart.
    private static readonly string[] Hues =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#b8579a",
        "#c98a00",
        "#3a9fd8",
        "#7a5cc6",
        "#7d7d3a",
    ];

    public static int Count => Hues.Length;

    public static Colour Series(int index) =>
        new(string.Create(CultureInfo.InvariantCulture, $"hue{index % Count}"), Hues[index % Count]);

    /// <summary>The colour of an order of eps, the same in every picture: warm for fast, and cool for slow.</summary>
    public static Colour Speed(int order) =>
        Series(
            order switch
            {
                0 => 1,
                1 => 0,
                2 => 2,
                3 => 6,
                _ => 3 + (order - 4) % 2,
            }
        );
}
