using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Measures;

/// <summary>How well a reduced run fits the full one, from the best to the worst.</summary>
internal enum Fit
{
    Good,

    /// <summary>The solver or a limit stopped the measurement.</summary>
    Unmeasured,

    /// <summary>The error is noticeable, or the reduction does not last through the run.</summary>
    Rough,
    Poor,
}

/// <summary>The error of one level's reduced run against the full model, with the file's values.</summary>
/// <param name="Level">The level's number.</param>
/// <param name="Until">The end of the measured run.</param>
/// <param name="Deviation">As <see cref="ErrorMeasure"/> measures it.</param>
internal sealed record MeasuredError(int Level, double Until, Deviation Deviation)
{
    public const double GoodError = 0.1;
    public const double RoughError = 0.25;

    private static readonly Tolerances Rough = new(1e-5) { Depth = 1e-4, MaxSteps = 3000 };

    public Breakdown? Breakdown { get; init; }

    /// <summary>How many orders of the flow were kept.</summary>
    public int Order { get; init; }

    /// <summary>
    /// The largest share of a total that its small members hold, which the leading order leaves out. The deviation
    /// need not show it, since the reduced run starts from the full one's state.
    /// </summary>
    public (string Total, double Share)? Stored { get; init; }

    public Fit Fit =>
        Deviation switch
        {
            _ when Stored?.Share > RoughError => Fit.Poor,
            { Failure.Kind: StopKind.NoReduction } or { Error: > RoughError } => Fit.Poor,
            { Error: double.NaN } => Fit.Unmeasured,
            { Error: <= GoodError } when Breakdown is null && !(Stored?.Share > GoodError) => Fit.Good,
            _ => Fit.Rough,
        };

    /// <summary>
    /// Runs the level that the analysis describes, so that a run on another branch counts against it.
    /// </summary>
    public static MeasuredError Of(Level level, int order, NumericModel model, double until)
    {
        var found = new MeasuredError(level.Number, until, new(double.NaN, null)) { Order = order };
        Deviation Measure()
        {
            if (model.Network.Graded.IsSingularLimit)
            {
                return Deviation.Of(
                    new Stop(
                        StopKind.Limit,
                        "the fast reactions are infinitely fast, so the model is its own reduction"
                    )
                );
            }

            var full = new Trajectory(model, until, Rough);
            var run = new Reducer(level).Run(model, order, until, Rough, null, full);
            found = found with { Stored = level.Number == 1 ? LargestStore(model, run.Start.State) : null };

            // The reduction may break down before the solver gives up on the full model.
            var whole = full.Reaches(until)
                ? Outcome.Of(() => new ErrorMeasure(model, until, full).Error(run))
                : Outcome.Of(() => run.At(until)).Then<Deviation>(_ => full.Stop!);
            if (whole.IsFinished || !(Comparison.ShareBeforeBreakdown * run.Breakdown?.Time > run.Start.Time))
            {
                return Deviation.Of(whole);
            }

            found = found with
            {
                Until = Comparison.ShareBeforeBreakdown * run.Breakdown!.Time,
                Breakdown = run.Breakdown,
            };
            var shorter = new ReducedRun(run.Reduction, found.Until, Rough, run.Start.Time, full);
            return new ErrorMeasure(model, found.Until, full).Error(shorter);
        }

        var deviation = Deviation.Of(Outcome.Of(Measure, also: StopKind.BadInput));
        return found with { Deviation = deviation };
    }

    private static (string Total, double Share)? LargestStore(NumericModel model, double[] state)
    {
        double Amount(ConservationLaw law, IEnumerable<int> members) =>
            members.Sum(i => Math.Abs(law.Weights[i].ToDouble() * model.VolumeOf(i) * state[i]));
        var shares =
            from law in model.Network.ConservationLaws(model.Budget)
            let stored = Amount(law, law.Weights.Support.Where(i => model.Network.Graded.Scales[i] > law.Scale))
            where stored > 0
            select ((string Total, double Share)?)(law.Name, stored / Amount(law, law.Weights.Support));
        return shares.MaxBy(found => found!.Value.Share);
    }
}
