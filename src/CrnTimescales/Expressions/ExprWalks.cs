namespace CrnTimescales.Expressions;

/// <summary>Walks that visit each distinct node once, and use no deep recursion, so that depth is no danger.</summary>
internal static class ExprWalks
{
    /// <summary>Up to this <see cref="Expr.Size"/>, walking every path costs less than remembering the nodes.</summary>
    public const int LargestUnshared = 64;

    /// <summary>Every distinct node, each after its operands, from left to right.</summary>
    public static IEnumerable<Expr> Nodes(this IEnumerable<Expr> roots)
    {
        var seen = new HashSet<Expr>();
        var path = new Stack<(Expr Node, int Next)>();
        foreach (var root in roots.Where(seen.Add))
        {
            path.Push((root, 0));
            while (path.TryPop(out var top))
            {
                if (top.Next == top.Node.Arguments.Length)
                {
                    yield return top.Node;
                    continue;
                }

                path.Push((top.Node, top.Next + 1));
                if (seen.Add(top.Node.Arguments[top.Next]))
                {
                    path.Push((top.Node.Arguments[top.Next], 0));
                }
            }
        }
    }

    public static IEnumerable<Expr> Nodes(this Expr root) => Nodes([root]);

    /// <summary>The names that occur, in the order of their first appearance.</summary>
    public static IEnumerable<string> Symbols(this Expr root)
    {
        static List<string> Gather(Expr node, List<string> names)
        {
            if (node.Kind == ExprKind.Symbol && !names.Contains(node.Name))
            {
                names.Add(node.Name);
            }

            foreach (var argument in node.Arguments)
            {
                Gather(argument, names);
            }

            return names;
        }

        return root.Size <= LargestUnshared
            ? Gather(root, [])
            : root.Nodes().Where(node => node.Kind == ExprKind.Symbol).Select(node => node.Name);
    }

    /// <summary>Computes a value for each root from the values of its operands.</summary>
    public static ImmutableArray<T> Fold<T>(this IReadOnlyList<Expr> roots, Func<Expr, T[], T> combine)
    {
        var values = new Dictionary<Expr, T>();
        foreach (var node in roots.Nodes())
        {
            values[node] = combine(node, [.. node.Arguments.Select(argument => values[argument])]);
        }

        return [.. roots.Select(root => values[root])];
    }

    public static T Fold<T>(this Expr root, Func<Expr, T[], T> combine) => Fold([root], combine)[0];

    /// <summary>Whether its form shows that a formula is not negative, given which names are not.</summary>
    public static bool IsNeverNegative(this Expr root, Func<string, bool> isNotNegative) =>
        root.Fold<bool>(
            (node, operands) =>
                node.Kind switch
                {
                    ExprKind.Number => node.Value.Sign >= 0,
                    ExprKind.Symbol => isNotNegative(node.Name),
                    ExprKind.Power => operands[0],
                    ExprKind.Call when node.Function == Function.Piecewise => operands
                        .Where((_, i) => i % 2 == 0)
                        .All(holds => holds),
                    ExprKind.Call => node.Function is Function.Exp or Function.Abs or Function.Pi,
                    _ => !operands.Contains(false),
                }
        );

    /// <summary>
    /// Replaces each symbol, eps or time for which the function has a value. What is put in is not searched again.
    /// </summary>
    public static ImmutableArray<Expr> Replace(this IReadOnlyList<Expr> roots, Func<Expr, Expr?> leaf) =>
        roots.Fold<Expr>(
            (node, arguments) =>
                node.Kind is ExprKind.Symbol or ExprKind.Eps or ExprKind.Time ? leaf(node) ?? node
                : node.Arguments.SequenceEqual(arguments) ? node
                : node.With(arguments)
        );

    public static Expr Replace(this Expr root, Func<Expr, Expr?> leaf) => Replace([root], leaf)[0];

    public static Expr Substitute(this Expr root, IReadOnlyDictionary<string, Expr> values) =>
        root.Replace(leaf => leaf.Kind == ExprKind.Symbol ? values.GetValueOrDefault(leaf.Name) : null);
}
