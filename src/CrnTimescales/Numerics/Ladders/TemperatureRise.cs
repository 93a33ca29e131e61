using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>Finds times of a gas's run by its temperature.</summary>
/// <param name="run">The run.</param>
/// <param name="place">The temperature's, in the state.</param>
internal sealed class TemperatureRise(Trajectory run, int place)
{
    private const int SamplesInTheFront = 16;

    // In K. A gas that warms by less has no front.
    private const double LeastRise = 10;

    /// <summary>
    /// Times that part the rise of the temperature evenly, since the front is too thin for any other grid.
    /// </summary>
    public IEnumerable<double> Through(double end, int most)
    {
        var count = Math.Min(most, SamplesInTheFront);
        var rise = run.StepEnds(0, end).Prepend(0).Max(Temperature) - Temperature(0);
        return rise < LeastRise
            ? []
            : Risen([.. Enumerable.Range(1, count).Select(k => rise * k / (count + 1))]).Where(time => time < end);
    }

    private double Temperature(double time) => run.At(time)[place];

    /// <summary>The first times at which it has risen by these rising amounts, as far as it does.</summary>
    public List<double> Risen(double[] rises)
    {
        var (times, last, start) = (new List<double>(), 0.0, Temperature(0));
        using var ends = run.StepEnds(0, double.MaxValue).GetEnumerator();
        while (times.Count < rises.Length && ends.MoveNext())
        {
            bool IsPast(double time) => Temperature(time) >= start + rises[times.Count];
            while (times.Count < rises.Length && IsPast(ends.Current))
            {
                times.Add(Bisection.Narrow(last, ends.Current, 20, IsPast).After);
            }

            last = ends.Current;
        }

        return times.ConvertAll(Typable);
    }

    /// <summary>The shortest decimal at which the temperature is within a kelvin of the same.</summary>
    public double Typable(double time) =>
        Enumerable
            .Range(3, 12)
            .Select(digits => Figures.Rounded(time, digits))
            .FirstOrDefault(near => run.Reaches(near) && Math.Abs(Temperature(near) - Temperature(time)) < 1, time);
}
