using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Compact;

/// <summary>
/// A level's exact functions as values of a graph. Each coordinate above is a placeholder that is bound to phi0, so a
/// function of those can still be expanded off the manifold.
/// </summary>
internal sealed class LevelGraph
{
    private readonly CompactLevel level;
    private readonly VariableTable variables;
    private readonly Printer printer;
    private readonly Dictionary<RationalFunction, Expr> imported = [];
    private readonly Dictionary<Expr, Expr> copies = [];
    private readonly SampledValues? samples;

    public LevelGraph(CompactLevel level)
    {
        (this.level, variables, printer) = (level, level.Graded.Variables, new(level.Graded));
        Graph = new(variables.Budget);
        Above = [.. level.Field.Space.Free.Select(v => Graph.Placeholder(variables.Name(v) + "_order0"))];
        foreach (var (placeholder, variable) in Above.Zip(level.Field.Space.Free))
        {
            Graph.Bind(placeholder, OnChart(level.Chart.Map[variable]));
        }

        // A fingerprint knows no constraint and no identity between functions, so a pivot might vanish by one.
        if (variables.HasAtoms || !level.Space.Constraints.IsEmpty)
        {
            var species = level.Expanded?.Species(0) ?? level.Choice.Branch.Species;
            var point = new Domain(level.Space, level.Graded.Species.Zip(species)).ModeratePoints.FirstOrDefault();
            samples = new(Graph, 1, leaf => [point?[variables.Find(leaf.Name)!.Value] ?? double.NaN]);
        }
    }

    public ExprGraph Graph { get; }

    /// <summary>The placeholder of each free coordinate of the field.</summary>
    public ImmutableArray<Expr> Above { get; }

    /// <summary>A function of the level's own coordinates.</summary>
    public Expr OnChart(RationalFunction f) =>
        imported.GetValueOrDefault(f) ?? (imported[f] = Graph.Import(printer.Plain(f), leaf => leaf));

    /// <summary>A function of the coordinates above.</summary>
    public Expr OffChart(RationalFunction f) => Graph.Unbound(() => Graph.Import(printer.Plain(f), Variable));

    /// <summary>A value of the graph of the level above.</summary>
    public Expr OffChart(Expr value, ExprGraph above)
    {
        Expr Copy(Expr leaf) =>
            above.DefinitionOf(leaf) is not { } meaning
                ? Variable(leaf)
                : copies.GetValueOrDefault(leaf) ?? (copies[leaf] = Graph.Intern(Graph.Import(meaning, Copy)));
        return Graph.Unbound(() => Graph.Import(value, Copy));
    }

    public Expr Dot(IEnumerable<RationalFunction> row, Func<int, Expr> vector) =>
        Graph.Sum([.. row.Select((entry, k) => entry.IsZero ? 0 : Graph.Product(OnChart(entry), vector(k)))]);

    public Expr[] Apply(Matrix matrix, IReadOnlyList<Expr> vector) =>
        [.. Enumerable.Range(0, matrix.RowCount).Select(i => Dot(matrix.Row(i), k => vector[k]))];

    /// <summary>Null if some step has no pivot that is sure not to vanish.</summary>
    public SymbolicLu? Factorise(Matrix matrix) =>
        SymbolicLu.Of(
            Graph,
            [.. matrix.Entries.Select(OnChart)],
            matrix.RowCount,
            pivot => samples is null || (samples.KeepsItsSign(pivot) && !samples.Cancels(pivot))
        );

    private Expr Variable(Expr leaf) =>
        variables.Find(leaf.Name) is not { } variable ? leaf
        : level.Field.Space.Free.IndexOf(variable) is >= 0 and var place ? Above[place]
        : level.Chart.Map.TryGetValue(variable, out var replaced) ? OnChart(replaced)
        : leaf;
}
