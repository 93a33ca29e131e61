using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Branches;

/// <summary>Where a run is once a field's leading flow is over.</summary>
/// <param name="Limit">The state then.</param>
/// <param name="Peak">Each coordinate's largest size on the way.</param>
/// <param name="On">The branches that hold it.</param>
/// <param name="Before">Those on which the leading flow alone comes to rest, if slower terms move it off them.</param>
internal sealed record RestPoint(
    Point Limit,
    Point Peak,
    ImmutableArray<Branch> On,
    ImmutableArray<Branch>? Before = null
);

/// <summary>
/// Finds the branch that a run comes to, as eps tends to 0. The leading flow alone may stop where branches cross, or
/// on one that repels, since a species is exactly 0. The slower terms, however small, then decide.
/// </summary>
internal sealed class RestPoints(
    GradedField graded,
    InitialStates initial,
    Field field,
    ImmutableArray<Branch> branches
)
{
    // Shares of the state's size: each is far above what FastFlow resolves, and too small to reach another basin.
    private const double DriftShare = 1e-3;
    private const double SeedShare = 1e-7;
    private const double Vanished = 1e-9;

    // What stands for eps, so that the orders of the drift stay apart.
    private const double Slowness = 1e-2;
    private const double GrowthOfASeed = 100;

    // What one drift makes may be needed for the next to make anything.
    private const int MostDrifts = 3;

    private readonly ImmutableArray<int> free = field.Space.Free;

    /// <summary>Null if the flow does not come to rest.</summary>
    public RestPoint? From(Point start)
    {
        if (Settle(start) is not { } first)
        {
            return null;
        }

        if (IsSettled(first) && initial.AbsentFromRates.IsEmpty)
        {
            return first;
        }

        var size = free.Select(v => first.Peak[v]).DefaultIfEmpty().Max();
        size = size > 0 ? size : 1;
        var last = (RestPoint?)first;
        for (var round = 0; round < MostDrifts && last is not null && (round == 0 || !IsSettled(last)); round++)
        {
            if (Drift(WithoutResidues(last), size) is not { } moved)
            {
                break;
            }

            last = Settle(moved);
        }

        last = last is null ? null : Seeded(last, size);
        return last is null ? null
            : last.On.SequenceEqual(first.On) ? first
            : last with { Before = first.On };
    }

    private static bool IsSettled(RestPoint rest) => rest.On is [{ Stability.Kind: StabilityKind.Attracting }];

    private Point WithoutResidues(RestPoint rest) =>
        rest.Limit.With(free.Where(v => Math.Abs(rest.Limit[v]) <= Vanished * rest.Peak[v]).Select(v => (v, 0.0)));

    private RestPoint? Settle(Point start) =>
        FastFlow.Limit(field, start) is var (limit, peak)
            ? new(
                field == graded.Field ? initial.WithTotals(limit) : limit,
                peak,
                branches.RemoveAll(branch => !FastFlow.IsOn(branch, limit, peak))
            )
            : null;

    /// <summary>A short step along the slower terms, or null if they all vanish there.</summary>
    private Point? Drift(Point point, double size)
    {
        var drift = new double[free.Length];
        foreach (var order in Enumerable.Range(1, field == graded.Field ? 4 : 2))
        {
            var term = graded.Variables.Budget.Try(Allowance.Remark, () => field[order]).Or([]);
            foreach (var (k, rate) in term.Index())
            {
                drift[k] += Math.Pow(Slowness, order) * point.Of(rate);
            }
        }

        // Only a variable that falls can leave its own scale.
        double Room(int k) =>
            point[free[k]] * drift[k] < 0 && point[free[k]] is var x && Math.Abs(x) > Vanished * size
                ? Math.Abs(x)
                : size;
        var time = Enumerable.Range(0, free.Length).Min(k => DriftShare * Room(k) / Math.Abs(drift[k]));
        double Moved(int variable, int k) =>
            point[variable] + (time * drift[k]) is var x && graded.Variables[variable].IsPositive ? Math.Max(0, x) : x;
        return double.IsFinite(time) ? point.With(free.Select((v, k) => (v, Moved(v, k)))) : null;
    }

    /// <summary>
    /// A species that is ever made is never exactly 0. Where a trace of it grows, the run goes with it.
    /// </summary>
    private RestPoint? Seeded(RestPoint rest, double size)
    {
        var (point, seed) = (rest.Limit, SeedShare * size);
        var traces = graded
            .Species.Zip(field.Species)
            .Where(one => graded.Variables[one.First].IsPositive && !initial.Absent.Contains(one.First))
            .Select(one => one.Second)
            .Where(value => !value.IsZero && Math.Abs(point.Of(value)) < seed)
            .ToList();
        if (traces.Count == 0)
        {
            return rest;
        }

        var next = Settle(traces.Aggregate(point, (at, species) => Raised(at, species, seed)));
        return next is null || traces.Exists(species => next.Limit.Of(species) > GrowthOfASeed * seed) ? next : rest;
    }

    /// <summary>
    /// The nearest point, with the same totals, at which a function of the coordinates has this value.
    /// </summary>
    private Point Raised(Point point, RationalFunction species, double value)
    {
        var slopes = free.Where(v => graded.Variables[v].Role != Role.Total)
            .Select(v => (Variable: v, Slope: point.Of(field.Space.Derivative(species, v))))
            .ToList();
        var step = (value - point.Of(species)) / slopes.Sum(one => one.Slope * one.Slope);
        return double.IsFinite(step)
            ? point.With(slopes.Select(one => (one.Variable, point[one.Variable] + (step * one.Slope))))
            : point;
    }
}
