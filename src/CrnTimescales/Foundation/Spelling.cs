namespace CrnTimescales.Foundation;

/// <summary>Finds what a misspelt word was meant to be.</summary>
public static class Spelling
{
    private const int LongestWord = 64;

    /// <summary>The first of the closest candidates, if it is close enough to be a slip.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        // In half edits, because a change of case alone is the likeliest slip.
        var (best, least) = (
            (string?)null,
            word.Length switch
            {
                1 => 2,
                < 6 => 3,
                _ => 5,
            }
        );
        foreach (var candidate in word.Length <= LongestWord ? candidates : [])
        {
            if (
                candidate != word
                && 2 * Math.Abs(candidate.Length - word.Length) < least
                && Distance(word, candidate) is var found
                && found < least
            )
            {
                (best, least) = (candidate, found);
            }
        }

        return best;
    }

    /// <summary>"did you mean 'x'?", or the fallback if nothing is close.</summary>
    public static string Suggest(string word, IEnumerable<string> candidates, string otherwise) =>
        Nearest(word, candidates) is { } nearest ? $"did you mean '{nearest}'?" : otherwise;

    // Damerau and Levenshtein's distance without regard to case, doubled, and 1 for words that differ only in case.
    private static int Distance(string word, string candidate)
    {
        var (a, b) = (word.ToUpperInvariant(), candidate.ToUpperInvariant());
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            1 + Math.Min(cost[i - 1, j], cost[i, j - 1]),
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return Math.Max(1, 2 * cost[a.Length, b.Length]);
    }
}
