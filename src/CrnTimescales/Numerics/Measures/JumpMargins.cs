using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Measures;

/// <summary>
/// The times around a run's jumps at which no error is taken. Just after a jump the fast species are off the manifold,
/// and a jump that comes slightly early or late would count with its whole size.
/// </summary>
internal sealed class JumpMargins
{
    private const int FewestWidths = 100;

    // So the margins cover less than half of the run.
    private const int WidthsForAJump = 4;

    private readonly List<(double From, double To)> spans = [];

    /// <summary>The run is read to its end. A jump at time 0 belongs to the initial layer.</summary>
    public JumpMargins(IRun full, double until)
    {
        full.At(until);
        Fired = [.. full.Fired];
        var times = Fired.Select(one => one.Time).Distinct().Where(time => time > 0 && time <= until).ToList();
        (Jumps, Width) = (times.Count, until / Math.Max(FewestWidths, WidthsForAJump * (times.Count + 1.0)));
        foreach (var time in times)
        {
            var from = time - Width;
            if (spans is [.., var last] && from < last.To)
            {
                from = last.From;
                spans.RemoveAt(spans.Count - 1);
            }

            spans.Add((from, time + Width));
        }
    }

    /// <summary>The whole run's, which a run that is read again from its start forgets.</summary>
    public ImmutableArray<FiredEvent> Fired { get; }

    public int Jumps { get; }

    /// <summary>On each side of a jump.</summary>
    public double Width { get; }

    /// <summary>What reports add to their account of an error, or null without jumps.</summary>
    public string? Sentence(string timeSuffix) =>
        Jumps == 0
            ? null
            : $"Times within {Figures.Short(Width)}{timeSuffix} of "
                + (Jumps == 1 ? "the one jump" : $"each of the {Figures.Count(Jumps)} jumps")
                + " are left out, and the two ends of that margin are measured instead.";

    /// <summary>Rising times without those in a margin, and with the margins' ends from the first time on.</summary>
    public List<double> Around(IEnumerable<double> times)
    {
        var all = times.ToList();
        var edges = spans.SelectMany(span => new[] { span.From, span.To });
        return
        [
            .. all.Where(IsClear)
                .Union(edges.Where(time => time >= all[0] && time <= all[^1]))
                .Order()
                .DefaultIfEmpty(all[^1]),
        ];
    }

    public bool IsClear(double time) => !spans.Exists(span => time > span.From && time < span.To);
}
