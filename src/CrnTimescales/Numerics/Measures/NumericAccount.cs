using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Integration;
using CrnTimescales.Numerics.Linear;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Measures;

/// <summary>The reduction at one time of the run, in the user's units.</summary>
/// <param name="Time">When.</param>
/// <param name="FastRate">The decay rate of the slowest fast mode.</param>
/// <param name="SlowRate">The largest modulus of a slow eigenvalue.</param>
/// <param name="Flow">Each species' rate of change at leading order.</param>
internal sealed record AccountPoint(double Time, double FastRate, double SlowRate, ImmutableArray<double> Flow)
{
    public double Gap => FastRate / SlowRate;
}

/// <summary>What the pointwise expansion says about the first slow manifold along the run from the file's values. It needs no formulas.</summary>
/// <param name="Species">The names of the state.</param>
/// <param name="Dimension">Of the manifold, in the space of all species.</param>
/// <param name="Laws">How many of those dimensions are conserved totals.</param>
/// <param name="FastSpecies">Species that follow from the others on the manifold.</param>
/// <param name="FlowOrder">The order in eps at which the flow starts, in the fast time.</param>
/// <param name="Points">From the change-over to the end, or to a breakdown.</param>
internal sealed record NumericAccount(
    ImmutableArray<string> Species,
    int Dimension,
    int Laws,
    ImmutableArray<string> FastSpecies,
    int FlowOrder,
    ImmutableArray<AccountPoint> Points
)
{
    private const int Intervals = 4;
    private const int MostProbes = 8;

    public double Until { get; init; }

    public Breakdown? Breakdown { get; init; }

    /// <summary>Follows the reduced run to the given time, or through the slow flow's own timescale.</summary>
    /// <exception cref="InputException">A value is missing.</exception>
    /// <exception cref="NoReductionException">The run does not come to an attracting slow manifold.</exception>
    /// <exception cref="LimitException">The solver fails.</exception>
    public static NumericAccount Of(Network network, double? until, Budget budget)
    {
        var model = new NumericModel(network, budget);
        var split = FastSlowField.Of(model).RequireSlowPart();
        var reduction = new PointwiseReduction(split, 1);
        var end = until ?? Horizon(reduction);
        var run = new ReducedRun(reduction, end, new Tolerances(1e-5) { Depth = 1e-3, MaxSteps = 100_000 });
        var (system, points) = (run.System, new List<AccountPoint>());
        try
        {
            foreach (var time in SampleTimes.Even(end, Intervals).Select(time => Math.Max(time, run.Start.Time)))
            {
                var (coordinates, now) = (run.CoordinatesAt(time), (PointwiseSystem)run.System);
                points.Add(
                    new(time, now.FastRate(time, coordinates), now.SlowRate(time, coordinates), [.. now.LeadingVelocity(time, coordinates) ?? []])
                );
            }
        }
        catch (NoReductionException)
        {
            // The breakdown is part of the account.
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

    private static double Horizon(PointwiseReduction reduction)
    {
        var model = reduction.Model;
        var (state, sizes) = (model.Initial.ToArray(), model.Initial.Select(Math.Abs).ToArray());
        var time = reduction.Pace(0, state) is > 0 and var pace ? 10 / pace : 1;
        for (var probes = 0; probes < MostProbes; probes++, time *= 30)
        {
            Vectors.Raise(sizes, state = NumericTimescales.Probe(model, time));
            if (
                reduction.Enter(time, state, sizes) is var (system, coordinates)
                && system.FastRate(time, coordinates) is var fast
                && fast * time >= 5
            )
            {
                // The initial layer must fit into a twentieth of the run.
                var slow = system.SlowRate(time, coordinates) is > 0 and var rate ? rate : fast * Math.Min(model.Eps, 0.1);
                return SampleTimes.Round(Math.Max(3 / slow, Math.Max(time, 10 / fast) / ChangeOver.LatestShare)).First();
            }
        }

        throw new NoReductionException("the run from the initial values does not come to a normally hyperbolic, attracting slow manifold");
    }
}
