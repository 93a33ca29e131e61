using CrnTimescales.Language.Text;

namespace CrnTimescales.Editing;

/// <summary>A token, or the part of one that is a name or a keyword, with its place in the text as it was typed.</summary>
/// <param name="Place">In the plain text.</param>
/// <param name="Range">Empty where one typed character gives several tokens, and this is not the first.</param>
/// <param name="Type">The lexer's type of the token.</param>
/// <param name="Kind">Null for what is no language. Of a name, it is only what its line suggests.</param>
internal sealed record Lexeme(Place Place, TextRange Range, int Type, SyntaxKind? Kind)
{
    /// <summary>The name in its one spelling, if this is one of the user's.</summary>
    public string? Name { get; init; }

    /// <summary>A name without its square brackets or quotes.</summary>
    public TextRange Core { get; init; } = Range;

    public int Line => Place.Line.Number;
}
