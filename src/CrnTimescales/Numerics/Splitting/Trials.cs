using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Stepwise;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>Runs reduced models against the full one, and counts the work, so that a search ends alike on every machine.</summary>
internal sealed class Trials(ErrorMeasure course, MovingSubspace motion, Linearisation linear, SearchOptions options, FormulaTrials? formulas)
{
    // A run that needs many more steps than the full model's is usually about to fail. It gets them only while they cost less than this.
    private const long WorkOfPatience = 200_000_000;

    // No run may cost more than this.
    private const long WorkOfARoughRun = 2_000_000_000;
    private const long WorkOfAnExactRun = 6_000_000_000;

    private readonly Dictionary<(string, int), Candidate?> tried = [];
    private readonly long size = course.Model.Names.Length + linear.Samples.Max(sample => sample.Jacobian.Values.Length);

    /// <summary>In units of about a nanosecond.</summary>
    public long Work { get; private set; }

    public int Count => tried.Count;

    public FormulaTrials? Formulas => formulas;

    /// <summary>The split, if a rough run meets the tolerance.</summary>
    public Candidate? Try(FastPart fast, int order)
    {
        order = Math.Clamp(order, options.LowestOrder, options.HighestOrder);
        var key = (fast.ToString(), order);
        if (!tried.TryGetValue(key, out var candidate))
        {
            var rough = new Tolerances(Math.Clamp(options.Tolerance / 1000, Tolerances.DefaultRelative, 1e-4)) { Depth = 1e-3 };
            var steps = Math.Clamp(WorkOfPatience / WorkOfAStep(order, rough), 100 + (3 * course.Steps / 2), 300 + (6 * course.Steps));
            tried[key] = candidate = Run(fast, order, rough with { MaxSteps = steps }, WorkOfARoughRun, course.Full);
        }

        return candidate;
    }

    /// <summary>The split with the error that <c>simulate --reduced</c> has, if that meets the tolerance.</summary>
    public Candidate? Confirm(Candidate rough) =>
        formulas is not null
            ? rough
            : Run(rough.Fast, rough.Order, new() { MaxSteps = 1000 + (10 * course.Steps) }, WorkOfAnExactRun, layer: null);

    // With no layer at hand, the regraded network runs through its own, as in simulate. Its other rounding can take a root of a negative number.
    private Candidate? Run(FastPart fast, int order, Tolerances tolerances, long allowance, IRun? layer)
    {
        course.Model.Budget.Check();
        course.Model.Budget.Report($"trying split {Figures.Count(Count + 1)}");
        var (network, workOfAStep) = (fast.Apply(course.Model.Network), WorkOfAStep(order, tolerances));
        ReducedRun? run = null;
        try
        {
            var reduction = new PointwiseReduction(FastSlowField.Of(new(network, course.Model.Budget)).RequireSlowPart(), order);
            tolerances = tolerances with { MaxSteps = Math.Min(tolerances.MaxSteps, allowance / workOfAStep) };
            run = new(reduction, course.Until, tolerances, course.Start, layer ?? new Trajectory(reduction.Model, course.Until, new()));
            ImmutableArray<string> eliminated = [.. run.System.FastSpecies.Where(motion.Species.Contains).Select(i => course.Names[i])];
            if (eliminated.Length == 0 || eliminated.Length >= motion.Dimension)
            {
                return null;
            }

            // The run may have solved for other members of the same totals.
            eliminated = fast.Species.Length == eliminated.Length ? [.. fast.Species.Select(species => species.Name)] : eliminated;
            Work += formulas is null ? 0 : SplitFinder.SpeciesWork / formulas.Measurements;
            var (error, worst, _) = formulas?.Error(network, order) ?? course.Error(run, options.Tolerance);
            return error <= options.Tolerance ? new(fast, network, order, eliminated, error, worst!) : null;
        }
        catch (Exception failure) when (failure is NoReductionException or LimitException)
        {
            return null;
        }
        finally
        {
            // A run that finds no manifold has first followed the fast flow in search of one.
            Work += (run is null ? 50_000 : 20_000) * size + ((run?.Attempts ?? 0) * (workOfAStep + WorkOfDenseAlgebra(run?.System)));
        }
    }

    private static long WorkOfDenseAlgebra(ReducedSystem? system) =>
        system is { HasCostlyJacobian: true, Names.Count: var count } ? (long)count * count * (100 + (count / 4)) : 0;

    // Fitted to the timings of published models. A tighter tolerance has the solver take more stages.
    private long WorkOfAStep(int order, Tolerances tolerances) => (size + 10) * Math.Max(4, order * (order + 1)) * (tolerances.Relative < 3e-5 ? 250 : 150);
}
