using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// The map from a state of the full model to the base point of its fast fibre: the reduced model's variables and
/// totals, by name, on the solution that the full one approaches.
/// </summary>
/// <param name="Leading">
/// At leading order, in the full model's names. The fast flow keeps the slow sums, so they give the variables.
/// </param>
internal sealed record FibreMap(ImmutableDictionary<string, Expr> Leading)
{
    /// <summary>
    /// The first correction, if it was worked out: what the slow terms add to a variable while the state is off the
    /// manifold. It also uses the variables and the totals, meaning their <see cref="Leading"/> values.
    /// </summary>
    public ImmutableDictionary<string, Expr>? Drift { get; init; }

    /// <summary>Further names that the formulas use. They are no part of the reduced model.</summary>
    public ImmutableArray<Definition> Parts { get; init; } = [];

    /// <summary>The base point of a state.</summary>
    /// <param name="state">Made with the <see cref="Parts"/>.</param>
    /// <param name="known">A shorter formula for a leading value at that state, or null.</param>
    public Dictionary<string, Expr> At(ChangedState state, Func<string, Expr?>? known = null)
    {
        var leading = Leading
            .OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .ToDictionary(pair => pair.Key, pair => known?.Invoke(pair.Key) ?? state.Of(pair.Value));
        var there = state.With(leading);
        return leading.ToDictionary(
            pair => pair.Key,
            pair => Drift?.GetValueOrDefault(pair.Key) is { } drift ? pair.Value + there.Of(drift) : pair.Value
        );
    }
}

/// <summary>Writes formulas as they are once some names have other values, in the names as they were before.</summary>
/// <param name="full">The model, whose definitions keep their names where they do not change.</param>
/// <param name="parts">Definitions that never do.</param>
/// <param name="changes">The other values.</param>
/// <param name="shorten">What stands for a definition's new value: itself, or a name for it.</param>
internal sealed class ChangedState(
    Network full,
    ImmutableArray<Definition> parts,
    IReadOnlyDictionary<string, Expr> changes,
    Func<Expr, Expr> shorten
)
{
    private readonly Dictionary<string, Expr> values = new(changes);

    public Expr Of(Expr formula)
    {
        Definition[] all = [.. full.Graded.Definitions, .. parts];
        foreach (var one in DependencyOrder.Sorted(all, one => one.Name, one => one.Value, [formula]))
        {
            if (!values.ContainsKey(one.Name))
            {
                var value = one.Value.Substitute(values);
                values[one.Name] =
                    value.Equals(one.Value) && !parts.Contains(one) ? Expr.Symbol(one.Name) : shorten(value);
            }
        }

        return formula.Substitute(values);
    }

    /// <summary>The same with values for further names.</summary>
    public ChangedState With(IReadOnlyDictionary<string, Expr> further) =>
        new(full, parts, further.UnionBy(values, pair => pair.Key).ToDictionary(), shorten);
}
