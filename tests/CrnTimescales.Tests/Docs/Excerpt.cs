namespace CrnTimescales.Tests.Docs;

/// <summary>A command's output as a page shows it: a line of three dots stands for any number of lines.</summary>
internal static class Excerpt
{
    private const string Gap = "...";

    public static bool Matches(ReadOnlySpan<string> shown, ReadOnlySpan<string> output)
    {
        var at = 0;
        while (at < shown.Length && shown[at] != Gap)
        {
            if (at == output.Length || shown[at] != output[at++])
            {
                return false;
            }
        }

        for (var skip = at; skip <= output.Length && at < shown.Length; skip++)
        {
            if (Matches(shown[(at + 1)..], output[skip..]))
            {
                return true;
            }
        }

        return at == shown.Length && at == output.Length;
    }

    /// <summary>
    /// Keeps the gaps, and replaces each stretch between them with the most similar stretch of the new output.
    /// </summary>
    public static List<string> Refresh(string[] shown, string[] output)
    {
        var fresh = new List<string>();
        var from = 0;
        for (var at = 0; at < shown.Length;)
        {
            string[] stretch = [.. shown.Skip(at).TakeWhile(line => line != Gap)];
            var (isFirst, isLast) = (at == 0, at + stretch.Length == shown.Length);
            at += Math.Max(1, stretch.Length);
            if (stretch.Length == 0)
            {
                fresh.Add(Gap);
                continue;
            }

            var windows =
                from start in Enumerable.Range(@from, output.Length - @from).Take(isFirst ? 1 : int.MaxValue)
                from end in isLast
                    ? [output.Length]
                    : Enumerable.Range(start + 1, Math.Min(output.Length - start, 2 * stretch.Length + 12))
                select (Start: start, End: end);
            var best = windows
                .DefaultIfEmpty((from, from))
                .MaxBy(window => Likeness(stretch, output, window.Item1, window.Item2));
            fresh.AddRange(output[best.Item1..best.Item2]);
            from = best.Item2;
        }

        return fresh;
    }

    // The share of words in common, with a little more for whole paragraphs.
    private static double Likeness(string[] stretch, string[] output, int start, int end)
    {
        static List<string> Words(string[] lines) =>
            [.. lines.SelectMany(line => line.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries))];
        var (old, window) = (Words(stretch), Words(output[start..end]));
        var total = old.Count + window.Count + 1.0;
        var edges =
            (start == 0 || output[start - 1].Length == 0 ? 0.15 : 0)
            + (end == output.Length || output[end].Length == 0 ? 0.15 : 0);
        return stretch.SequenceEqual(output.AsSpan(start..end)) ? 2 : 2 * window.Count(old.Remove) / total + edges;
    }
}
