using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// A reduced model, compiled at a full model's values and eps. A point is its variables, and then guesses for its
/// unknowns.
/// </summary>
internal sealed class FormulaReduction : IReduction
{
    private const int MostFitIterations = 200;

    private readonly FormulaCode code;
    private readonly double[] arguments;
    private readonly Tape coordinates;
    private NumericModel? events;

    /// <param name="formulas">The reduced model.</param>
    /// <param name="model">The full one.</param>
    /// <param name="shared">The same formulas, if they are compiled for ranges that hold this model's values.</param>
    public FormulaReduction(ReducedModel formulas, NumericModel model, FormulaCode? shared = null)
    {
        (Formulas, Model, code) = (formulas, model, shared ?? new(formulas, model, []));
        Variables = [.. formulas.Network.Species.Select(species => species.Name)];
        var inFullNames = formulas.Coordinates.Concat(formulas.Unknowns.Select(unknown => unknown.Species));
        coordinates = model.Compile([.. inFullNames.Select(formula => formula ?? Expr.One)]);
        arguments = code.ArgumentsAt(model);
        Embedding = code.Embedding.At(arguments);
    }

    public ReducedModel Formulas { get; }

    public NumericModel Model { get; }

    public ImmutableArray<string> Variables { get; }

    /// <summary>The full model's species, from the variables and the unknowns.</summary>
    public Tape Embedding { get; }

    /// <summary>The full model's own equations.</summary>
    public TapeSystem Full => field ??= Model.NewSystem();

    public int Order => Formulas.Truncation.Order;

    public int Level => Formulas.Level;

    public bool HasFormulas => true;

    public double FastestRate(double time, double[] state) => Full.Jacobian(time, state).LargestOnDiagonal();

    public ReducedState? Enter(double time, double[] state, double[] sizes)
    {
        var point = PointOf(time, state, sizes);
        var (system, variables) = (SystemNear(point), point[..Variables.Length]);
        system.HoldSwitches(time, variables);
        system.Accept(time, variables);
        return system.Evaluate(time, variables, new double[variables.Length]) ? new(system, variables) : null;
    }

    /// <summary>The point that stands for a state of the full model, whose species have these sizes.</summary>
    public double[] PointOf(double time, double[] state, double[] sizes)
    {
        var point = coordinates.Evaluate(time, state);
        if (!Formulas.AreCoordinatesApproximate)
        {
            return point;
        }

        // After the initial layer the state is as near the manifold as the series is, so any way onto it will do.
        var least = (1e-9 * Vectors.Largest(sizes)) + double.Epsilon;
        double[] Misfit(double[] trial) =>
            [.. Species(time, trial).Select((value, i) => (value - state[i]) / Math.Max(sizes[i], least))];
        point = Array.ConvertAll(point, value => double.IsFinite(value) ? value : 1);
        double[] steps = [.. point.Take(Formulas.Equations).Select(value => value == 0 ? 1e-3 : Math.Abs(value))];
        return LeastSquares.Fit(point, steps, MostFitIterations, step: 1e-7, Misfit);
    }

    /// <summary>What the variables and the unknowns stand for, at a state of the full model.</summary>
    public double[] Coordinates(double time, double[] state) => coordinates.Evaluate(time, state);

    /// <summary>The point from which the same model starts, at these values, once its start is a formula.</summary>
    public double[] StartOf(ReducedModel started)
    {
        var values = new ParameterValues(started, Model);
        return
        [
            .. started.Network.Species.Select(one => values.Of(one.Initial!)),
            .. started.Unknowns.Select(one => one.Guess),
        ];
    }

    /// <summary>The events that the model carries, for one run. Null if it has none.</summary>
    public EventRun? NewEvents() => Formulas.Network.Events.IsEmpty ? null : (events ??= WithEvents()).NewEvents();

    /// <summary>The point with its unknowns solved for.</summary>
    public double[] Solved(double time, double[] point) =>
        SolverNear(point, code.Constraints)?.Complete(time, point.AsSpan(0, Variables.Length)) ?? point;

    /// <summary>The full model's species at a point. They are not numbers where there is no manifold.</summary>
    public double[] Species(double time, double[] point) => Embedding.Evaluate(time, Solved(time, point));

    /// <summary>The system for one run, on the branch that is nearest to the point's guesses.</summary>
    public FormulaSystem SystemNear(double[] point) =>
        new(this, SystemOf(code.Flow), SolverNear(point, code.Constraints));

    /// <summary>The same in the time that has passed backwards from the origin. Only its flow has a meaning.</summary>
    public FormulaSystem ReversedNear(double[] point, double origin) =>
        new(
            this,
            SystemOf(code.Compile([.. code.Rates.Select(rate => -rate)], origin)),
            SolverNear(point, Formulas.Implicit is { } part ? code.Compile(part.Residuals, origin) : null)
        );

    /// <summary>A model that is never run: its state is a point, and its constants are the full model's.</summary>
    private NumericModel WithEvents()
    {
        var own = Model.Network.Names().ToHashSet();
        Expr? Value(Parameter one) =>
            Formulas.Totals.GetValueOrDefault(one.Name, Expr.Symbol(one.Name)) is var formula
            && formula.Symbols().All(name => own.Contains(name) && Model.HasValue(name))
            && Model.ValueOf(formula) is var value
            && double.IsFinite(value)
                ? Rational.FromDouble(value)
                : one.Value;
        var network = Formulas.Network with
        {
            Species = [.. code.Inputs.Select(name => new Species(name) { Equation = Expr.Zero })],
            Parameters = [.. Formulas.Network.Parameters.Select(one => one with { Value = Value(one) })],
            Reactions = [],
            Eps = Model.Network.Eps,
        };
        return new(network, Model.Budget);
    }

    private ConstraintSolver? SolverNear(double[] point, TapeSystem.Code? constraints) =>
        constraints is null
            ? null
            : new(SystemOf(constraints), point[Variables.Length..], Formulas.Implicit!.IsFastFlow);

    private TapeSystem SystemOf(TapeSystem.Code compiled) => new(code.Inputs, null, compiled, arguments);
}
