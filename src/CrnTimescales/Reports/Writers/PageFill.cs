using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>
/// Estimates whether a handout fits one A4 page. Its figures are for a browser's print, which is looser than LaTeX's.
/// </summary>
internal static class PageFill
{
    private const double LinesOnPage = 57;
    private const double CharactersInLine = 100;
    private const double EmsInLine = 38;
    private const double Gap = 0.2;

    public static bool FitsOnePage(Document handout)
    {
        var typesetter = new Typesetter(handout);
        static double Text(Prose prose) => Gap + Math.Ceiling(PlainText.Write(prose).Length / CharactersInLine);
        double Display(Equations equations)
        {
            var (rows, margin) = LineBreaker.Break(equations, typesetter, EmsInLine);
            return Gap
                + rows.Sum(row =>
                    LineBreaker
                        .Lines(row.Pieces, EmsInLine - margin)
                        .Select(
                            (line, i) => Gap + Math.Max(Height(line), i == 0 && row.Left is { } left ? Height(left) : 0)
                        )
                        .Sum()
                );
        }

        return handout.Blocks.Sum(block =>
                block switch
                {
                    Paragraph paragraph => Text(paragraph.Text),
                    Warning warning => 1 + Text(warning.Text),
                    Bullets bullets => bullets.Items.Sum(Text),
                    Table table => 1.3 * table.Cells().Count,
                    Equations equations => Display(equations),
                    _ => 2,
                }
            ) <= LinesOnPage;
    }

    /// <summary>In lines of text.</summary>
    private static double Height(MathNode node) =>
        node switch
        {
            MathFraction fraction => Height(fraction.Above) + Height(fraction.Below),
            MathRow row => row.Items.Select(Height).DefaultIfEmpty(1).Max(),
            Radical root => Gap + Height(root.Radicand),
            Fenced fenced => Height(fenced.Inner),
            Scripted scripted => Height(scripted.Base),
            Unbroken unit => Height(unit.Inner),
            _ => 1,
        };
}
