using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>Writes a formula in the full model's names as it is at time 0, in parameters alone.</summary>
/// <param name="full">The model.</param>
/// <param name="given">What stands for some names, in place of their own values.</param>
internal sealed class ValuesAtStart(Network full, IEnumerable<KeyValuePair<string, Expr>> given)
{
    private readonly Dictionary<string, Expr> known = new(given);
    private readonly Dictionary<string, Expr> formulas = new(
        full.Species.Select(species => KeyValuePair.Create(species.Name, species.Initial ?? Expr.Zero))
            .Concat(full.Graded.Definitions.Select(one => KeyValuePair.Create(one.Name, one.Value)))
    );

    public Expr Of(Expr formula) =>
        formula.Replace(leaf =>
            leaf.Kind == ExprKind.Time ? Expr.Zero
            : known.TryGetValue(leaf.Name, out var value) ? value
            : formulas.TryGetValue(leaf.Name, out var meaning) ? known[leaf.Name] = Of(meaning)
            : null
        );
}
