using CrnTimescales.Foundation;
using CrnTimescales.Language.Files;

namespace CrnTimescales.GasFiles;

/// <summary>A mechanism's file. Its lines are counted only when a diagnostic needs one.</summary>
internal sealed class GasSource(InputFile file)
{
    private List<int>? lineStarts;

    public InputFile File => file;

    public string Text { get; } = file.Text.TrimStart('\uFEFF');

    public Stretch Start => new(this, 0, 0);

    /// <summary>Each line, without its end.</summary>
    public IEnumerable<Stretch> Lines()
    {
        for (var start = 0; start <= Text.Length;)
        {
            var end = EndOfLine(start);
            yield return new(this, start, end - start);
            start = end + (Text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
        }
    }

    public SourceSpan Span(int start, int length)
    {
        lineStarts ??= [.. Lines().Select(line => line.Start)];
        start = Math.Clamp(start, 0, Text.Length);
        var found = lineStarts.BinarySearch(start);
        var line = found < 0 ? ~found - 1 : found;
        var (first, end) = (lineStarts[line], EndOfLine(lineStarts[line]));
        start = Math.Min(start, end);
        return new(
            file.Name,
            line + 1,
            start - first + 1,
            Math.Max(1, Math.Min(length, end - start)),
            Text[first..end]
        );
    }

    private int EndOfLine(int start) =>
        Text.AsSpan(start).IndexOfAny('\n', '\r') is >= 0 and var length ? start + length : Text.Length;
}

/// <summary>Some characters of a file.</summary>
internal readonly record struct Stretch(GasSource Source, int Start, int Length)
{
    public ReadOnlySpan<char> Chars => Source.Text.AsSpan(Start, Length);

    public string Text => Source.Text.Substring(Start, Length);

    public int End => Start + Length;

    public bool IsBlank => Chars.IsWhiteSpace();

    public SourceSpan Span => Source.Span(Start, Length);

    public Stretch Trimmed => Slice(Length - Chars.TrimStart().Length, Chars.Trim().Length);

    public Stretch FirstWord
    {
        get
        {
            var rest = Trimmed;
            var chars = rest.Chars;
            var length = 0;
            while (length < chars.Length && !char.IsWhiteSpace(chars[length]))
            {
                length++;
            }

            return rest.Slice(0, length);
        }
    }

    public Stretch Slice(int start, int length) => new(Source, Start + start, length);

    /// <summary>What follows a part of this.</summary>
    public Stretch After(Stretch part) => new(Source, part.End, End - part.End);

    public List<Stretch> Words()
    {
        var words = new List<Stretch>();
        for (var word = FirstWord; word.Length > 0; word = After(word).FirstWord)
        {
            words.Add(word);
        }

        return words;
    }

    public bool Is(string word) => Chars.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>The first place where a word stands apart from letters and digits, or else all of this.</summary>
    public Stretch Find(string word)
    {
        var chars = Chars;
        for (var at = 0; word.Length > 0 && chars[at..].IndexOf(word) is >= 0 and var next; at += next + 1)
        {
            var (start, end) = (at + next, at + next + word.Length);
            if (
                (start == 0 || !char.IsLetter(chars[start - 1]))
                && (end == chars.Length || !char.IsLetterOrDigit(chars[end]))
            )
            {
                return Slice(start, word.Length);
            }
        }

        return this;
    }

    /// <summary>"line 3", with the file's name if that is not the file of the other place.</summary>
    public string SeenFrom(Stretch other) =>
        FormattableString.Invariant($"line {Span.Line}") + (Source == other.Source ? "" : $" of {Source.File.Name}");

    /// <summary>An error that ends the reading of one entry. <see cref="GasLog.Try"/> goes on with the next.</summary>
    public InputException Refuse(GasProblem problem) => new([problem.At(this)]);
}
