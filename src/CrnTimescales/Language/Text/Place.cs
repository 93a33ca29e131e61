using System.Globalization;
using CrnTimescales.Foundation;

namespace CrnTimescales.Language.Text;

/// <summary>A stretch of a line's plain text, up to but without <paramref name="End"/>.</summary>
internal sealed record Place(SourceLine Line, int Start, int End)
{
    // A corrected line shows this much on either side of the correction.
    private const int Context = 70;

    public string Text => Line.Text[Start..End];

    /// <summary>The text in quotes, cut short enough for a message.</summary>
    public string Quoted => End - Start <= Context ? $"'{Text}'" : $"'{Line.Text.AsSpan(Start, Context)}…'";

    /// <summary>"line 3".</summary>
    public string Where => string.Create(CultureInfo.InvariantCulture, $"line {Line.Number}");

    public SourceSpan Span => Line.Span(Start, End);

    public Place Through(Place last) => this with { End = last.End };

    public Diagnostic Report(Problem problem, string message, Remedy remedy) =>
        new(problem.Code(), problem < Problem.ConstantHoldsReactant, Span, message, remedy.Words, remedy.Edit);

    /// <summary>An error that ends the reading of this line.</summary>
    public InputException Refuse(Problem problem, string message, Remedy remedy) =>
        new([Report(problem, message, remedy)]);

    /// <summary>The line as it should be, with other text in this place.</summary>
    public string With(string replacement)
    {
        var before = Start > Context ? "…" + Line.Text[(Start - Context)..Start] : Line.Text[..Start];
        var after = Line.Text.Length - End > Context ? Line.Text[End..(End + Context)] + "…" : Line.Text[End..];
        after = replacement.Length == 0 && before.EndsWith(' ') ? after.TrimStart() : after;
        return (before + (replacement.Length > 4 * Context ? "…" : replacement) + after).Trim();
    }

    /// <summary>The usual remedy: "write: " and the corrected line.</summary>
    public string Write(string replacement) => "write: " + With(replacement);

    /// <summary>The same where there is no other way to mend the line, and so with the edit.</summary>
    public Remedy Fix(string replacement) => new(Write(replacement), Line.Edit(Start, End, replacement));
}
