using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Measures;

/// <summary>The reduction at one time of the run, in the user's units.</summary>
/// <param name="Time">When.</param>
/// <param name="FastRate">The decay rate of the slowest fast mode.</param>
/// <param name="SlowRate">The largest modulus of a slow eigenvalue.</param>
/// <param name="Flow">Each species' rate of change at leading order.</param>
internal sealed record SummaryPoint(double Time, double FastRate, double SlowRate, ImmutableArray<double> Flow)
{
    public double Gap => FastRate / SlowRate;
}

/// <summary>
/// What the pointwise expansion says about the first slow manifold along the run from the file's values. It needs no
/// formulas.
/// </summary>
/// <param name="Species">The names of the state.</param>
/// <param name="Dimension">Of the manifold, in the space of all species.</param>
/// <param name="Laws">How many of those dimensions are conserved totals.</param>
/// <param name="FastSpecies">Species that follow from the others on the manifold.</param>
/// <param name="FlowOrder">The order in eps at which the flow starts, in the fast time.</param>
/// <param name="Points">From the change-over to the end, or to a breakdown.</param>
internal sealed record PointwiseSummary(
    ImmutableArray<string> Species,
    int Dimension,
    int Laws,
    ImmutableArray<string> FastSpecies,
    int FlowOrder,
    ImmutableArray<SummaryPoint> Points
)
{
    private const int Intervals = 4;

    public double Until { get; init; }

    public Breakdown? Breakdown { get; init; }

    /// <summary>Follows the reduced run to the given time, or through the slow flow's own timescale.</summary>
    /// <exception cref="NoReductionException">The run does not come to an attracting slow manifold.</exception>
    /// <exception cref="LimitException">The solver fails.</exception>
    public static PointwiseSummary Of(NumericModel model, double? until)
    {
        var split = FastSlowField.Of(model).RequireSlowPart();
        var reduction = new PointwiseReduction(split, 1);
        var end = until ?? ThroughSlowFlow(reduction);
        var run = new ReducedRun(reduction, end, new Tolerances(1e-5) { Depth = 1e-3, MaxSteps = 100_000 });
        var (system, points) = (run.System, new List<SummaryPoint>());
        void Follow()
        {
            foreach (var time in SampleTimes.Even(end, Intervals).Select(time => Math.Max(time, run.Start.Time)))
            {
                var (coordinates, now) = (run.CoordinatesAt(time), (PointwiseSystem)run.System);
                var flow = now.LeadingVelocity(time, coordinates) ?? [];
                points.Add(new(time, now.FastRate(time, coordinates), now.SlowRate(time, coordinates), [.. flow]));
            }
        }

        // A breakdown is part of the summary.
        if (Outcome.Of(Follow) is { Kind: not StopKind.NoReduction } failure)
        {
            throw failure.ToException();
        }

        return new(
            model.Names,
            system.Names.Count,
            model.Laws.RowCount,
            [.. system.FastSpecies.Select(i => model.Names[i])],
            system.FlowOrder - split.TimeShift,
            [.. points]
        )
        {
            Until = end,
            Breakdown = run.Breakdown,
        };
    }

    /// <summary>The rates come from the expansion, which has them for models too large for their spectrum.</summary>
    private static double ThroughSlowFlow(PointwiseReduction reduction)
    {
        var (model, entry, fast) = (reduction.Model, (ReducedState?)null, 0.0);
        var sizes = model.Initial.Select(Math.Abs).ToArray();
        double FastRate(double time)
        {
            var state = model.Pilot.At(time);
            Vectors.Raise(sizes, state);
            var rate = reduction.FastestRate(time, state);
            return rate * time < 1
                ? rate
                : fast = (entry = reduction.Enter(time, state, sizes))?.System.FastRate(time, entry.Coordinates) ?? 0;
        }

        if (Horizon.OfLayer(model, FastRate) is not (var layerEnd, true))
        {
            throw new NoReductionException(
                "the run from the initial values does not come to a normally hyperbolic, attracting slow manifold"
            );
        }

        // The initial layer must fit into a twentieth of the run.
        var slow = entry!.System.SlowRate(layerEnd, entry.Coordinates) is > 0 and var own
            ? own
            : fast * Math.Min(model.Eps, 0.1);
        return SampleTimes.Round(Math.Max(3 / slow, Math.Max(layerEnd, 10 / fast) / ChangeOver.LatestShare)).First();
    }
}
