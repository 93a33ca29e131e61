using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Folds;

namespace CrnTimescales.Reports.Phrases;

/// <summary>When and where a run hands over to the full model, as clauses.</summary>
internal static class HandOverPhrases
{
    private const int MostListed = 6;
    private const int MostSpecies = 3;

    /// <summary>The first few, the last, and every first use of another split.</summary>
    public static IEnumerable<string> Clauses(this HandOvers handOvers, Network network)
    {
        var (all, seen, skipped) = (handOvers.All, new HashSet<string> { "" }, 0);
        foreach (var (k, one) in all.Index())
        {
            if (!(seen.Add(string.Join(',', one.Return?.Split ?? [])) || k < MostListed - 1 || k == all.Length - 1))
            {
                skipped++;
                continue;
            }

            if (skipped > 0)
            {
                yield return $"{English.InDigits(skipped, "further hand-over")} {English.Agree(skipped, "is", "are")} not listed";
            }

            skipped = 0;
            yield return Clause(one, network);
        }
    }

    private static string Clause(HandOver one, Network network)
    {
        var (first, last) = (one.State, one.Return?.State ?? one.State);
        double Change(int i) =>
            Math.Abs(last[i] - first[i]) / (Math.Abs(last[i]) + Math.Abs(first[i]) + double.Epsilon);
        int[] shown = [.. Enumerable.Range(0, first.Length).OrderByDescending(Change).Take(MostSpecies).Order()];
        string Where(double time, ImmutableArray<double> state) =>
            $"at time {Figures.Precise(time)}{network.TimeSuffix()} ("
            + string.Join(", ", shown.Select(i => $"{network.Species[i].Name} = {Figures.Short(state[i])}"))
            + ")";
        var rest = one.Return switch
        {
            null => "no reduced model takes over again",
            { Split.IsEmpty: true } back => $"the reduced one goes on {Where(back.Time, back.State)}",
            var back =>
                $"the split {SplitOptions.Option("--fast", back.Split.Select(fast => fast.ToString()))} goes on "
                    + Where(back.Time, back.State),
        };
        var rerun = one.IsRerun
            ? ", and is run over the reduced stretch too, since what follows depends on more than that keeps"
            : "";
        return $"the full model takes over {Where(one.Time, first)}, {one.Reason}{rerun}; {rest}";
    }
}
