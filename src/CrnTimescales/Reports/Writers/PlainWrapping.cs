using System.Text;

namespace CrnTimescales.Reports.Writers;

/// <summary>
/// Breaks plain text into lines. Only spaces are lost at a break, so the lines read the same when joined.
/// </summary>
internal static class PlainWrapping
{
    /// <summary>Fills lines with pieces that each carry their own leading space.</summary>
    public static List<string> Fill(IEnumerable<string> pieces, int width)
    {
        var lines = new List<string>();
        var line = new StringBuilder();
        foreach (var piece in pieces)
        {
            if (line.Length > 0 && line.Length + piece.Length > width)
            {
                lines.Add(line.ToString());
                line.Clear();
            }

            line.Append(line.Length == 0 ? piece.TrimStart() : piece);
        }

        lines.Add(line.ToString());
        return lines;
    }

    /// <summary>The lines of a displayed formula. A term that needs several lines shares them with no other.</summary>
    public static List<string> Display(string formula, int width)
    {
        var lines = new List<string>();
        var run = new List<string>();
        foreach (var term in formula.Length <= width ? [formula] : Split(formula))
        {
            if (term.Length <= width)
            {
                run.Add(term);
                continue;
            }

            lines.AddRange(run.Count > 0 ? Fill(run, width) : []);
            lines.AddRange(Fill(Pieces(term, width - 2), width - 2).Select((line, i) => i == 0 ? line : "  " + line));
            run.Clear();
        }

        lines.AddRange(run.Count > 0 ? Fill(run, width) : []);
        return lines;
    }

    /// <summary>Cuts a formula at its loosest operators, and again wherever a piece is still too wide.</summary>
    public static IEnumerable<string> Pieces(string formula, int width)
    {
        var parts = formula.Length <= width ? [formula] : Split(formula);
        return parts.Count == 1 ? parts : parts.SelectMany(part => Pieces(part, width));
    }

    private static List<string> Split(string formula)
    {
        var (cuts, loosest, depth) = (new List<int>(), int.MaxValue, 0);
        for (var i = 0; i < formula.Length; i++)
        {
            depth += formula[i] switch
            {
                '(' or '[' => 1,
                ')' or ']' => -1,
                _ => 0,
            };
            int? tightness = formula.AsSpan(i) switch
            {
                _ when i == 0 => null,
                [' ', '=' or '+' or '-', ' ', ..] => 0,
                [' ', ..] when formula[i - 1] == ',' => 0,
                ['/', ..] => 1,
                ['*', not ']', ..] => 2,
                [' ', ..] when formula[i - 1] is not ('+' or '-') => 3,
                _ => null,
            };
            if (4 * depth + tightness is { } rank && rank <= loosest)
            {
                cuts = rank < loosest ? [0] : cuts;
                cuts.Add(i);
                loosest = rank;
            }
        }

        return cuts.Count == 0
            ? [formula]
            : [.. cuts.Zip(cuts.Skip(1).Append(formula.Length), (start, end) => formula[start..end])];
    }
}
