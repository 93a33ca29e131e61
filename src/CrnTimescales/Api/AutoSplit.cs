using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>The work of --auto where it takes one split into fast and slow.</summary>
internal static class AutoSplit
{
    /// <summary>The split that <c>crn suggest</c> lists first.</summary>
    public static Candidate Find(Network network, SearchOptions options, Job job) =>
        Noted(Search(network, options, job).OrThrow(), job);

    public static Outcome<Suggestions> Search(Network network, SearchOptions options, Job job) =>
        SplitFinder.Find(job.ModelOf(network), options with { FindsOnlyBest = true });

    /// <summary>The first split of a search, of which the user is told.</summary>
    public static Candidate Noted(Suggestions found, Job job)
    {
        var (best, dimension, _, _) = found.Best.OrThrow();
        job.Note(
            $"--auto chose {SplitOptions.Of(best)}: {Figures.Count(dimension)} of "
                + $"{Figures.Count(found.Dimension)} dimensions remain, "
                + $"with an error of {Figures.Write(100 * best.Error, 2)}% "
                + $"at order {Figures.Count(best.Order)}"
                + (best.Written?.Worst is { } worst ? $", {worst.Summary(found.Coverage)}" : "")
        );
        foreach (var caution in found.Cautions)
        {
            job.Warn(caution);
        }

        return best;
    }
}
