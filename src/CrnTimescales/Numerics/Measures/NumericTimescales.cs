using System.Numerics;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Integration;
using CrnTimescales.Numerics.Linear;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Numerics.Measures;

/// <summary>The modes of one timescale, from the eigenvalues of the full model's Jacobian.</summary>
/// <param name="Modes">How many there are.</param>
/// <param name="At">The time of the run at which they were taken.</param>
/// <param name="Shortest">The least 1/|eigenvalue|. It is infinite where every eigenvalue is zero.</param>
/// <param name="Longest">The greatest, among those that are not zero.</param>
/// <param name="Gap">How many times slower the fastest is than the slowest of the timescale before, at that time. Null for the first.</param>
internal sealed record NumericTimescale(int Modes, double At, double Shortest, double Longest, double? Gap)
{
    /// <summary>Null if none of the modes was seen to grow.</summary>
    public Growth? Growth { get; init; }

    /// <summary>A time by which the modes of the timescales before it have decayed.</summary>
    public double LayerEnd { get; init; }
}

/// <summary>Modes whose eigenvalues have a positive real part.</summary>
/// <param name="Modes">How many there are.</param>
/// <param name="At">The time of the run at which they were seen.</param>
/// <param name="Rate">The largest real part.</param>
internal sealed record Growth(int Modes, double At, double Rate);

/// <summary>What the eigenvalues alone say of a split.</summary>
internal enum SplitVerdict
{
    Agrees,

    /// <summary>A gap is there, but so narrow that the series converges slowly.</summary>
    Narrow,
    NoGap,

    /// <summary>The gap is there, but the terms declared fast do not make it.</summary>
    OtherTermsAreFast,

    /// <summary>One of the modes declared fast does not decay.</summary>
    DoesNotDecay,
}

/// <summary>The timescales of a network with values, in the user's time, and how well its declared split fits them.</summary>
/// <param name="Scales">The fast one, then one for each level that moves.</param>
/// <param name="Verdict">On the declared split, by the eigenvalues alone.</param>
/// <param name="Until">A round time by which the flow on the first level has done most of what it will.</param>
internal sealed record NumericTimescales(ImmutableArray<NumericTimescale> Scales, SplitVerdict Verdict, double Until)
{
    public const double WideGap = 10;
    public const double NarrowGap = 2;

    private const double Lifetimes = 5;
    private const int MostProbes = 12;
    private const double Stride = 1.4;

    private static readonly Tolerances Rough = new(1e-5) { Depth = 1e-6, MaxSteps = 20_000 };

    /// <summary>The widest gap anywhere in the spectrum after the initial layer, and how many modes are faster than it.</summary>
    public (int Modes, double Gap)? WidestGap { get; init; }

    /// <summary>The error of each level's reduced run, once <see cref="WithErrors"/> has measured them.</summary>
    public ImmutableArray<MeasuredError> Errors { get; init; } = [];

    /// <summary>The worst of what the errors and the eigenvalues say. A split fits well only if its error was measured.</summary>
    public Fit Fit =>
        Errors
            .Select(error => error.Fit)
            .DefaultIfEmpty(Fit.Unmeasured)
            .Append(
                Verdict switch
                {
                    SplitVerdict.Agrees => Fit.Good,
                    SplitVerdict.Narrow => Fit.Rough,
                    _ => Fit.Poor,
                }
            )
            .Max();

    /// <summary>Runs each level through its own timescale, or the first one to the time given.</summary>
    public NumericTimescales WithErrors(NumericModel model, IReadOnlyList<Level> levels, double? until = null)
    {
        double End(Level level)
        {
            // The initial layer must fit into the part of the run that is not compared.
            var scale = Scales.ElementAtOrDefault(level.Number);
            var layer = (scale?.LayerEnd ?? Scales[0].At) / ChangeOver.LatestShare;
            var own = level.Number == 1 ? until ?? Until : 3 * scale?.Shortest ?? 0;
            return double.IsFinite(own) && own > layer ? (level.Number == 1 ? own : SampleTimes.Round(own).First()) : layer;
        }

        // A level's leading flow alone would leave the slower timescales standing still.
        int Orders(Level level) => 1 + (levels[^1].Order - level.Order ?? 0);
        return this with { Errors = [.. levels.Select(level => MeasuredError.Of(level, Orders(level), model, End(level)))] };
    }

    /// <summary>
    /// Measures the timescales for slow manifolds of these dimensions, outermost first, in which conserved totals count.
    /// Null if a value is missing, nothing is there to move, or the eigenvalues cannot be had.
    /// </summary>
    public static NumericTimescales? Of(Network network, IReadOnlyList<int> dimensions, Budget budget)
    {
        if (!NumericModel.HasValues(network) || dimensions.Count == 0)
        {
            return null;
        }

        try
        {
            return Measure(new(network, budget), dimensions);
        }
        catch (CrnException)
        {
            return null;
        }
    }

    /// <summary>The state at a time, roughly, from a run of its own.</summary>
    public static double[] Probe(NumericModel model, double time) => new FullRun(model, time, Rough).At(time);

    /// <summary>
    /// A round time, from the given one on, after which doubling the time adds little to what has changed.
    /// For a run that never settles, the given one.
    /// </summary>
    public static double Settled(NumericModel model, double layerEnd, double from, double before = double.PositiveInfinity)
    {
        double[] times = [.. SampleTimes.Round(from).Take(16).TakeWhile((time, k) => k == 0 || time <= before)];
        var (run, moved) = (new FullRun(model, times[^1], new Tolerances(1e-4) { Depth = 1e-3, MaxSteps = 2000 }), new double[model.Names.Length]);
        try
        {
            var start = run.At(Math.Min(layerEnd, times[0] / 2));
            foreach (var time in times)
            {
                double[][] states = [run.At(time / 2), run.At(0.8 * time), run.At(time)];
                Array.ForEach(states, state => Vectors.Raise(moved, [.. state.Zip(start, (now, then) => now - then)]));
                if (
                    states.All(state =>
                        state
                            .Select((value, i) => Math.Abs(value - states[^1][i]) <= (0.07 * moved[i]) + (1e-3 * Math.Abs(value)))
                            .All(holds => holds)
                    )
                )
                {
                    return time;
                }
            }
        }
        catch (LimitException)
        {
            // It oscillates or blows up.
        }

        return times[0];
    }

    private static NumericTimescales? Measure(NumericModel model, IReadOnlyList<int> dimensions)
    {
        var (size, system) = (model.Names.Length, FullRun.SystemOf(model));
        int[] ends = [.. dimensions.Append(model.Laws.RowCount).Select(dimension => size - dimension).Distinct()];
        var (time, state, slope) = (0.0, model.Initial.ToArray(), new double[size]);
        system.Evaluate(0, state, slope);
        if (ends[0] <= 0 || Vectors.Largest(slope) == 0 || Spectrum.Of(system.Jacobian(0, state)) is not { } spectrum)
        {
            return null;
        }

        var (scales, verdict, widest) = (new List<NumericTimescale>(), SplitVerdict.Agrees, ((int, double)?)null);
        for (var level = 0; level == 0 || level < ends.Length - 1; level++)
        {
            // The rates change as the run goes on, so it is followed until the modes so far have had time to decay.
            for (var probes = 0; probes < MostProbes && !(time * Rate(spectrum, ends[level] - 1) >= Lifetimes); probes++)
            {
                var (slowest, fastest) = (Rate(spectrum, ends[level] - 1), Rate(spectrum, 0));
                var soon =
                    time > 0 ? 100 * time
                    : fastest > 0 ? 1 / fastest
                    : 1e-3 * Math.Max(Vectors.Largest(state), 1e-6) / Vectors.Largest(slope);
                time = SampleTimes.Round(Math.Min(Lifetimes / slowest, time > 0 ? soon : 1e-3 * soon)).First(round => round > time);
                state = Probe(model, time);
                spectrum = Spectrum.Of(system.Jacobian(time, state)) ?? throw new LimitException("the Jacobian has too large a block");
            }

            if (level == 0)
            {
                scales.Add(Group(spectrum, 0, ends[0], time));
                (verdict, widest) = (JudgeFastModes(model, time, state, spectrum[..ends[0]]), Widest(spectrum, ends[^1]));
            }

            if (level + 1 < ends.Length)
            {
                var (then, typical) = Typical(model, system, ends[level], time, spectrum);
                var scale = Group(typical, ends[level], ends[level + 1], then);
                scales.Add(scale with { LayerEnd = time, Growth = scale.Growth ?? Growing(spectrum, ends[level], ends[level + 1], time) });
            }
        }

        var gap = scales.Min(scale => scale.Gap) ?? double.PositiveInfinity;
        var slow = scales.Skip(1).Select(scale => scale.Shortest).FirstOrDefault(double.IsFinite, scales[0].Longest / Math.Min(model.Eps, 0.1));
        return !double.IsFinite(slow)
            ? null
            : new(
                [.. scales],
                gap < NarrowGap ? SplitVerdict.NoGap
                    : verdict == SplitVerdict.Agrees && gap < WideGap ? SplitVerdict.Narrow
                    : verdict,
                Settled(model, scales[0].At, 3 * slow, before: scales.Count > 2 ? scales[2].Shortest / 10 : double.PositiveInfinity)
            )
            {
                WidestGap = widest,
            };
    }

    /// <summary>
    /// Just after the layer a slow mode's rate is often untypical, as it is while an enzyme is saturated. So it is taken
    /// when the run is about as old as the mode's own time, if that comes about.
    /// </summary>
    private static (double Time, Complex[] Spectrum) Typical(NumericModel model, TapeSystem system, int mode, double start, Complex[] first)
    {
        var (end, last) = (Lifetimes / Rate(first, mode), (Time: start, Spectrum: first));
        double Age((double Time, Complex[] Spectrum) point) => point.Time * Rate(point.Spectrum, mode);
        var run = new FullRun(model, end, Rough);
        for (var time = start * Stride; time < end && double.IsFinite(end) && Age(last) < 1; time *= Stride)
        {
            try
            {
                var next = (time, Spectrum.Of(system.Jacobian(time, run.At(time))) ?? first);
                if (Age(next) >= 1)
                {
                    return Age(next) * Age(last) < 1 ? next : last;
                }

                last = next;
            }
            catch (LimitException)
            {
                break;
            }
        }

        return (start, first);
    }

    /// <summary>The modulus of an eigenvalue, or 0 if it is lost in the rounding errors of the largest.</summary>
    private static double Rate(Complex[] spectrum, int index) =>
        spectrum[index].Magnitude > 1e-14 * spectrum[0].Magnitude ? spectrum[index].Magnitude : 0;

    private static NumericTimescale Group(Complex[] spectrum, int from, int to, double time) =>
        new(
            to - from,
            time,
            1 / Rate(spectrum, from),
            1 / Enumerable.Range(from, to - from).Select(i => Rate(spectrum, i)).LastOrDefault(rate => rate > 0),
            from == 0 ? null
                : Rate(spectrum, from - 1) == 0 ? 1
                : Rate(spectrum, from - 1) / Rate(spectrum, from)
        )
        {
            Growth = Growing(spectrum, from, to, time),
        };

    /// <summary>A real part counts if it is clear of the rounding errors of the largest eigenvalue, and of the rough run's.</summary>
    private static Growth? Growing(Complex[] spectrum, int from, int to, double time) =>
        Array.FindAll(spectrum[from..to], value => value.Real > (1e-12 * spectrum[0].Magnitude) + (1e-4 * value.Magnitude)) is [_, ..] modes
            ? new(modes.Length, time, modes.Max(value => value.Real))
            : null;

    private static (int Modes, double Gap)? Widest(Complex[] spectrum, int moving) =>
        Enumerable
            .Range(1, Math.Max(0, moving - 1))
            .Where(i => Rate(spectrum, i) > 0)
            .Select(i => ((int Modes, double Gap)?)(i, Rate(spectrum, i - 1) / Rate(spectrum, i)))
            .MaxBy(found => found!.Value.Gap);

    private static SplitVerdict JudgeFastModes(NumericModel model, double time, double[] state, Complex[] fast)
    {
        var split = FastSlowField.Of(model);
        var declared = Spectrum.Of(split.Fast.Jacobian(time, split.ToVariables(state), null)) ?? fast;
        return fast.Zip(declared).Any(pair => Math.Abs(Math.Log2(pair.First.Magnitude / pair.Second.Magnitude)) > 1) ? SplitVerdict.OtherTermsAreFast
            : fast.Any(value => value.Real >= 0) ? SplitVerdict.DoesNotDecay
            : SplitVerdict.Agrees;
    }
}
