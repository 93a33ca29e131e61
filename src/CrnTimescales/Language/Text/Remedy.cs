using CrnTimescales.Foundation;

namespace CrnTimescales.Language.Text;

/// <summary>What to do about a mistake: in words, and as an edit where that is certain.</summary>
internal sealed record Remedy(string Words, TextEdit? Edit = null)
{
    public static implicit operator Remedy(string words) => new(words);
}
