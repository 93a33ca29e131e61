using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>The run of a gas that ignites, and the times of it that are worth a look.</summary>
internal sealed class IgnitionCourse
{
    private readonly TemperatureRise rise;

    private IgnitionCourse(Trajectory run, int place, double delay) =>
        (Run, rise, Delay) = (run, new(run, place), delay);

    public Trajectory Run { get; }

    /// <summary>In s.</summary>
    public double Delay { get; }

    /// <summary>Of a run whose end is not given.</summary>
    public double End => Figures.Rounded(IgnitionTarget.Delays * Delay, 2);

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
    /// Times for snapshots before the front, in it and after it, and further ones at which to take the explosive mode
    /// apart.
    /// </summary>
    /// <param name="end">No time is after it.</param>
    /// <param name="most">How many can be afforded in all. The most telling are kept, and at least two.</param>
    public (IReadOnlyList<double> Snapshots, IReadOnlyList<double> Looks) Choose(double end, int most)
    {
        double[] main =
        [
            Figures.Rounded(Delay / 2, 2),
            rise.Typable(Delay),
            Math.Min(end, Figures.Rounded(2 * Delay, 2)),
        ];
        var all = main.Concat(rise.Risen([IgnitionTarget.Rise / 4]))
            .Concat([Figures.Rounded(Delay / 10, 2), Figures.Rounded(0.9 * Delay, 2)])
            .Where(time => time <= end)
            .Distinct()
            .Take(Math.Max(2, most))
            .Order()
            .ToList();
        return ([.. all.Intersect(main)], [.. all.Except(main)]);
    }
}
