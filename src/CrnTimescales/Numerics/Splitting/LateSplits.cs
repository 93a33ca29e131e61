using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Finds a split for a model whose initial layer outlasts a twentieth of the run, by leaving the full model later. It
/// is for where there is no other, since a later start lets any model lose more directions.
/// </summary>
internal static class LateSplits
{
    private static readonly double[] Shares = [0.1, 0.2];

    /// <summary>The best for the earliest change-over that has any, if much is still to happen by then.</summary>
    public static Candidate? Find(ErrorMeasure measure, MovingSubspace moving, SearchOptions options) =>
        Shares
            .Select(share => share * measure.Until)
            .TakeWhile(time => measure.ChangeFrom(time) > 2 * options.Tolerance)
            .Select(time => From(time, measure, moving, options))
            .FirstOrDefault(split => split is not null);

    private static Candidate? From(double time, ErrorMeasure measure, MovingSubspace moving, SearchOptions options)
    {
        var linear = new Linearisation(measure, moving, from: time);
        var fastModes = new SpectralGaps(linear, moving.Dimension).FastModes;
        if (fastModes == 0)
        {
            return null;
        }

        var trials = new Trials(measure, moving, linear, options, formulas: null);
        var search = new SpeciesSearch(measure, moving, linear, trials, options);
        search.RunLikeliest();
        if (search.Successes is not [.., var (found, estimate)])
        {
            return null;
        }

        return (trials.Confirm(search.Plainest(found, estimate)) ?? trials.Confirm(found))! with
        {
            LateChangeOver = time,
        };
    }
}
