using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Reduced;

/// <summary>
/// Follows the conjugacy defect F(phi) - Dphi·r along a reduced run. Where the corrections rival the leading term, a
/// truncated series has motions and equilibria that the model has not, and the spectral gap need show nothing of it.
/// </summary>
internal sealed class SeriesWatch
{
    // The series has failed where the full model would leave it by this share of a species' size, and that many times
    // further than at first.
    private const double FailedShare = 0.25;
    private const double Growth = 5;

    // A species counts as no smaller than this share of the largest, since a trace may be far off without harm.
    private const double Trace = 1e-3;
    private const int Bisections = 16;

    private readonly TapeSystem full;
    private readonly HeldLaws noLaws;
    private readonly double[] peaks;
    private readonly double leastRate;
    private StageFactors? matrices;
    private double? limit;
    private int steps;

    public SeriesWatch(NumericModel model, double[] sizes, double until)
    {
        (full, peaks, noLaws) = (model.NewSystem(), [.. sizes], new(null, sizes, sizes));
        leastRate = 1 / (until * ChangeOver.LatestShare);
    }

    /// <summary>Looks at the middle of the step just taken: at its ends, a switch may be about to change.</summary>
    public Breakdown? Check(ReducedSystem system, Integrator run, double fastRate)
    {
        if (steps++ % Math.Clamp(system.FastSpecies.Length / 8, 1, 8) != 0)
        {
            return null;
        }

        var (before, after, rate) = (run.LastTime, (run.LastTime + run.Time) / 2, Math.Max(fastRate, leastRate));
        var share = Departure(system, after, run.At(after), rate, raisesPeaks: true);
        if (!(share > (limit ??= Math.Max(FailedShare, Growth * share))))
        {
            return null;
        }

        bool HasFailed(double at) => Departure(system, at, run.At(at), rate) > limit;
        return new(Bisection.Narrow(before, after, Bisections, HasFailed).Before, BreakdownCause.SeriesFails);
    }

    /// <summary>
    /// How far the full model would move off the manifold in one fast lifetime, by an implicit Euler step. It is 0
    /// where that is not known.
    /// </summary>
    private double Departure(
        ReducedSystem system,
        double time,
        double[] coordinates,
        double rate,
        bool raisesPeaks = false
    )
    {
        var (ahead, defect, step) = (new double[coordinates.Length], new double[peaks.Length], 0.01 / rate);
        system.Evaluate(time, coordinates, ahead);
        Vectors.Combine(ahead, coordinates, [step], [ahead]);
        if (system.Embed(time, coordinates) is not { } here || system.Embed(time + step, ahead) is not { } there)
        {
            return 0;
        }

        full.HoldSwitches(time, here);
        var jacobian = full.Jacobian(time, here);
        if (
            !full.Evaluate(time, here, defect)
            || !(matrices ??= new(jacobian, noLaws, ComplexLanes.Of(1))).Factor(1 / rate)
        )
        {
            return 0;
        }

        Vectors.Combine(defect, defect, [1, -1], [here, there], 1 / step);
        var departure = Array.ConvertAll(defect, ComplexLanes.Of);
        matrices.Solve(departure);
        if (raisesPeaks)
        {
            Vectors.Raise(peaks, here);
        }

        var (least, share) = ((Trace * Vectors.Largest(peaks)) + double.Epsilon, 0.0);
        for (var i = 0; i < defect.Length; i++)
        {
            share = Math.Max(share, Math.Abs(departure[i].Real[0]) / Math.Max(peaks[i], least));
        }

        return double.IsFinite(share) ? share : 0;
    }
}
