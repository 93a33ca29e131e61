using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions;

/// <summary>A model's own numbers as symbols, so that each stays recognisable and merges with no neighbour.</summary>
internal static class Numerals
{
    // No file can put a control character in a name.
    private const char Mark = '\u0002';

    /// <summary>The value must be a positive decimal.</summary>
    public static Expr Of(Rational value) => Expr.Symbol(Mark + Decimals.Exact(value));

    /// <summary>The number that a name stands for, or null if it is an ordinary name.</summary>
    public static string? Text(string name) => name is [Mark, .. var text] ? text : null;
}
