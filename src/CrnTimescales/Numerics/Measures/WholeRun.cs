using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Measures;

/// <summary>
/// The run that <c>simulate --reduced</c> makes at one order, hand-overs and all, against the full one.
/// </summary>
/// <param name="Order">Of the reduced stretches.</param>
/// <param name="Deviation">As <see cref="ErrorMeasure"/> measures it.</param>
/// <param name="HandOvers">Null if the run failed.</param>
/// <param name="Shift">
/// The most by which a jump comes late, or early if negative. The deviation sees that only where one of its times falls
/// within the jump. Null without jumps, and infinite if the full model does not make one of them.
/// </param>
internal sealed record WholeRun(int Order, Deviation Deviation, HandOvers? HandOvers = null, double? Shift = null)
{
    /// <summary>The orders from 1 to that of the options.</summary>
    public static ImmutableArray<WholeRun> Measure(
        Network network,
        double until,
        ReducedOptions options,
        Budget budget,
        Network? whole = null
    )
    {
        var model = new NumericModel(network, budget);
        var (reducer, full) = (new Reducer(network, options, budget), new Trajectory(model, until, new(1e-9)));
        var reference = Outcome.Of(() => ErrorMeasure.OfTargets(model, until, full, whole));
        WholeRun Run(int order, ErrorMeasure measure)
        {
            budget.Report($"measuring the whole run at order {Figures.Count(order)}");
            var run = new HybridRun(reducer, model, order, until, new(), options.ChangeOver);
            return new(order, measure.Error(run), run.HandOvers, LargestShift(run.HandOvers, full));
        }

        return
        [
            .. from order in Enumerable.Range(1, options.Order)
            let found = reference.Then(measure => Outcome.Of(() => Run(order, measure)))
            select found.Value ?? new(order, Deviation.Of(found.Stop!)),
        ];
    }

    /// <summary>The most accurate of those that are mostly reduced, or else of all. Null if all fail.</summary>
    public static WholeRun? Best(IEnumerable<WholeRun> runs) =>
        runs.Where(run => run.HandOvers is not null).MinBy(run => (run.HandOvers!.IsMostlyFull, run.Deviation.Error));

    /// <summary>Each jump is sought in the full run between its neighbours, and may be due after the end.</summary>
    public static double? LargestShift(HandOvers handOvers, Trajectory full)
    {
        var jumps = handOvers
            .All.Where(one => one.Return is not null)
            .Select(one => one.Jump)
            .OfType<Crossing>()
            .ToList();
        double? Shift(Crossing jump, int k) =>
            jump.TimesIn(full, k > 0 ? jumps[k - 1].Time : 0, jumps.ElementAtOrDefault(k + 1)?.Time ?? handOvers.Until)
                .Select(time => jump.Time - time)
                .DefaultIfEmpty(double.PositiveInfinity)
                .MinBy(Math.Abs);
        return jumps.Select(Shift).MaxBy(shift => Math.Abs(shift!.Value));
    }
}
