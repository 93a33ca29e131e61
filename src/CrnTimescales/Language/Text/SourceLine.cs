using CrnTimescales.Foundation;

namespace CrnTimescales.Language.Text;

/// <summary>One line, as it was typed and as the plain text that the lexer reads.</summary>
/// <param name="file">The file's name in diagnostics.</param>
/// <param name="number">The line's number, from 1.</param>
/// <param name="original">The line as it was typed.</param>
/// <param name="code">The same with its comments blanked, so that the columns agree.</param>
internal sealed class SourceLine(string file, int number, string original, string code)
{
    private string? text;

    public int Number { get; } = number;

    public string Original { get; } = original;

    public string Code { get; } = code;

    public string Text => text ??= Typography.Simplify(Code);

    public Place Whole => new(this, 0, Text.Length);

    /// <summary>Where a stretch of the plain text stands in the original.</summary>
    public SourceSpan Span(int start, int end)
    {
        var origins = new List<int>();
        Typography.Simplify(Code, origins);
        var last = Code.TrimEnd().Length;
        var from = start < origins.Count ? origins[start] : last;
        var to = end < origins.Count ? origins[end] : last;
        return new(file, Number, from + 1, Math.Max(1, to - from), Original);
    }

    /// <summary>The change to the original that puts other text in a stretch of the plain text.</summary>
    public TextEdit Edit(int start, int end, string replacement)
    {
        var origins = new List<int>();
        Typography.Simplify(Code, origins);

        // One typed character, such as ½, may stand for several plain ones, and is then replaced whole.
        bool Splits(int at) => at > 0 && at < Text.Length && origins[at - 1] == origins[at];
        int Origin(int at) => at < Text.Length ? origins[at] : Code.TrimEnd().Length;
        for (; Splits(start); start--)
        {
            replacement = Text[start - 1] + replacement;
        }

        for (; Splits(end); end++)
        {
            replacement += Text[end];
        }

        return new(Number, Origin(start) + 1, Origin(end) - Origin(start), replacement);
    }
}
