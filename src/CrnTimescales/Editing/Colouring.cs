using CrnTimescales.Language.Text;

namespace CrnTimescales.Editing;

internal static class Colouring
{
    public static List<ColouredRange> Of(ParsedSource source)
    {
        var kinds = source.Names.All.ToDictionary(name => name, source.Names.KindOf);
        var colours = new List<ColouredRange>();
        foreach (var line in source.Syntax.Lines)
        {
            var (comments, next) = (Comments(line, source.Map[line.Number].Start).ToList(), 0);
            foreach (var lexeme in source.Line(line.Number)?.Lexemes ?? [])
            {
                // A comment may stand within a token that has blanks, such as a title.
                var (kind, start) = (lexeme.Name is { } name ? kinds[name] : lexeme.Kind, lexeme.Range.Start);
                for (; next < comments.Count && comments[next].Start < lexeme.Range.End; next++)
                {
                    Add(start, comments[next].Start, kind);
                    colours.Add(new(comments[next], SyntaxKind.Comment));
                    start = Math.Max(start, comments[next].End);
                }

                Add(start, lexeme.Range.End, kind);
            }

            colours.AddRange(comments.Skip(next).Select(range => new ColouredRange(range, SyntaxKind.Comment)));
        }

        return colours;

        void Add(int start, int end, SyntaxKind? kind)
        {
            if (start < end && kind is { } known)
            {
                colours.Add(new(new(start, end), known));
            }
        }
    }

    /// <summary>The stretches of a line that the lexer has blanked, without blanks at their ends.</summary>
    public static IEnumerable<TextRange> Comments(SourceLine line, int offset)
    {
        bool IsCode(int at) => at < line.Code.Length && !char.IsWhiteSpace(line.Code[at]);
        for (var (at, start, end) = (0, -1, 0); at <= line.Original.Length; at++)
        {
            if (at == line.Original.Length || IsCode(at))
            {
                if (start >= 0)
                {
                    yield return new(offset + start, offset + end);
                }

                start = -1;
            }
            else if (!char.IsWhiteSpace(line.Original[at]))
            {
                (start, end) = (start < 0 ? at : start, at + 1);
            }
        }
    }
}
