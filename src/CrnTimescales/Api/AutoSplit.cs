using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>The work of --auto.</summary>
internal static class AutoSplit
{
    /// <summary>The split that <c>crn suggest</c> lists first.</summary>
    public static Candidate Find(Network network, SearchOptions options, Job job)
    {
        var found = SplitFinder.Find(job.ModelOf(network), options with { FindsOnlyBest = true }).OrThrow();
        var (best, dimension, _, _) = found.Best.OrThrow();
        job.Note(
            $"--auto chose {SplitOptions.Of(best)}: {Figures.Count(dimension)} of "
                + $"{Figures.Count(found.Dimension)} dimensions remain, "
                + $"with an error of {Figures.Write(100 * best.Error, 2)}% "
                + $"at order {Figures.Count(best.Order)}"
        );
        foreach (var caution in found.Cautions)
        {
            job.Warn(caution);
        }

        return best;
    }
}
