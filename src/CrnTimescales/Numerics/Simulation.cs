using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Implied;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics;

internal sealed record SimulationOptions(double Until)
{
    public const int DefaultSteps = 100;

    public int Steps { get; init; } = DefaultSteps;

    public bool IsLogarithmic { get; init; }

    /// <summary>
    /// Species, parameters, definitions, conserved totals or reactions' labels. None means every species.
    /// </summary>
    public ImmutableArray<string> Columns { get; init; } = [];

    public Tolerances Tolerances { get; init; } = new();

    /// <summary>Null runs the full model.</summary>
    public ReducedOptions? Reduced { get; init; }
}

/// <summary>
/// A table of a model's course in time. Its rows are worked out as they are read, so those before a failure are kept.
/// </summary>
internal sealed class Simulation
{
    // Of a logarithmic table.
    private const int FewestDecades = 3;
    private const int MostDecades = 30;

    private readonly NumericModel model;
    private readonly SimulationOptions options;
    private readonly Tape columns;
    private readonly IRun run;

    public Simulation(Network network, SimulationOptions options, Budget budget)
    {
        Check(options);
        this.options = options;
        Columns = !options.Columns.IsEmpty
            ? options.Columns
            :
            [
                .. network.Species.Select(species => species.Name),
                .. network
                    .Graded.Definitions.Where(definition => definition.IsSpecies)
                    .Select(definition => definition.Name),
                .. network.Rules.Select(rule => rule.Unknown),
            ];
        var known = network.Names().ToHashSet();
        Expr[] wanted = [.. Columns.Select(name => known.Contains(name) ? Expr.Symbol(name) : Derived(network, name))];
        (model, wanted) =
            !network.IsImplicit ? (new NumericModel(network, budget), wanted)
            : network.Graded.IsSingularLimit ? (new NumericModel(ExplicitForm.Of(network).Network, budget), wanted)
            : ImpliedVariables.Prepare(network, wanted, budget);
        columns = model.Compile(wanted);

        // Infinitely fast reactions leave nothing more to reduce on level 1.
        run =
            options.Reduced is { } reduced && !(network.Graded.IsSingularLimit && reduced.Level == 1)
                ? ReducedRunOf(new(network, reduced, budget), reduced)
            : network.Graded.IsSingularLimit ? new SingularLimitRun(model, options.Until, options.Tolerances)
            : new Trajectory(model, options.Until, options.Tolerances) { MostBytes = 0 };
    }

    public ImmutableArray<string> Columns { get; }

    /// <summary>The first stretch of a reduced run.</summary>
    public ReducedRun? Reduced => (run as HybridRun)?.First ?? run as ReducedRun;

    /// <summary>Of a reduced run, as far as its rows have been read.</summary>
    public HandOvers? HandOvers =>
        (run as HybridRun)?.HandOvers
        ?? (Reduced is { } whole ? new(whole.Start.Time, options.Until, []) { Layers = whole.Layers } : null);

    /// <summary>Reasons to distrust a reduced run so far, as clauses.</summary>
    public IEnumerable<string> Warnings => (run as HybridRun)?.Warnings ?? Reduced?.Warnings ?? [];

    public Trajectory? Full => run as Trajectory;

    /// <summary>The executions of events, as far as the run has gone.</summary>
    public IReadOnlyList<FiredEvent> Fired => run.Fired;

    /// <summary>The rows, which can be read once.</summary>
    public IEnumerable<(double Time, double[] Values)> Rows()
    {
        var (until, steps, registers) = (options.Until, options.Steps, columns.NewRegisters());
        foreach (
            var time in options.IsLogarithmic
                ? SampleTimes.Logarithmic(FirstTime(until), until, steps)
                : SampleTimes.Even(until, steps)
        )
        {
            model.Budget.Check();
            var values = new double[Columns.Length];

            // A row whose time is printed as an event's shows the state after it.
            var state = run.At(model.Network.Events.IsEmpty ? time : Instants.Rounded(time));
            columns.Evaluate(time, state, values, registers);
            yield return (time, values);
        }
    }

    private IRun ReducedRunOf(Reducer reducer, ReducedOptions reduced) =>
        reduced.HandsOver && !model.Network.Graded.IsSingularLimit
            ? new HybridRun(reducer, model, reduced.Order, options.Until, options.Tolerances, reduced.ChangeOver)
            : reducer.Run(model, reduced.Order, options.Until, options.Tolerances, reduced.ChangeOver);

    /// <summary>
    /// A power of ten well below the shortest timescale. The run itself reports what stops a rough one.
    /// </summary>
    private double FirstTime(double until)
    {
        var rough = new Trajectory(model, until, new(1e-3) { Depth = 1e-6, MaxSteps = 2000 }) { MostBytes = 0 };
        var times = SampleTimes.Logarithmic(until * 1e-12, until, 25).TakeWhile(time => rough.Reaches(time));
        var (rate, top) = (
            times.Max(time => rough.JacobianAt(time).LargestOnDiagonal()),
            Math.Floor(Math.Log10(until))
        );
        return Math.Pow(10, Math.Clamp(Math.Floor(Math.Log10(0.1 / rate)), top - MostDecades, top - FewestDecades));
    }

    private static void Check(SimulationOptions options)
    {
        if (options.Until is < 1e-100 or > 1e100)
        {
            throw new InputException(
                "the end of the run must lie between 1e-100 and 1e100",
                "Choose another unit of time."
            );
        }

        if (options.Tolerances.Relative is < Tolerances.Tightest or > Tolerances.Loosest)
        {
            throw new InputException(
                $"the relative tolerance must lie between {Figures.Short(Tolerances.Tightest)} and "
                    + $"{Figures.Short(Tolerances.Loosest)}"
            );
        }

        if (options.Reduced?.ChangeOver >= options.Until)
        {
            throw new InputException("the change-over must come before the end of the run");
        }
    }

    private static Expr Derived(Network network, string name)
    {
        static Expr Rate(Step step) => Expr.Power(Expr.Eps, step.Order) * step.Rate;
        return network.KineticLaws.FirstOrDefault(law => law.Name == name)?.Value
            ?? network.ConservationLaws().FirstOrDefault(law => law.Name == name)?.Expression
            ?? (
                network.Graded.Reactions.FirstOrDefault(reaction => reaction.Label == name) is { } named
                    ? Expr.Sum(named.Steps.Select((step, back) => (1 - (2 * back)) * Rate(step)))
                : network.Graded.Steps.FirstOrDefault(step => step.Label == name) is { } direction ? Rate(direction)
                : name == "eps" ? Expr.Eps
                : name == "time" ? Expr.Time
                : throw new InputException(
                    $"there is no column '{name}'",
                    Spelling.Suggest(name, network.Names(), "'crn check' lists the model's names")
                )
            );
    }
}
