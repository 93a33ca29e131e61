namespace CrnTimescales.Foundation;

internal static class Bisection
{
    /// <summary>
    /// Halves an interval so many times, about a point at which a test turns true. The test is taken to be false at
    /// the start and true at the end, and is not asked there.
    /// </summary>
    public static (double Before, double After) Narrow(
        double before,
        double after,
        int times,
        Func<double, bool> isPast
    )
    {
        for (var k = 0; k < times; k++)
        {
            var middle = (before + after) / 2;
            (before, after) = isPast(middle) ? (before, middle) : (middle, after);
        }

        return (before, after);
    }
}
