using CrnTimescales.Expressions;

namespace CrnTimescales.Export;

internal static class Dependence
{
    /// <summary>The items, each after those that its formula names. With roots, only the items that they need.</summary>
    public static ImmutableArray<T> InOrder<T>(IReadOnlyList<T> items, Func<T, string> name, Func<T, Expr?> formula, IEnumerable<Expr>? roots = null)
    {
        var byName = items.ToDictionary(name);
        Expr? FormulaOf(string wanted) => byName.TryGetValue(wanted, out var item) ? formula(item) ?? Expr.Zero : null;
        var order = DependencyOrder.Of(items.Select(name), FormulaOf);
        var used = roots is null ? order : DependencyOrder.Of(roots.SelectMany(root => root.Symbols()), FormulaOf);
        return [.. order.Intersect(used).Select(wanted => byName[wanted])];
    }
}
