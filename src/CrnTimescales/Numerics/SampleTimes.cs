using System.Globalization;

namespace CrnTimescales.Numerics;

/// <summary>The times of a table's rows. Each list runs from 0 to the end in the given number of steps.</summary>
internal static class SampleTimes
{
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
            .SelectMany(power =>
                "125".Select(digit =>
                    double.Parse(FormattableString.Invariant($"{digit}e{power}"), CultureInfo.InvariantCulture)
                )
            )
            .Where(time => time >= from);
    }

    /// <summary>The exponent of the power of ten just below one over a rate, or 0 without a rate.</summary>
    public static int Decade(double rate) =>
        (int)Math.Clamp(Math.Floor(Math.Log10(rate > 0 ? 1 / rate : 1)), -100, 100);
}
