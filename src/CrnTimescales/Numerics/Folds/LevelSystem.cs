using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Numerics.Folds;

/// <summary>
/// The model whose first critical manifold is a given level of the chain: the full one, or the flow on the level above.
/// So the pointwise expansion reaches every branch of a lower level too.
/// </summary>
internal sealed class LevelSystem
{
    private readonly FormulaReduction? above;

    /// <summary>For level 1.</summary>
    public LevelSystem(PointwiseReduction reduction) => Reduction = reduction;

    private LevelSystem(FormulaReduction above, NumericModel flow) =>
        (this.above, Reduction) = (above, new(FastSlowField.Of(flow), 1));

    public PointwiseReduction Reduction { get; }

    /// <summary>
    /// Null for a lower level whose flow does not follow at the next order, or if the level above has no short explicit
    /// chart in variables of order 1. No level means the first.
    /// </summary>
    public static LevelSystem? Of(NumericModel model, Level? level)
    {
        if (level?.Above is not { } upper)
        {
            return new(new(FastSlowField.Of(model).RequireSlowPart(), 1));
        }

        LevelSystem Make()
        {
            var formulas = ExactModel.Of(upper, 2);
            var (above, initial) = (new FormulaReduction(formulas, model), model.Initial.ToArray());
            var start = above.PointOf(0, initial, Array.ConvertAll(initial, Math.Abs));
            var totals = formulas.Totals.ToDictionary(total => total.Key, total => Number(model.ValueOf(total.Value)));
            return new(above, new(formulas.StartingAt(start.Select(Number)).Network.WithValues(totals), model.Budget));
        }

        var variables = upper.Space.Variables;
        return
            level.Order == upper.Order + 1
            && upper.Space.Constraints.IsEmpty
            && upper.Space.Free.All(v => variables[v].Scale == 0)
            ? variables.Budget.Try(Allowance.MeasuredFormulas, Make, also: StopKind.BadInput).Value
            : null;
    }

    /// <summary>Its own state, for one of the full model with these sizes.</summary>
    public double[] FromSpecies(double time, double[] state, double[] sizes) =>
        above?.PointOf(time, state, sizes) ?? state;

    public double[] ToSpecies(double[] state) => above?.Species(0, state) ?? state;

    private static Expr Number(double value) =>
        double.IsFinite(value) ? Rational.FromDouble(value) : throw new NoReductionException("the flow has no start");
}
