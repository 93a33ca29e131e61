using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>The run of a gas that ignites, and the times of it that are worth a look.</summary>
internal sealed class IgnitionCourse
{
    private const int SamplesInTheFront = 16;

    private readonly int place;

    private IgnitionCourse(Trajectory run, int place, double delay) => (Run, this.place, Delay) = (run, place, delay);

    public Trajectory Run { get; }

    /// <summary>In s.</summary>
    public double Delay { get; }

    /// <summary>Of a run whose end is not given.</summary>
    public double End => Digits(IgnitionTarget.Delays * Delay, 2);

    /// <summary>Null if the temperature is held, or does not rise far enough within the run.</summary>
    /// <param name="model">A gas.</param>
    /// <param name="until">Null lets the run go on as long as any gas may take.</param>
    public static IgnitionCourse? Of(NumericModel model, double? until)
    {
        if (model.Network is not { HeatsItself: true, Gas: { } gas })
        {
            return null;
        }

        var run = until is { } end ? new Trajectory(model, end, new()) : IgnitionFront.OpenRun(model, new());
        return Outcome.Of(() => IgnitionFront.Of(new(gas.Temperature, false, false), model, run)).Value is { } front
            ? new(run, model.IndexOf(gas.Temperature), front.Delay)
            : null;
    }

    /// <summary>
    /// Times for snapshots before the front, in it and after it, and further ones at which to take the explosive mode apart.
    /// </summary>
    /// <param name="end">No time is after it.</param>
    /// <param name="most">How many can be afforded in all. The most telling are kept, and at least two.</param>
    public (IReadOnlyList<double> Snapshots, IReadOnlyList<double> Looks) Choose(double end, int most)
    {
        double[] main = [Digits(Delay / 2, 2), Typable(Delay), Math.Min(end, Digits(2 * Delay, 2))];
        var all = main.Concat(Risen([IgnitionTarget.Rise / 4]))
            .Concat([Digits(Delay / 10, 2), Digits(0.9 * Delay, 2)])
            .Where(time => time <= end)
            .Distinct()
            .Take(Math.Max(2, most))
            .Order()
            .ToList();
        return ([.. all.Intersect(main)], [.. all.Except(main)]);
    }

    /// <summary>Times that part the rise of the temperature evenly, since the front is too thin for any other grid.</summary>
    public IEnumerable<double> Through(double end, int most)
    {
        var count = Math.Min(most, SamplesInTheFront);
        var rise = Run.StepEnds(0, end).Max(Temperature) - Temperature(0);
        return Risen([.. Enumerable.Range(1, count).Select(k => rise * k / (count + 1))]).Where(time => time < end);
    }

    private static double Digits(double time, int digits) =>
        double.Parse(Figures.Write(time, digits), CultureInfo.InvariantCulture);

    private double Temperature(double time) => Run.At(time)[place];

    // The first times at which the temperature has risen by these rising amounts, which it must reach.
    private List<double> Risen(double[] rises)
    {
        var (times, last, start) = (new List<double>(), 0.0, Temperature(0));
        using var ends = Run.StepEnds(0, double.MaxValue).GetEnumerator();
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

    // The shortest decimal at which the temperature is within a kelvin of the same.
    private double Typable(double time) =>
        Enumerable
            .Range(3, 12)
            .Select(digits => Digits(time, digits))
            .FirstOrDefault(near => Run.Reaches(near) && Math.Abs(Temperature(near) - Temperature(time)) < 1, time);
}
