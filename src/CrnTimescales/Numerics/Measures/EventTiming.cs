using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Measures;

/// <summary>The times at which a reduced run executes its events, against the full one's.</summary>
/// <param name="Shift">The most by which an execution comes late, or early if negative.</param>
/// <param name="Mismatch">The first event that the two do not execute equally often, as a clause.</param>
internal sealed record EventTiming(double Shift, string? Mismatch)
{
    /// <summary>An execution that has no partner does not count where that may be due after the end.</summary>
    /// <param name="labels">The events to compare.</param>
    /// <param name="full">The full model's executions.</param>
    /// <param name="reduced">The reduced model's.</param>
    /// <param name="latest">The last time that is clear of the end.</param>
    public static EventTiming Of(
        IEnumerable<string> labels,
        IEnumerable<FiredEvent> full,
        IEnumerable<FiredEvent> reduced,
        double latest
    )
    {
        var (expected, found) = (full.ToLookup(one => one.Label), reduced.ToLookup(one => one.Label));
        var (shift, mismatch) = (0.0, (string?)null);
        foreach (var label in labels)
        {
            var (wanted, made) = (expected[label].ToList(), found[label].ToList());
            if (wanted.Skip(made.Count).Concat(made.Skip(wanted.Count)).Any(one => one.Time <= latest))
            {
                mismatch ??=
                    $"the event {label} is executed {Times(wanted.Count)} in the full model, "
                    + $"and {Times(made.Count)} in the reduced one";
                continue;
            }

            shift = made.Zip(wanted, (a, b) => a.Time - b.Time).Append(shift).MaxBy(Math.Abs);
        }

        return new(shift, mismatch);
    }

    private static string Times(int count) =>
        count switch
        {
            0 => "never",
            1 => "once",
            _ => $"{Figures.Count(count)} times",
        };
}
