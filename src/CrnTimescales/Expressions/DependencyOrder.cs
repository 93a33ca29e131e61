namespace CrnTimescales.Expressions;

/// <summary>The topological sort of names that are given by formulas in other names.</summary>
internal static class DependencyOrder
{
    /// <summary>The roots and the names that they need, each after those that its formula uses.</summary>
    /// <param name="roots">Their order is kept where it can be.</param>
    /// <param name="formula">Null for a name that has none, which is then left out.</param>
    /// <param name="onCycle">
    /// Gets each cycle, before it is cut. Each name uses the next, and the last the first.
    /// </param>
    public static List<string> Of(
        IEnumerable<string> roots,
        Func<string, Expr?> formula,
        Action<IEnumerable<string>>? onCycle = null
    )
    {
        // Depth first, on a stack of its own, since a chain of definitions can be as long as a file.
        var (order, isPlaced) = (new List<string>(), new Dictionary<string, bool>());
        var path = new Stack<(string Name, IEnumerator<string> Uses)>();
        void Enter(string name)
        {
            if (formula(name) is { } value && isPlaced.TryAdd(name, false))
            {
                path.Push((name, (value.IsNumber ? [] : value.Symbols()).GetEnumerator()));
            }
            else if (!isPlaced.GetValueOrDefault(name, true))
            {
                onCycle?.Invoke(path.Select(step => step.Name).Reverse().SkipWhile(step => step != name));
            }
        }

        foreach (var root in roots)
        {
            Enter(root);
            while (path.TryPeek(out var top))
            {
                if (top.Uses.MoveNext())
                {
                    Enter(top.Uses.Current);
                    continue;
                }

                isPlaced[path.Pop().Name] = true;
                order.Add(top.Name);
            }
        }

        return order;
    }

    /// <summary>The names in the expressions, those in their formulas, and so on.</summary>
    public static List<string> Reached(IEnumerable<Expr> expressions, Func<string, Expr?> formula)
    {
        var (names, seen, pending) = (new List<string>(), new HashSet<Expr>(), new Stack<Expr>(expressions.Reverse()));
        while (pending.TryPop(out var node))
        {
            if ((node.Kind == ExprKind.Symbol || node.Size > ExprWalks.LargestUnshared) && !seen.Add(node))
            {
                continue;
            }

            for (var i = node.Arguments.Length - 1; i >= 0; i--)
            {
                pending.Push(node.Arguments[i]);
            }

            if (node.Kind == ExprKind.Symbol)
            {
                names.Add(node.Name);
                pending.Push(formula(node.Name) ?? Expr.Zero);
            }
        }

        return names;
    }

    /// <summary>The items, each after those that its formula names. With roots, only those that they need.</summary>
    public static ImmutableArray<T> Sorted<T>(
        IReadOnlyList<T> items,
        Func<T, string> name,
        Func<T, Expr?> formula,
        IEnumerable<Expr>? roots = null
    )
    {
        var byName = items.ToDictionary(name);
        Expr? FormulaOf(string wanted) => byName.TryGetValue(wanted, out var item) ? formula(item) ?? Expr.Zero : null;
        var order = Of(items.Select(name), FormulaOf);
        var used = roots is null ? order : Of(roots.SelectMany(root => root.Symbols()), FormulaOf);
        return [.. order.Intersect(used).Select(wanted => byName[wanted])];
    }
}
