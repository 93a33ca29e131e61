using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>A start in numbers, which follows no parameter. So neither do the totals.</summary>
internal static class FixedStart
{
    /// <summary>The model from this point. The constants that acted only on the start become definitions.</summary>
    public static ReducedModel FixedAt(this ReducedModel model, double[] point, NumericModel values)
    {
        Expr Number(Expr formula) => Rational.Parse(Figures.Write(values.ValueOf(formula), 15));
        var (network, size) = (model.Network, model.Network.Species.Length);
        network = network with
        {
            Parameters =
            [
                .. network.Parameters.Select(one =>
                    model.Totals.TryGetValue(one.Name, out var total) ? one with { Value = Number(total) } : one
                ),
            ],
            Species =
            [
                .. network.Species.Select(
                    (one, k) =>
                        one with
                        {
                            Initial =
                                k < model.Equations ? Rational.FromDouble(point[k]) : Number(model.Coordinates[k]!),
                        }
                ),
            ],
        };
        model = (model with { Network = network }).Guessing(point[size..]);

        // SBML needs a species or a compartment as it is.
        var formulas = network.Parameters.ToDictionary(one => one.Name, one => one.Value);
        var acting = DependencyOrder
            .Reached((model.WithRules with { Parameters = [] }).AllExpressions(), formulas.GetValueOrDefault)
            .Concat(network.Parameters.Where(one => one.IsFixedSpecies).Select(one => one.Name))
            .Concat(model.Source.Descriptions.Source?.Homes.Values.Select(home => home.Compartment) ?? []);
        ImmutableArray<string> idle = [.. model.ConstantsOfStart().Except(acting)];
        return model.Defining(idle) with { Fixed = idle };
    }

    /// <summary>The parameters on which the full model's initial values rest.</summary>
    public static IEnumerable<string> ConstantsOfStart(this ReducedModel model)
    {
        var (full, atStart) = (model.Source, new ValuesAtStart(model.Source, []));
        var formulas = full.Parameters.ToDictionary(
            one => one.Name,
            one => one.Value is { } value ? atStart.Of(value) : null
        );
        return DependencyOrder
            .Reached(full.Species.Select(one => atStart.Of(Expr.Symbol(one.Name))), formulas.GetValueOrDefault)
            .Intersect(model.Network.Parameters.Select(one => one.Name));
    }
}
