using CrnTimescales.Expressions;

namespace CrnTimescales.Export;

internal static class Dependence
{
    /// <summary>The items, each after those that its formula names. With roots, only the items that they need.</summary>
    public static ImmutableArray<T> InOrder<T>(IReadOnlyList<T> items, Func<T, string> name, Func<T, Expr?> formula, IEnumerable<Expr>? roots = null)
    {
        var (waiting, ordered) = (items.ToDictionary(name), new List<T>());
        void Place(string wanted)
        {
            if (waiting.Remove(wanted, out var item))
            {
                foreach (var needed in formula(item)?.Symbols() ?? [])
                {
                    Place(needed);
                }

                ordered.Add(item);
            }
        }

        foreach (var wanted in items.Select(name))
        {
            Place(wanted);
        }

        var formulas = items.ToDictionary(name, formula);
        var used = roots is null ? null : Numerics.InitialValues.Reached(roots, formulas.GetValueOrDefault).ToHashSet();
        return [.. ordered.Where(item => used?.Contains(name(item)) != false)];
    }
}
