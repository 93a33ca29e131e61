using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Measures;

/// <summary>The modes of one timescale, from the eigenvalues of the full model's Jacobian.</summary>
/// <param name="Modes">How many there are.</param>
/// <param name="At">The time of the run at which they were taken.</param>
/// <param name="Shortest">The least 1/|eigenvalue|. It is infinite where every eigenvalue is zero.</param>
/// <param name="Longest">The greatest, among those that are not zero.</param>
/// <param name="Gap">
/// How many times slower the fastest is than the slowest of the timescale before, at that time. Null for the first.
/// </param>
internal sealed record NumericTimescale(int Modes, double At, double Shortest, double Longest, double? Gap)
{
    /// <summary>Null if none of the modes was seen to grow.</summary>
    public Growth? Growth { get; init; }

    /// <summary>A time by which the modes of the timescales before it have decayed.</summary>
    public double LayerEnd { get; init; }
}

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

/// <summary>
/// The timescales of a network with values, in the user's time, and how well its declared split fits them.
/// </summary>
/// <param name="Scales">The fast one, then one for each level that moves.</param>
/// <param name="Verdict">On the declared split, by the eigenvalues alone.</param>
/// <param name="Until">A round time by which the flow on the first level has done most of what it will.</param>
internal sealed record NumericTimescales(ImmutableArray<NumericTimescale> Scales, SplitVerdict Verdict, double Until)
{
    public const double NarrowGap = 2;

    private const double Stride = 1.4;

    /// <summary>
    /// The widest gap anywhere in the spectrum after the initial layer, and how many modes are faster than it.
    /// </summary>
    public (int Modes, double Gap)? WidestGap { get; init; }

    /// <summary>The error of each level's reduced run, once <see cref="WithErrors"/> has measured them.</summary>
    public ImmutableArray<MeasuredError> Errors { get; init; } = [];

    /// <summary>
    /// The worst of what the errors and the eigenvalues say. A split fits well only if its error was measured.
    /// </summary>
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

    /// <summary>Whether <see cref="Fit"/> would be good, were it not for a breakdown such as a fold.</summary>
    public bool IsGoodUntilItEnds =>
        Verdict == SplitVerdict.Agrees && Errors.All(error => (error with { Breakdown = null }).Fit == Fit.Good);

    /// <summary>Runs each level through its own timescale, or the first one to the time given.</summary>
    public NumericTimescales WithErrors(NumericModel model, IReadOnlyList<Level> levels, double? until = null)
    {
        double End(Level level)
        {
            // The initial layer must fit into the part of the run that is not compared.
            var scale = Scales.ElementAtOrDefault(level.Number);
            var layer = (scale?.LayerEnd ?? Scales[0].At) / ChangeOver.LatestShare;
            var own = level.Number == 1 ? until ?? Until : 3 * scale?.Shortest ?? 0;
            return double.IsFinite(own) && own > layer
                ? (level.Number == 1 ? own : SampleTimes.Round(own).First())
                : layer;
        }

        // A level's leading flow alone would leave the slower timescales standing still.
        int Orders(Level level) => 1 + (levels[^1].Order - level.Order ?? 0);
        return this with
        {
            Errors = [.. levels.Select(level => MeasuredError.Of(level, Orders(level), model, End(level)))],
        };
    }

    /// <summary>
    /// Measures the timescales for slow manifolds of these dimensions, outermost first, in which conserved totals
    /// count. Null if nothing is there to move, or the eigenvalues cannot be had.
    /// </summary>
    public static NumericTimescales? Of(NumericModel model, IReadOnlyList<int> dimensions) =>
        dimensions.Count == 0 ? null : Outcome.Of(() => Measure(model, dimensions), also: StopKind.BadInput).Value;

    private static NumericTimescales? Measure(NumericModel model, IReadOnlyList<int> dimensions)
    {
        // The number of modes that are faster than each manifold.
        int[] counts =
        [
            .. dimensions.Append(model.Laws.RowCount).Select(dimension => model.Names.Length - dimension).Distinct(),
        ];
        if (counts[0] <= 0 || Vectors.Largest(model.FirstSlope()) == 0 || model.Pilot.ModesAt(0) is not { } modes)
        {
            return null;
        }

        var (scales, verdict, widest) = (new List<NumericTimescale>(), SplitVerdict.Agrees, ((int, double)?)null);
        for (var level = 0; level == 0 || level < counts.Length - 1; level++)
        {
            double RateAt(double time) =>
                (modes = model.Pilot.ModesAt(time) ?? throw TooLarge()).Rate(counts[level] - 1);
            var (layerEnd, _) = Horizon.OfLayer(model, RateAt, after: modes.Time);
            if (level == 0)
            {
                scales.Add(Group(modes, 0, counts[0]));
                (verdict, widest) = (JudgeFastModes(model, modes, counts[0]), modes.Widest);
            }

            if (level + 1 < counts.Length)
            {
                var (from, to) = (counts[level], counts[level + 1]);
                var scale = Group(Typical(model.Pilot, from, modes), from, to);
                scales.Add(scale with { LayerEnd = layerEnd, Growth = scale.Growth ?? modes.GrowthAmong(from..to) });
            }
        }

        var gap = scales.Min(scale => scale.Gap) ?? double.PositiveInfinity;
        var slow = scales
            .Skip(1)
            .Select(scale => scale.Shortest)
            .FirstOrDefault(double.IsFinite, scales[0].Longest / Math.Min(model.Eps, 0.1));
        var beforeNext = scales.Count > 2 ? scales[2].Shortest / 10 : double.PositiveInfinity;
        verdict =
            gap < NarrowGap ? SplitVerdict.NoGap
            : verdict == SplitVerdict.Agrees && gap < Modes.WideGap ? SplitVerdict.Narrow
            : verdict;
        return double.IsFinite(slow)
            ? new([.. scales], verdict, Horizon.OfSlowFlow(model, scales[0].At, 3 * slow, beforeNext))
            {
                WidestGap = widest,
            }
            : null;
    }

    private static LimitException TooLarge() => new("the Jacobian has too large a block");

    /// <summary>
    /// Just after the layer a slow mode's rate is often untypical, as it is while an enzyme is saturated. So it is
    /// taken when the run is about as old as the mode's own time, if that comes about.
    /// </summary>
    private static Modes Typical(Trajectory run, int mode, Modes first)
    {
        var (end, last) = (Horizon.Lifetimes / first.Rate(mode), first);
        double Age(Modes modes) => modes.Time * modes.Rate(mode);
        for (var time = first.Time * Stride; time < end && double.IsFinite(end) && Age(last) < 1; time *= Stride)
        {
            if (!run.Reaches(time) || run.ModesAt(time) is not { } next)
            {
                break;
            }

            if (Age(next) >= 1)
            {
                return Age(next) * Age(last) < 1 ? next : last;
            }

            last = next;
        }

        return first;
    }

    private static NumericTimescale Group(Modes modes, int from, int to) =>
        new(
            to - from,
            modes.Time,
            1 / modes.Rate(from),
            1 / Enumerable.Range(from, to - from).Select(modes.Rate).LastOrDefault(rate => rate > 0),
            from == 0 ? null : modes.Separation(from)
        )
        {
            Growth = modes.GrowthAmong(from..to),
        };

    private static SplitVerdict JudgeFastModes(NumericModel model, Modes modes, int count)
    {
        var (split, fast) = (FastSlowField.Of(model), modes.Values[..count]);
        var declared = Spectrum.Of(
            split.Fast.Jacobian(modes.Time, split.ToVariables(model.Pilot.At(modes.Time)), null)
        );
        return fast.Zip(declared ?? [])
                .Any(pair => Math.Abs(Math.Log2(pair.First.Magnitude / pair.Second.Magnitude)) > 1)
                ? SplitVerdict.OtherTermsAreFast
            : modes.Decay(count) == 0 ? SplitVerdict.DoesNotDecay
            : SplitVerdict.Agrees;
    }
}
