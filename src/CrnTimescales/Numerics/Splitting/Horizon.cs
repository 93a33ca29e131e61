using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Linear;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>A length of run, for a user who gives none.</summary>
internal static class Horizon
{
    private const int Decades = 16;
    private const int Looks = 16;

    // A run has settled when no species moves by more than this share of its peak while the time doubles, or about.
    private const double Settled = 0.02;

    // An oscillation has shown itself when a species has covered its range this many times.
    private const double Swings = 6;

    /// <summary>
    /// The round time after which nothing more happens for a long while, or by which an oscillation has gone round a few times.
    /// Where something grows without end, the time by which the rest has settled. Null if nothing moves.
    /// </summary>
    public static double? Of(NumericModel model)
    {
        var pace = FullRun.SystemOf(model).Jacobian(0, model.Initial.AsSpan()).LargestOnDiagonal();
        var first = (int)Math.Clamp(Math.Floor(Math.Log10(pace > 0 ? 1 / pace : 1)), -100, 100) - 2;
        double[] times =
        [
            .. Enumerable
                .Range(first, Decades)
                .SelectMany(power => "125".Select(digit => Rational.Parse(FormattableString.Invariant($"{digit}e{power}")).ToDouble())),
        ];
        var run = new FullRun(model, times[^1], new(1e-5) { Depth = 1e-6, MaxSteps = 20_000 });
        double[] last = [.. model.Initial];
        var (peaks, paths, lows, highs) = (Array.ConvertAll(last, Math.Abs), new double[last.Length], last.ToArray(), last.ToArray());
        var activity = new List<double[]>();
        try
        {
            for (
                var k = 0;
                k < times.Length && !paths.Where((path, i) => path > Swings * Math.Max(highs[i] - lows[i], Settled * peaks[i])).Any();
                k++
            )
            {
                var (from, before) = (k == 0 ? 0 : times[k - 1], paths.ToArray());
                foreach (var state in Enumerable.Range(1, Looks).Select(j => run.At(from + ((times[k] - from) * j / Looks))))
                {
                    for (var i = 0; i < state.Length; i++)
                    {
                        (paths[i], lows[i], highs[i]) = (
                            paths[i] + Math.Abs(state[i] - last[i]),
                            Math.Min(lows[i], state[i]),
                            Math.Max(highs[i], state[i])
                        );
                    }

                    Vectors.Raise(peaks, last = state);
                }

                activity.Add([.. paths.Select((path, i) => path > before[i] ? (path - before[i]) / peaks[i] : 0)]);
            }
        }
        catch (LimitException) when (activity.Count > 0)
        {
            // The model goes no further, and what came before is what there is.
            return times[activity.Count - 1];
        }

        if (activity.Count < times.Length)
        {
            return times[activity.Count - 1];
        }

        var isEndless = Array.ConvertAll(activity[^1], share => share > Settled);
        var lastBusy = activity.FindLastIndex(shares => shares.Where((share, i) => share > Settled && !isEndless[i]).Any());
        return lastBusy >= 0 ? times[lastBusy]
            : paths.Any(path => path > 0) ? times[3 * 3]
            : null;
    }
}
