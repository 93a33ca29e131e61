using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Starts;

/// <summary>Runs a reduced model from its own formulas, as they will be written. A point is its variables, and then guesses for its unknowns.</summary>
internal sealed class ModelRunner
{
    private readonly ReducedModel model;
    private readonly ReferenceRun reference;
    private readonly NumericModel numbers;
    private readonly ImmutableArray<Expr> sides;
    private readonly Tape species;
    private readonly Tolerances tolerances;
    private readonly OdeSystem forward;
    private readonly long workOfAStep;

    public ModelRunner(ReducedModel model, ReferenceRun reference)
    {
        var (full, own) = (reference.Model, model.Network);
        (this.model, this.reference, sides) = (model, reference, own.RightHandSides());

        // Made-up values reach the model here, and only here.
        var laws = full.Network.ConservationLaws().ToDictionary(law => law.Name, law => law.Expression);
        Expr Value(Parameter parameter) =>
            Foundation.Rational.FromDouble(full.ValueOf(laws.GetValueOrDefault(parameter.Name) ?? Expr.Symbol(parameter.Name)));
        numbers = new(
            own with
            {
                Species = [.. own.Species, .. model.Unknowns.Select(unknown => new Species(unknown.Name))],
                Parameters = reference.IsMadeUp
                    ? [.. own.Parameters.Select(parameter => parameter with { Value = Value(parameter) })]
                    : own.Parameters,
                Eps = full.Network.Eps,
            },
            full.Budget
        );
        species = numbers.Compile([.. full.Names.Select(Expr.Symbol)]);
        tolerances = new(1e-8) { Depth = 1e-4, MaxSteps = 2000 + (20 * reference.Course.Steps) };
        forward = SystemOf(numbers, sides, model.Implicit?.Residuals);
        workOfAStep = model.Size * (model.Implicit is null ? 1 : NewtonSystem.UsualCost);
    }

    public int Size => sides.Length;

    /// <summary>The run from a point, which gives the full model's species. Reading it may throw a <see cref="Foundation.LimitException"/>.</summary>
    public IRun From(double start, double[] point) => new Run(this, start, point);

    /// <summary>The point at time 0 of the solution that passes through this one.</summary>
    public double[] Back(double time, double[] point)
    {
        Expr Mirrored(Expr formula) => formula.Replace(leaf => leaf.Kind == ExprKind.Time ? Foundation.Rational.FromDouble(time) - leaf : null);
        var network = numbers.Network;
        var mirror = new NumericModel(
            network with
            {
                Definitions = [.. network.Definitions.Select(one => one with { Value = Mirrored(one.Value) })],
            },
            numbers.Budget
        );
        var system = SystemOf(mirror, [.. sides.Select(side => -Mirrored(side))], model.Implicit?.Residuals.Select(Mirrored).ToImmutableArray());
        (system as NewtonSystem)?.StartFrom(point);
        return Advance(system, new(system, 0, point[..Size], time, tolerances with { MaxSteps = 1000 }, numbers.Budget), time);
    }

    /// <summary>The point with its unknowns solved for.</summary>
    public double[] Settled(double time, double[] point)
    {
        (forward as NewtonSystem)?.StartFrom(point);
        return Completed(forward, time, point[..Size]);
    }

    /// <summary>The full model's species at a point.</summary>
    public double[] Species(double time, double[] point) => species.Evaluate(time, Settled(time, point));

    /// <summary>The point that stands for a state of the full model.</summary>
    public double[] PointOf(double time, double[] state)
    {
        var full = reference.Model;
        var formulas = model.Coordinates.Concat(model.Unknowns.Select(unknown => unknown.Species)).Select(formula => formula ?? Expr.One);
        var point = full.Compile([.. formulas]).Evaluate(time, state);
        double[] sizes = [.. point[..Size].Select(value => value == 0 ? 1e-3 : Math.Abs(value))];
        return model.AreCoordinatesRough
            ? LeastSquares.Fit(point, sizes, iterations: 40, step: 1e-7, trial => reference.Misfit(Species(time, trial), state))
            : point;
    }

    private static double[] Completed(OdeSystem system, double time, double[] state) =>
        system is NewtonSystem newton ? newton.Complete(time, state) : state;

    private double[] Advance(OdeSystem system, Integrator integrator, double time)
    {
        var before = integrator.Attempts;
        try
        {
            return Completed(system, time, integrator.At(time));
        }
        finally
        {
            reference.Work += (integrator.Attempts - before) * workOfAStep;
        }
    }

    private OdeSystem SystemOf(NumericModel values, ImmutableArray<Expr> rates, ImmutableArray<Expr>? residuals)
    {
        ImmutableArray<Expr> all = [.. rates, .. residuals ?? []];
        var system = new TapeSystem(values.Names, null, (builder, ramps) => [.. all.Select(values.Compiler(builder, all, ramps: ramps).Compile)]);
        return model.Implicit is null ? system : new NewtonSystem(system, rates.Length, model.Implicit.IsFastFlow);
    }

    private sealed class Run : IRun
    {
        private readonly ModelRunner runner;
        private readonly Integrator integrator;

        public Run(ModelRunner runner, double start, double[] point)
        {
            (runner.forward as NewtonSystem)?.StartFrom(point);
            (this.runner, integrator) = (
                runner,
                new(runner.forward, start, point[..runner.Size], runner.reference.Course.Until, runner.tolerances, runner.numbers.Budget)
            );
        }

        public double[] At(double time) => runner.species.Evaluate(time, runner.Advance(runner.forward, integrator, time));
    }
}
