using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>Finds the few corners of the ranges at which the likeliest splits have their largest estimated errors.</summary>
internal static class HardCorners
{
    private const int MostKept = 3;
    private const int MostProbes = 8;

    // The corners that are looked at, times the species that move.
    private const int Effort = 500;

    /// <summary>The linearisations there. The trials will judge those corners first.</summary>
    public static ImmutableArray<Linearisation> Of(RangeTrials trials, MovingSubspace moving, Linearisation centre)
    {
        var corners = trials
            .Runs.At(trials.Runs.Corners.Take(Math.Max(MostKept + 1, Effort / centre.Size)))
            .Select(at =>
                (at.Point, Run: new Linearisation(at.Measure, moving, Math.Max(8, centre.Samples.Length / 2)))
            )
            .ToList();
        var (ranking, votes) = (SpeedRanking.Of(centre), new double[corners.Count]);
        var probes = Enumerable
            .Range(1, moving.Dimension - 1)
            .Where(size => (size - 1) % (1 + (moving.Dimension / MostProbes)) == 0)
            .Select(size => Fibres.Classical([.. ranking.Take(size).Order()], moving, centre))
            .OfType<Fibres>();
        foreach (var fibres in probes)
        {
            var errors = corners.ConvertAll(at =>
                ErrorEstimate.Of(at.Run, fibres.Rescaled(centre, at.Run), 1)?[0] ?? 0
            );
            var largest = errors.Where(double.IsFinite).Append(double.Epsilon).Max();

            // The probes with fewer fast species are the likelier, and a corner counts only near the top.
            foreach (var (corner, error) in errors.Index())
            {
                votes[corner] += Math.Pow(Math.Min(1, error / largest), 4) / Math.Sqrt(fibres.Fast.Length);
            }
        }

        var hardest = corners.Zip(votes).OrderByDescending(pair => pair.Second).Take(MostKept).ToList();
        trials.PutFirst(hardest.Select(pair => pair.First.Point));
        return [.. hardest.Select(pair => pair.First.Run)];
    }
}
