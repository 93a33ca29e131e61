using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>The numbers that a reduced model's parameters stand for, at a full model's values.</summary>
internal sealed class ParameterValues
{
    private readonly NumericModel full;
    private readonly Dictionary<string, double> known = [];
    private readonly Dictionary<string, Expr?> formulas;

    /// <param name="model">One whose start is a formula.</param>
    /// <param name="full">It may have other values than the model was made from.</param>
    /// <param name="factor">Of every initial value.</param>
    public ParameterValues(ReducedModel model, NumericModel full, double factor = 1)
    {
        this.full = full;
        formulas = model
            .Network.Parameters.ExceptBy(model.Source.Parameters.Select(one => one.Name), one => one.Name)
            .ToDictionary(one => one.Name, one => one.Value);
        foreach (var (species, parameter) in model.InitialNames)
        {
            known[parameter] = factor * full.ValueOf(Expr.Symbol(species));
        }
    }

    public double Of(Expr formula)
    {
        Expr? Open(string name) => known.ContainsKey(name) ? null : formulas.GetValueOrDefault(name);
        double Leaf(Expr leaf) => known.TryGetValue(leaf.Name, out var value) ? value : full.ValueOf(leaf);
        foreach (var name in DependencyOrder.Of(formula.Symbols(), Open))
        {
            known[name] = ExprCompiler.Evaluate(formulas[name]!, Leaf);
        }

        return ExprCompiler.Evaluate(formula, Leaf);
    }
}
