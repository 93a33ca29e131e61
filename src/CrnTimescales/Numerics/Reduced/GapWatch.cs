using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Reduced;

internal enum BreakdownCause
{
    /// <summary>A fast mode has become as slow as the flow, as it does just before a fold.</summary>
    GapCloses,
    StopsAttracting,

    /// <summary>The solver failed where the attraction had become very weak.</summary>
    Fades,

    /// <summary>The corrections have grown as large as the leading term.</summary>
    SeriesFails,

    /// <summary>The manifold or its series does not go on.</summary>
    Lost,
}

/// <summary>The time at which a reduction stops being valid.</summary>
internal sealed record Breakdown(double Time, BreakdownCause Cause)
{
    /// <summary>What follows a time of this run: its unit, if it has one.</summary>
    public string TimeSuffix { get; init; } = "";

    public string Reason =>
        Cause switch
        {
            BreakdownCause.GapCloses =>
                "the spectral gap closes, as it does at a fold: a fast mode has become as slow as the flow",
            BreakdownCause.StopsAttracting => "the slow manifold stops attracting",
            BreakdownCause.Fades => "the slow manifold all but stops attracting, and the solver cannot go on",
            BreakdownCause.SeriesFails => "its series fails: the full model would leave the truncated manifold at once",
            _ => "no further point of the slow manifold, or of its series, was found",
        };

    public NoReductionException ToException() =>
        new(
            $"the reduction stops being valid at time {Figures.Precise(Time)}{TimeSuffix}, where {Reason}",
            "Stop earlier with --until, or run the full model."
        );
}

/// <summary>Follows the spectral gap along a reduced run: the slowest fast rate over the fastest slow one.</summary>
internal sealed class GapWatch(double start, double fastRate, double slowRate, int order)
{
    // A gap that was at least this wide has closed when it is below 1 and the fast rate has fallen this many times, and
    // not only gently. One that was never open, or closes because a slow mode speeds up, is no fold, and earns only a
    // warning.
    private const double Open = 2;

    // A gentle fall is of less than this share in each lifetime. It is remembered, since a truncated series may stall
    // before a fold.
    private const double Gentle = 0.05;
    private const int StepsBetweenSlowRates = 16;
    private const int Bisections = 20;
    private const double LongestSafeLead = 20;
    private const double SafePower = 0.4;

    private double highestFastRate = fastRate;
    private double widestGap = fastRate / slowRate;
    private double measuredFastRate = fastRate;
    private double lastLook = start;
    private double widestJudged;
    private bool hasFallenSteeply;
    private int steps;

    public (double Time, double Gap) Narrowest { get; private set; } = (start, fastRate / slowRate);

    /// <summary>The slowest fast rate, as last measured.</summary>
    public double FastRate { get; private set; } = fastRate;

    /// <summary>
    /// Below this <see cref="ReducedSystem.Lead"/> the series is best left. As a root of the widest gap, it lets both
    /// the error and the full model's share of a run shrink with eps. Later terms fail sooner.
    /// </summary>
    public double SafeLead =>
        Math.Clamp(Math.Pow(widestJudged, SafePower), Open, LongestSafeLead) * Math.Max(1, order / 2.0);

    /// <summary>Whether the gap was within that at the last look.</summary>
    public bool IsNarrow { get; private set; }

    /// <summary>
    /// Half the time to the fold that the last two rates foretell, or else half a lifetime. A flow that hardly feels
    /// the fast species would let a longer step pass the fold, and find another branch beyond it.
    /// </summary>
    public double LongestStep { get; private set; } = double.PositiveInfinity;

    /// <summary>Looks at the step just taken.</summary>
    public Breakdown? Check(ReducedSystem system, Integrator run)
    {
        // Eigenvalues of many fast modes are dear, and the approach to a fold takes many steps.
        if (++steps % Math.Clamp(system.FastSpecies.Length / 8, 1, 8) != 0 && run.Time < run.End)
        {
            return null;
        }

        var state = run.At(run.Time);
        var rate = system.FastRate(run.Time, state);
        var toFold = (run.Time - lastLook) / Math.Max(0, Math.Pow(FastRate / rate, 2) - 1);
        LongestStep = toFold > 0 ? Math.Max(toFold, 1 / rate) / 2 : double.PositiveInfinity;
        (FastRate, lastLook) = (rate, run.Time);
        highestFastRate = Math.Max(highestFastRate, rate);
        if (rate > 0 && widestJudged > 0 && steps % StepsBetweenSlowRates != 0 && rate > 0.9 * measuredFastRate)
        {
            return null;
        }

        var (gap, closing) = Judge(system, run.Time, state, rate);
        widestJudged = gap > widestJudged ? gap : widestJudged;
        IsNarrow = gap < SafeLead;
        if (closing is not { } cause)
        {
            (measuredFastRate, widestGap, Narrowest) = (
                rate,
                Math.Max(widestGap, gap),
                gap < Narrowest.Gap ? (run.Time, gap) : Narrowest
            );
            return null;
        }

        var (before, after) = (run.LastTime, run.Time);
        for (var k = 0; k < Bisections; k++)
        {
            var middle = (before + after) / 2;
            var found = Judge(system, middle, run.At(middle), system.FastRate(middle, run.At(middle))).Cause;
            (before, after, cause) = found is null ? (middle, after, cause) : (before, middle, found.Value);
        }

        return new(before, cause);
    }

    /// <summary>Why the solver could not go on, if the manifold is to blame.</summary>
    public Breakdown? Explain(ReducedSystem system, Integrator run) =>
        system.FastRate(run.Time, run.At(run.Time)) < highestFastRate / 100
            ? new(run.Time, BreakdownCause.Fades)
            : null;

    /// <summary>
    /// The fall of the fast rate counts as a slow mode: coordinates that drift evenly into a fold show nothing else.
    /// </summary>
    private (double Gap, BreakdownCause? Cause) Judge(ReducedSystem system, double time, double[] state, double rate)
    {
        if (rate <= 0)
        {
            return (0, BreakdownCause.StopsAttracting);
        }

        var fall = system.Fall(time, state, rate, 0.01 / rate);
        var gap = rate / Math.Max(system.SlowRate(time, state), fall);
        hasFallenSteeply |= fall > Gentle * rate;
        return (
            gap,
            gap < 1 && widestGap >= Open && rate * Open <= highestFastRate && hasFallenSteeply
                ? BreakdownCause.GapCloses
                : null
        );
    }
}
