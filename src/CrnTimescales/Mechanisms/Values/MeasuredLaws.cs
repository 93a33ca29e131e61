using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Mechanisms.Values;

/// <summary>The full model's run, and the laws held against it.</summary>
internal sealed class MeasuredLaws
{
    private const int LooksADecade = 12;
    private const int Bisections = 14;

    // A steady state that is only passed through does not last while the time grows by this factor.
    private const double Lasting = 3;

    private readonly Mechanism mechanism;
    private readonly NumericLaw steady;

    /// <param name="mechanism">The network and its unknowns.</param>
    /// <param name="laws">What to measure.</param>
    /// <param name="steady">The one whose concentrations the intermediates should reach.</param>
    /// <param name="relaxation">At the start, if they have one.</param>
    /// <param name="until">The end of the run.</param>
    /// <exception cref="LimitException">The full model cannot be run so far.</exception>
    public MeasuredLaws(
        Mechanism mechanism,
        IReadOnlyList<NumericLaw> laws,
        NumericLaw steady,
        Relaxation? relaxation,
        double until
    )
    {
        (this.mechanism, this.steady, Until) = (mechanism, steady, until);
        Full = new Trajectory(steady.Model, until, LawRun.Tolerances);
        var measure = new ErrorMeasure(steady.Model, until, Full);
        var earliest = 1e-3 * Math.Min(until, relaxation?.Time ?? 1e-6 * until);
        Induction = InductionPeriod(earliest);
        From = Induction ?? Math.Min(measure.Start, relaxation?.Rise ?? measure.Start);
        Deviations =
        [
            .. laws.Select(law =>
                Deviation.Of(Outcome.Of(() => measure.ErrorFrom(RunOf(law), From), StopKind.BadInput))
            ),
        ];
        Change = mechanism.Held.Max(i =>
            measure.Points.Max(at => Math.Abs(at.State[i] - steady.Model.Initial[i])) / measure.Peak(i)
        );
        Stored = LargestStore([.. measure.Layer.Concat(measure.Points).Select(at => at.State)]);
        Spent = (Induction ?? (relaxation?.Rise <= until ? relaxation.Rise : null)) is { } end ? MostSpent(end) : null;
    }

    public Trajectory Full { get; }

    public double Until { get; }

    /// <summary>When every intermediate comes near its steady value, and stays. Null if that never happens.</summary>
    public double? Induction { get; }

    /// <summary>When the laws take over from the full model.</summary>
    public double From { get; }

    /// <summary>One for each law, in the held species.</summary>
    public ImmutableArray<Deviation> Deviations { get; }

    /// <summary>The most that a held species changes, over its peak. An error far below this says something.</summary>
    public double Change { get; }

    /// <summary>The largest share of a reactant's material that the intermediates ever hold.</summary>
    public (string Species, double Share)? Stored { get; }

    /// <summary>
    /// The reactant of which most is gone by the end of the induction period, or else by the time that it should take.
    /// </summary>
    public (string Species, double Share)? Spent { get; }

    /// <summary>That of the first law, which the induction period and the store can spoil too.</summary>
    public Fit Fit =>
        (Fit)
            Math.Max(
                (int)new MeasuredError(1, Until, Deviations[0]) { Stored = Stored }.Fit,
                (int)(
                    Spent?.Share > MeasuredError.RoughError ? Fit.Poor
                    : Spent?.Share > MeasuredError.GoodError || Induction is null ? Fit.Rough
                    : Fit.Good
                )
            );

    public IRun RunOf(NumericLaw law) => new LawRun(mechanism, law, Full, From, Until);

    private bool IsSteady(double time)
    {
        var state = Full.At(time);
        return steady.At(steady.GivenIn(state), time) is { IsValid: true, Species: var wanted }
            && mechanism.Unknowns.All(i => Math.Abs(state[i] - wanted[i]) <= Relaxation.Near * Math.Abs(wanted[i]));
    }

    private double? InductionPeriod(double earliest)
    {
        var looks = (int)Math.Ceiling(LooksADecade * Math.Log10(Until / earliest));
        var (before, since) = (0.0, (double?)null);
        foreach (var time in SampleTimes.Logarithmic(earliest, Until, looks + 1).Skip(1))
        {
            (before, since) = IsSteady(time) ? (before, since ?? time) : (time, (double?)null);
            if (time >= Lasting * since)
            {
                break;
            }
        }

        if (since is not { } after || (after == earliest && IsSteady(0)))
        {
            return since is null ? null : 0;
        }

        return Bisection.Narrow(before, after, Bisections, IsSteady).After;
    }

    private (string, double)? MostSpent(double time)
    {
        var (start, state) = (steady.Model.Initial, Full.At(time));

        // An inhibitor that is bound is stored, and not gone.
        var rates = steady.At(steady.Start).Rates;
        return mechanism
            .Held.Where((i, k) => start[i] > 0 && state[i] < start[i] && !(rates[k] >= 0))
            .Select(i => ((string, double Share)?)(mechanism.NameOf(i), 1 - (state[i] / start[i])))
            .MaxBy(one => one!.Value.Share);
    }

    /// <summary>Over the conserved sums of held species. A pool's own sum is all intermediates by design.</summary>
    private (string, double)? LargestStore(List<double[]> states)
    {
        var model = steady.Model;
        var shares =
            from law in mechanism.Field.Laws.Except(mechanism.Pools.Select(mechanism.LawOf))
            where law.Weights.IsNonNegative
            let given = law.Weights.Support.Intersect(mechanism.Held).Where(i => model.Initial[i] > 0).ToList()
            let stores = law.Weights.Support.Intersect(mechanism.Unknowns).ToList()
            where given.Count > 0 && stores.Count > 0
            let weights = law.Weights.Support.ToDictionary(i => i, i => law.Weights[i].ToDouble() * model.VolumeOf(i))
            let total = weights.Sum(one => one.Value * model.Initial[one.Key])
            select ((string, double Share)?)
                (
                    mechanism.NameOf(given.MaxBy(i => weights[i] * model.Initial[i])),
                    states.Max(state => stores.Sum(i => weights[i] * state[i])) / total
                );
        return shares.MaxBy(one => one!.Value.Share);
    }
}
