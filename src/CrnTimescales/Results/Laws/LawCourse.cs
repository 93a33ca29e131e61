using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Mechanisms.Values;
using CrnTimescales.Numerics;

namespace CrnTimescales.Results.Laws;

/// <summary>The full run beside the laws. Each point is a time and a value.</summary>
/// <param name="Run">What was measured.</param>
/// <param name="Full">The target's concentration.</param>
/// <param name="Laws">The same under each law that can be run, from the time at which it takes over.</param>
/// <param name="Approach">Early on, each intermediate over its steady value.</param>
internal sealed record LawCourse(
    MeasuredLaws Run,
    ImmutableArray<double[]> Full,
    ImmutableArray<(Assumption Assumption, ImmutableArray<double[]> Points)> Laws,
    ImmutableArray<(string Species, ImmutableArray<double[]> Points)> Approach
)
{
    private const int Steps = 150;
    private const double Tail = 0.1;
    private const int MostIntermediates = 6;

    public static LawCourse Of(RateLaw law, LawValues values, MeasuredLaws run)
    {
        var mechanism = law.Mechanism;

        // Most happens early, so the points are closer there.
        static IEnumerable<double> Times(double from, double until) =>
            SampleTimes.Even(1, Steps).Select(share => from + ((until - from) * share * share));

        // A long tail must not squeeze the reaction itself into a corner.
        var whole = Times(0, run.Until).Select(time => (Time: time, Value: run.Full.At(time)[law.Target])).ToList();
        var range = whole.Max(at => at.Value) - whole.Min(at => at.Value);
        var busy = whole.FindLast(at => Math.Abs(at.Value - whole[^1].Value) >= Tail * range).Time;
        var end = Math.Min(run.Until, 2 * Math.Max(Math.Max(busy, run.From), whole[1].Time));
        ImmutableArray<double[]> Course(IRun one, double from) =>
            [.. Times(from, end).Select(time => new[] { time, one.At(time)[law.Target] })];
        var laws =
            from one in values.Laws
            let points = Outcome.Of(() => Course(run.RunOf(one.Law), run.From))
            where points.IsFinished
            select (one.Assumption, points.Value);
        var early = Math.Min(run.Until, 3 * (run.Induction ?? values.Relaxation?.Rise ?? run.Until));
        var states = (
            from time in early > 0 ? Times(0, early) : []
            let full = run.Full.At(time)
            select (Time: time, Full: full, Steady: values.Steady!.At(values.Steady.GivenIn(full), time).Species)
        ).ToList();
        var approach =
            from i in mechanism.Unknowns
            where states.Exists(at => at.Steady[i] > 0)
            select (
                mechanism.NameOf(i),
                states.Select(at => new[] { at.Time, at.Full[i] / at.Steady[i] }).ToImmutableArray()
            );
        return new(run, Course(run.Full, 0), [.. laws], [.. approach.Take(MostIntermediates)]);
    }
}
