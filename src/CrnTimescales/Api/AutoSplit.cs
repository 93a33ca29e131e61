using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>The work of --auto.</summary>
internal static class AutoSplit
{
    /// <summary>The split that <c>crn suggest</c> lists first.</summary>
    public static Candidate Find(Network network, SearchOptions options, Job job)
    {
        var finder = new SplitFinder(network, options, job.Budget);
        var best = finder.Candidates().FirstOrDefault() ?? throw new NoReductionException(finder.Obstacle, finder.Remedy);
        job.Note(
            $"--auto chose {SplitOptions.Of(best)}: {Figures.Count(finder.Dimension - best.Eliminated.Length)} of "
                + $"{Figures.Count(finder.Dimension)} dimensions remain, with an error of {Figures.Write(100 * best.Error, 2)}% "
                + $"at order {Figures.Count(best.Order)}"
        );
        foreach (var caution in finder.Cautions)
        {
            job.Warn(caution);
        }

        return best;
    }
}
