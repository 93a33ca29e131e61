using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>Displayed equations as plain text: aligned at their relations, with matrices over several lines.</summary>
internal static class PlainEquations
{
    private const int WidestAlignedLeft = 32;
    private const int TagWidth = 5;

    public static List<string> Write(Equations equations, int width)
    {
        var tagWidth = equations.Rows.Select(row => row.Number is null ? 0 : TagWidth).DefaultIfEmpty().Max();
        width -= tagWidth;
        var rows = new MatrixFitter(entry => PlainFormulas.Write(entry).Length, 2, width - 16).Fit(equations.Rows);
        var lefts = rows.ConvertAll(row => row.Left.Flat().Any(IsTall) ? null : PlainFormulas.Write(row.Left));
        var margin = lefts
            .Select(left => left?.Length ?? 0)
            .Where(length => length <= WidestAlignedLeft)
            .DefaultIfEmpty()
            .Max();
        var lines = new List<string>();
        var wasTall = false;
        foreach (var (row, left) in rows.Zip(lefts))
        {
            var isTall = left is null || row.Right.Flat().Any(IsTall);
            lines.AddRange(lines.Count > 0 && (isTall || wasTall) ? [""] : []);
            wasTall = isTall;
            var whole = new Sequence([row.Left, new Sign(row.Relation), row.Right]);
            var lead = $"{left?.PadRight(margin)} {PlainFormulas.Part(new Sign(row.Relation))} ";
            var written =
                isTall ? Boxes(whole.Flat(), width)
                : left!.Length > margin
                    ? Indented("", "    ", PlainWrapping.Display(PlainFormulas.Write(whole), width - 4))
                : Indented(
                    lead,
                    new string(' ', lead.Length),
                    PlainWrapping.Display(PlainFormulas.Write(row.Right), width - lead.Length)
                );
            lines.AddRange(Indented(row.Tag.PadRight(tagWidth), new string(' ', tagWidth), written));
        }

        return lines;
    }

    public static IEnumerable<string> Indented(string first, string others, IEnumerable<string> lines) =>
        lines.Select((line, i) => (i == 0 ? first : others) + line);

    private static bool IsTall(Formula part) => part is FormulaGrid { Rows.Length: > 0 };

    // Sets the parts side by side about a common middle line. A new band starts at a + or - where that is enough, and
    // otherwise anywhere.
    private static List<string> Boxes(ImmutableArray<Formula> parts, int width)
    {
        var terms = new List<List<string[]>>();
        foreach (var (i, part) in parts.Index())
        {
            if (i == 0 || part is Sign { Text: "+" or "-" or "=" })
            {
                terms.Add([]);
            }

            var space = i > 0 && PlainFormulas.IsSpaced(parts, i) ? " " : "";
            terms[^1]
                .AddRange(
                    IsTall(part)
                        ?
                        [
                            [.. Matrix((FormulaGrid)part).Select(line => space + line)],
                        ]
                        : PlainWrapping
                            .Pieces(space + PlainFormulas.Part(part), width - 4)
                            .Select(piece => new[] { piece })
                );
        }

        var bands = new List<string[]>();
        foreach (
            var box in terms.SelectMany(term =>
                term.Sum(box => box[0].Length) <= width - 4 ? [term.Aggregate(Beside)] : term
            )
        )
        {
            if (bands.Count > 0 && bands[^1][0].Length + box[0].Length <= width)
            {
                bands[^1] = Beside(bands[^1], box);
            }
            else
            {
                bands.Add(bands.Count == 0 ? box : Beside(["   "], box));
            }
        }

        return [.. bands.SelectMany((band, i) => i == 0 ? band : band.Prepend(""))];
    }

    private static string[] Beside(string[] left, string[] right)
    {
        var height = Math.Max(left.Length, right.Length);
        string Line(string[] box, int i) =>
            box.ElementAtOrDefault(i - (height - 1) / 2 + (box.Length - 1) / 2) ?? new string(' ', box[0].Length);
        return [.. Enumerable.Range(0, height).Select(i => Line(left, i) + Line(right, i))];
    }

    private static IEnumerable<string> Matrix(FormulaGrid grid)
    {
        var cells = grid.Rows.Select(row => row.Select(PlainFormulas.Write).ToArray()).ToArray();
        var columns = Enumerable
            .Range(0, cells.Max(row => row.Length))
            .Select(j =>
            {
                var column = Array.ConvertAll(cells, row => row.ElementAtOrDefault(j) ?? "");
                var width = column.Max(cell => cell.Length);
                var isNumbers = column.All(cell => !cell.Any(char.IsLetter));
                return Array.ConvertAll(column, cell => isNumbers ? cell.PadLeft(width) : cell.PadRight(width));
            })
            .ToArray();
        return cells.Select((_, i) => $"[ {string.Join("  ", columns.Select(column => column[i]))} ]");
    }
}
