using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Numbers;

namespace CrnTimescales.Cli.Commands;

/// <summary>The work of --auto.</summary>
internal static class AutoSplit
{
    /// <summary>The split that <c>crn suggest</c> lists first.</summary>
    public static Candidate Find(CommandContext context)
    {
        var options = new SearchOptions(context.RequiredUntil) { Tolerance = context.Tolerance };
        options = context.SplitOrders is var (lowest, highest) ? options with { LowestOrder = lowest, HighestOrder = highest } : options;
        var finder = new SplitFinder(context.GivenNetwork, options, context.Budget);
        var best = finder.Candidates().FirstOrDefault() ?? throw new NoReductionException(finder.Obstacle, finder.Remedy);
        context.Messages.Note(
            $"--auto chose {SuggestionsReport.Options(best)}: {Figures.Count(finder.Dimension - best.Eliminated.Length)} of "
                + $"{Figures.Count(finder.Dimension)} dimensions remain, with an error of {Figures.Write(100 * best.Error, 2)}% "
                + $"at order {Figures.Count(best.Order)}"
        );
        foreach (var caution in finder.Cautions)
        {
            context.Messages.Warn(caution);
        }

        return best;
    }
}
