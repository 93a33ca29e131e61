using CrnTimescales.Foundation;
using CrnTimescales.Language;
using static CrnTimescales.Language.Syntax.CrnLexer;

namespace CrnTimescales.Editing;

/// <summary>
/// Evens out the blanks, and changes nothing else. A blank can decide what a line means, as in H+ + A or k - 1, so the
/// new text is read, and a line that would be read differently stays as it was.
/// </summary>
internal static class Formatting
{
    public static List<TextChange> Of(ParsedSource source, Budget budget)
    {
        // A blank would settle what the reader has asked the author to settle.
        var kept = Doubted(source);
        var changes = source
            .Syntax.Lines.Where(line => source.IsReadToItsEnd && !kept.Contains(line.Number))
            .SelectMany(line => OfLine(source, line.Number))
            .Where(change => source.TextOf(change.Range) != change.NewText)
            .ToList();
        for (var round = 0; round < 2 && changes.Count > 0; round++)
        {
            var after = source.After(changes, budget);
            var misread = source.Lines.Where(line => !line.IsReadAs(after.Line(line.Number), one => one.Name));
            HashSet<int> spoilt = [.. misread.Select(line => line.Number), .. Doubted(after).Except(kept)];
            if (spoilt.Count == 0)
            {
                return changes;
            }

            changes.RemoveAll(change => spoilt.Contains(source.Map.LineAt(change.Range.Start)));
        }

        return [];
    }

    private static HashSet<int> Doubted(ParsedSource source) =>
        [.. source.LinesOf(source.Problems.Where(one => one.IsError || one.Code == Problem.DoubtfulReading.Code()))];

    private static IEnumerable<TextChange> OfLine(ParsedSource source, int number)
    {
        var (start, end) = source.Map[number];
        var last = start + source.Text.AsSpan(start..end).TrimEnd().Length;
        var lexemes = source.Line(number)?.Lexemes.Where(one => one.Range.End > one.Range.Start).ToList() ?? [];

        // How far what follows has moved to the right.
        var shift = 0;
        for (var i = 0; i <= lexemes.Count && lexemes.Count > 0; i++)
        {
            var from = i == 0 ? start : lexemes[i - 1].Range.End;
            var to = Math.Max(from, last - source.Text.AsSpan(from..Math.Max(from, last)).TrimStart().Length);

            // A comment or an '@' that was set in a column stays in it.
            int InColumn(int least) => to - from > least ? Math.Max(least, to - from - shift) : to - from;
            var blanks =
                i == lexemes.Count ? (to == last ? 0 : Math.Max(1, InColumn(2)))
                : to != lexemes[i].Range.Start ? to - from
                : i == 0 ? 0
                : lexemes[i].Type == AT ? Math.Max(1, InColumn(1))
                : Blanks(lexemes, i) ?? Math.Min(1, to - from);
            var isTabbed = (i == lexemes.Count || lexemes[i].Type == AT) && source.Text.AsSpan(from..to).Contains('\t');
            if (!isTabbed)
            {
                shift += blanks - (to - from);
                yield return new(new(from, to), new(' ', blanks));
            }
        }

        var lacksLineEnd = number == source.Map.Count && last > start;
        var lineEnd = lacksLineEnd && source.Text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        yield return new(new(last, end), lacksLineEnd ? lineEnd : "");
    }

    // Between a lexeme and the one before it. Null leaves it to the author, as around * and /.
    private static int? Blanks(List<Lexeme> line, int at)
    {
        bool IsSpaced(int i) =>
            line[i].Type is AT or EQUALS or CHANGES or COMPARISON or SPEED
            || line[i].Kind == SyntaxKind.Arrow
            || (line[i].Type is PLUS or MINUS && i > 0 && EndsOperand(line[i - 1]));
        var (left, right) = (line[at - 1], line[at]);
        return right.Type is COMMA or SEMICOLON or COLON or CLOSE || left.Type == OPEN ? 0
            : IsSpaced(at - 1)
            || IsSpaced(at)
            || left is { Name: null, Type: COMMA or SEMICOLON or COLON or LABEL or SPEED_LABEL }
                ? 1
            : null;
    }

    private static bool EndsOperand(Lexeme lexeme) => lexeme.Type is NAME or QUOTED or CONCENTRATION or NUMBER or CLOSE;
}
