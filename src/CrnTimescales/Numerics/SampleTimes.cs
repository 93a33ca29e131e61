using System.Globalization;
using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics;

/// <summary>The times of a table's rows. Each list runs from 0 to the end in the given number of steps.</summary>
internal static class SampleTimes
{
    private const int FewestDecades = 3;
    private const int MostDecades = 30;

    public static IEnumerable<double> Even(double until, int steps) =>
        Enumerable.Range(0, steps + 1).Select(k => k == steps ? until : until * k / steps);

    /// <summary>0, and then times with a constant ratio from the first.</summary>
    public static IEnumerable<double> Logarithmic(double first, double until, int steps)
    {
        var (low, high) = (Math.Log10(first), Math.Log10(until));
        return Enumerable
            .Range(0, steps + 1)
            .Select(k =>
                k == 0 ? 0
                : k == steps ? until
                : Math.Pow(10, low + ((high - low) * (k - 1) / (steps - 1)))
            );
    }

    /// <summary>The round times 1, 2, 5, 10, 20, … and their tenths, from the given one on.</summary>
    public static IEnumerable<double> Round(double from)
    {
        var lowest = (int)Math.Clamp(Math.Floor(Math.Log10(from)), -300, 300);
        return Enumerable
            .Range(lowest, 302 - lowest)
            .SelectMany(power => "125".Select(digit => double.Parse(FormattableString.Invariant($"{digit}e{power}"), CultureInfo.InvariantCulture)))
            .Where(time => time >= from);
    }

    /// <summary>A power of ten well below the shortest timescale of the run, from a rough solution.</summary>
    public static double BeforeFastest(NumericModel model, double until)
    {
        var (system, run, pace) = (FullRun.SystemOf(model), new FullRun(model, until, new(1e-3) { Depth = 1e-6, MaxSteps = 2000 }), 0.0);
        try
        {
            foreach (var time in Logarithmic(until * 1e-12, until, 25))
            {
                pace = Math.Max(pace, system.Jacobian(time, run.At(time)).LargestOnDiagonal());
            }
        }
        catch (LimitException)
        {
            // The rates so far will do. The run itself reports what stops it.
        }

        var top = Math.Floor(Math.Log10(until));
        return Math.Pow(10, Math.Clamp(Math.Floor(Math.Log10(0.1 / pace)), top - MostDecades, top - FewestDecades));
    }
}
