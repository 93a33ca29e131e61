using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Stepwise;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Runs reduced models against the full one, and counts the work, so that a search ends alike on every machine.
/// </summary>
internal sealed class Trials(
    ErrorMeasure measure,
    MovingSubspace moving,
    Linearisation linear,
    SearchOptions options,
    FormulaTrials? formulas
)
{
    // The weights of a fit are many, and have many digits.
    private const long WorkOfALump = 15_000;

    private readonly Dictionary<(string, int), Candidate?> tried = [];
    private readonly Dictionary<(string, int), Candidate?> confirmed = [];
    private readonly Dictionary<string, Network> networks = [];
    private readonly long size =
        measure.Model.Names.Length + linear.Samples.Max(sample => sample.Jacobian.Values.Length);

    /// <summary>
    /// It holds only what is charged here, so that a search does not depend on what else a command does.
    /// </summary>
    public Budget Account { get; } = new();

    /// <summary>The splits whose runs met the tolerance until their reductions broke down.</summary>
    public List<FastChoice> BrokenDown { get; } = [];

    public int Count => tried.Count;

    public FormulaTrials? Formulas => formulas;

    /// <summary>The split, if a rough run meets the tolerance.</summary>
    public Candidate? Try(FastChoice fast, int order)
    {
        order = Math.Clamp(order, options.LowestOrder, options.HighestOrder);
        var key = (fast.ToString(), order);
        if (!tried.TryGetValue(key, out var candidate))
        {
            tried[key] = candidate = Run(fast, order, Rough(order), Allowance.RoughTrial, measure.Full);
        }

        return candidate;
    }

    /// <summary>The split with the error that <c>simulate --reduced</c> has, if that meets the tolerance.</summary>
    public Candidate? Confirm(Candidate rough)
    {
        var (key, exact) = (
            (rough.Fast.ToString(), rough.Order),
            new Tolerances() { MaxSteps = 1000 + (10 * measure.Steps) }
        );
        return formulas is not null ? Judged(rough, Rigour.Design)
            : confirmed.TryGetValue(key, out var known) ? known
            : confirmed[key] = Run(rough.Fast, rough.Order, exact, Allowance.ExactTrial, layer: null);
    }

    /// <summary>The split with the error of its formulas, if they meet the tolerance.</summary>
    public Candidate? Judged(Candidate split, Rigour rigour) =>
        formulas!.Passing(split.Network, split.Order, rigour, Account) is { Deviation: var (error, worst, _) } written
            ? split with
            {
                Error = error,
                WorstSpecies = worst!,
                Written = written,
            }
            : null;

    /// <summary>The network under a split. It is the same object each time, by which its formulas are known.</summary>
    public Network Under(FastChoice fast) =>
        networks.GetValueOrDefault(fast.ToString())
        ?? (networks[fast.ToString()] = fast.Apply(formulas?.Network ?? measure.Model.Network));

    /// <summary>The deviations of a rough run, however large. Null if it does not come to the end.</summary>
    public double[]? Errors(FastChoice fast, int order)
    {
        measure.Model.Budget.Check();
        var (tolerances, run) = (Rough(order), (ReducedRun?)null);
        double[]? Measure()
        {
            var (reduction, state) = (
                Reduction(fast.Apply(measure.Model.Network), order),
                measure.Full.At(linear.Start)
            );
            double[] sizes = [.. state.Select((_, i) => measure.Peak(i))];
            return ChangeOver.At(reduction, linear.Start, state, sizes) is { } start
                ? measure.Deviations(run = new(reduction, start, measure.Until, tolerances, measure.Full))
                : null;
        }

        var errors = Outcome.Of(Measure).Value;
        Charge(run, WorkOfAStep(order, tolerances));
        Account.Spend(WorkOfALump * fast.Species.Sum(species => species.Lumps.Length));
        return errors is not null && Array.TrueForAll(errors, double.IsFinite) ? errors : null;
    }

    private Tolerances Rough(int order)
    {
        var rough = new Tolerances(Math.Clamp(options.Tolerance / 1000, Tolerances.DefaultRelative, 1e-4))
        {
            Depth = 1e-3,
        };

        // A run that needs many more steps than the full model's is usually about to fail, and gets them only cheaply.
        return rough with
        {
            MaxSteps = Math.Clamp(
                Allowance.ExtraSteps.Units / WorkOfAStep(order, rough),
                100 + (3 * measure.Steps / 2),
                300 + (6 * measure.Steps)
            ),
        };
    }

    // No split changes the full model's numbers, so its code serves them all.
    private PointwiseReduction Reduction(Network network, int order)
    {
        var model = new NumericModel(network, measure.Model.Budget) { Compiled = measure.Model.Compiled };
        return new(FastSlowField.Of(model).RequireSlowPart(), order);
    }

    // With no layer at hand, the run goes through its own, as in simulate.
    private Candidate? Run(FastChoice fast, int order, Tolerances tolerances, Allowance allowance, IRun? layer)
    {
        measure.Model.Budget.Check();
        measure.Model.Budget.Report($"trying split {Figures.Count(Count + 1)}");
        var (network, workOfAStep) = (Under(fast), WorkOfAStep(order, tolerances));
        ReducedRun? run = null;
        Candidate? Measure()
        {
            var reduction = Reduction(options.Coverage.Varies ? fast.Apply(measure.Model.Network) : network, order);
            tolerances = tolerances with { MaxSteps = Math.Min(tolerances.MaxSteps, allowance.Units / workOfAStep) };
            run = new(
                reduction,
                measure.Until,
                tolerances,
                linear.Start,
                layer ?? new Trajectory(reduction.Model, measure.Until, new())
            );
            ImmutableArray<string> eliminated =
            [
                .. run.System.FastSpecies.Where(moving.Species.Contains).Select(i => measure.Names[i]),
            ];
            if (eliminated.Length == 0 || eliminated.Length >= moving.Dimension)
            {
                return null;
            }

            // The run may have solved for other members of the same totals.
            eliminated =
                fast.Species.Length == eliminated.Length
                    ? [.. fast.Species.Select(species => species.Name)]
                    : eliminated;
            if (formulas is not null)
            {
                return Judged(new(fast, network, order, eliminated, double.NaN, ""), Rigour.Hardest);
            }

            var (error, worst, _) = measure.Error(run, options.Tolerance);

            // The full model must not hide a slow approach after an event, any more than at the start.
            var isPrompt = run.Layers.Longest <= 1.001 * ChangeOver.LatestShare * measure.Until;
            return error <= options.Tolerance && isPrompt ? new(fast, network, order, eliminated, error, worst!) : null;
        }

        var outcome = Outcome.Of(Measure);
        var candidate = outcome.Value;
        BrokenDown.AddRange(run?.Breakdown is null ? [] : [fast]);
        Charge(run, workOfAStep);
        return candidate;
    }

    // A run that finds no manifold has first followed the fast flow in search of one.
    private void Charge(ReducedRun? run, long workOfAStep)
    {
        var steps = (run?.Attempts ?? 0) * (workOfAStep + WorkOfDenseAlgebra(run?.System));
        Account.Spend(((run is null ? 16_700 : 6_700) * size) + steps);
    }

    private static long WorkOfDenseAlgebra(ReducedSystem? system) =>
        system is { HasCostlyJacobian: true, Names.Count: var count }
            ? (long)count * count * (100 + (count / 4)) / 3
            : 0;

    // Fitted to the timings of published models. A tighter tolerance has the solver take more stages.
    private long WorkOfAStep(int order, Tolerances tolerances) =>
        (size + 10) * Math.Max(4, order * (order + 1)) * (tolerances.Relative < 3e-5 ? 83 : 50);
}
