using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Export.Code;

/// <summary>
/// S/(Km + S) is the same on both sides of its pole, so a solver steps across unawares when Km is small. Reading a
/// negative S as 0 leaves it a corner to see. That changes nothing for a variable that the model keeps from going
/// negative.
/// </summary>
internal static class SaturatingVariables
{
    /// <summary>
    /// The variables, and the species that a total gives, that stand in a denominator and cannot be negative.
    /// </summary>
    public static HashSet<string> Of(ProgramModel model, IEnumerable<Expr> rates)
    {
        var (full, reduced) = (model.Full, model.Network);
        var definitions = reduced.Definitions.ToDictionary(one => one.Name, one => one.Value);
        var below = rates
            .Nodes()
            .Where(node => node is { Kind: ExprKind.Power, Arguments: [_, { Coefficient.Sign: < 0 }] });
        var inDenominators = DependencyOrder.Reached(below, definitions.GetValueOrDefault).ToHashSet();
        var candidates = reduced
            .Species.Zip(model.Coordinates)
            .Where(pair => pair.First.Initial is not { Coefficient.Sign: < 0 })
            .Select(pair => (pair.First.Name, Meaning: pair.Second))
            .Concat(
                reduced.Definitions.Where(IsFromATotal).Select(one => (one.Name, Meaning: (Expr?)Expr.Symbol(one.Name)))
            )
            .Where(pair => inDenominators.Contains(pair.Name))
            .ToList();

        // The denominators of a gas are sums over all of it, far from 0.
        if (candidates.Count == 0 || model.StartsNegative || full.Gas is not null)
        {
            return [];
        }

        var expanded = full.ExpandedDefinitions();
        var sides = full.Species.Select(species => species.Name).Zip(full.RightHandSides()).ToDictionary();
        var values = full
            .Parameters.Select(one => (one.Name, one.Value))
            .Concat(full.Species.Select(one => (one.Name, Value: one.Equation is null ? one.Initial : -1)));
        var signed = values
            .Where(one => one.Value is { } value && !IsNeverNegative(value, []))
            .Select(one => one.Name)
            .Concat(full.Rules.Select(rule => rule.Unknown))
            .ToHashSet();

        bool StaysNonNegative(string name) =>
            sides.TryGetValue(name, out var side) && IsNeverNegative(AtZero(side.Substitute(expanded), name), signed);
        return
        [
            .. candidates
                .Where(pair =>
                    pair.Meaning is { } sum && IsNeverNegative(sum, signed) && sum.Symbols().All(StaysNonNegative)
                )
                .Select(pair => pair.Name),
        ];
    }

    private static bool IsFromATotal(Definition definition) =>
        definition is { IsSpecies: true, Value: { Kind: ExprKind.Sum } sum }
        && sum.Terms.All(term => (term / term.Coefficient).Kind == ExprKind.Symbol);

    private static Expr AtZero(Expr formula, string name) =>
        formula.Fold<Expr>(
            (node, operands) =>
                node.Name == name
                || (node.Kind == ExprKind.Power && operands[0].IsZero && operands[1].Coefficient.Sign > 0)
                    ? Expr.Zero
                    : node.With(operands)
        );

    private static bool IsNeverNegative(Expr formula, HashSet<string> signed) =>
        formula.IsNeverNegative(name => !signed.Contains(name));
}
