using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Networks;

namespace CrnTimescales.Reduction.Printing;

/// <summary>
/// Writes a graph's values for a reader. A subexpression is put in where it is short or used once, and otherwise
/// becomes a definition.
/// </summary>
internal sealed class NamedSubexpressions
{
    private const int LargestRepeated = 4;
    private const int LargestInline = 45;

    private readonly ExprGraph graph;
    private readonly FreshNames fresh;
    private readonly string stem;
    private readonly Dictionary<Expr, int> uses = [];
    private readonly Dictionary<Expr, Definition> claims = [];
    private readonly Dictionary<Expr, Expr> written = [];
    private int count;

    /// <param name="graph">Where the values live.</param>
    /// <param name="fresh">Names for those that become definitions.</param>
    /// <param name="named">Definitions in the graph's values.</param>
    /// <param name="others">Every other value that will be asked for.</param>
    /// <param name="stem">What stands before the number in a name.</param>
    public NamedSubexpressions(
        ExprGraph graph,
        FreshNames fresh,
        IReadOnlyList<Definition> named,
        IReadOnlyList<Expr> others,
        string stem = "w"
    )
    {
        (this.graph, this.fresh, this.stem) = (graph, fresh, stem);

        // A definition that is just a subexpression gives the subexpression its name.
        var rest = named
            .Where(definition =>
                !(
                    Resolved(definition.Value) is var subexpression
                    && ExprGraph.IsInterned(subexpression)
                    && claims.TryAdd(subexpression, definition)
                )
            )
            .ToList();
        foreach (var root in named.Select(definition => definition.Value).Concat(others))
        {
            Count(root);
        }

        foreach (var definition in named)
        {
            var value = Of(definition.Value);
            Definitions.AddRange(rest.Contains(definition) ? [definition with { Value = value }] : []);
        }

        foreach (var root in others)
        {
            Of(root);
        }
    }

    /// <summary>
    /// Those that were given, and the subexpressions that they and the other values need. An open placeholder has a
    /// name and no definition.
    /// </summary>
    public List<Definition> Definitions { get; } = [];

    public Expr Of(Expr value) =>
        value.Replace(leaf =>
            !ExprGraph.IsInterned(leaf) ? null : written.GetValueOrDefault(leaf) ?? (written[leaf] = Write(leaf))
        );

    private Expr Resolved(Expr value) =>
        graph.DefinitionOf(value) is { } meaning && ExprGraph.IsInterned(meaning) ? Resolved(meaning) : value;

    private void Count(Expr node)
    {
        if (
            ExprGraph.IsInterned(node)
            && (uses[node] = uses.GetValueOrDefault(node) + 1) == 1
            && graph.DefinitionOf(node) is { } meaning
        )
        {
            Count(meaning);
        }

        foreach (var argument in node.Arguments)
        {
            Count(argument);
        }
    }

    private Expr Write(Expr subexpression)
    {
        var (value, label) = (
            graph.DefinitionOf(subexpression) is { } meaning ? Of(meaning) : null,
            graph.Label(subexpression)
        );
        if (!claims.TryGetValue(subexpression, out var definition))
        {
            if (
                value is not null
                && value.Size
                    <= (
                        label is not null ? 1
                        : uses[subexpression] == 1 ? LargestInline
                        : LargestRepeated
                    )
            )
            {
                return value;
            }

            definition = new(
                fresh.Take(label ?? string.Create(CultureInfo.InvariantCulture, $"{stem}{++count}")),
                subexpression
            );
        }

        Definitions.AddRange(value is null ? [] : [definition with { Value = value }]);
        return Expr.Symbol(definition.Name);
    }
}
