using CrnTimescales.Expressions;

namespace CrnTimescales.Reports.Documents;

/// <summary>Gives other names to the symbols of a document's formulas.</summary>
/// <param name="rename">The new name for each.</param>
/// <param name="time">What derivatives are then taken by, if that changes too.</param>
internal sealed class Renaming(Func<string, string> rename, string? time = null)
{
    public Block Of(Block block) =>
        block switch
        {
            Equations equations => equations with
            {
                Rows = [.. equations.Rows.Select(row => row with { Left = Of(row.Left), Right = Of(row.Right) })],
            },
            Heading heading => heading with { Text = Of(heading.Text) },
            Paragraph paragraph => paragraph with { Text = Of(paragraph.Text) },
            Warning warning => warning with { Text = Of(warning.Text) },
            Bullets bullets => bullets with { Items = Of(bullets.Items) },
            Table table => table with { Header = Of(table.Header), Rows = [.. table.Rows.Select(Of)] },
            _ => block,
        };

    public Prose Of(Prose prose) =>
        new([.. prose.Parts.Select(part => part is InlineFormula one ? new InlineFormula(Of(one.Formula)) : part)]);

    private ImmutableArray<Prose> Of(ImmutableArray<Prose> texts) => [.. texts.Select(Of)];

    private Formula Of(Formula formula) =>
        formula switch
        {
            Scalar scalar => In([scalar.Value])[0],
            TimeDerivative derivative => new TimeDerivative(rename(derivative.Name)) { Time = time ?? derivative.Time },
            Sequence sequence => new Sequence([.. sequence.Parts.Select(Of)]),
            PowerSeries series => series with { Coefficients = In(series.Coefficients) },
            Grid grid => new Grid([.. grid.Rows.Select(In)]),
            FormulaGrid grid => new FormulaGrid([.. grid.Rows.Select(row => row.Select(Of).ToImmutableArray())]),
            _ => formula,
        };

    private ImmutableArray<Expr> In(ImmutableArray<Expr> formulas) =>
        ExprWalks.Replace(formulas, leaf => leaf.Kind == ExprKind.Symbol ? Expr.Symbol(rename(leaf.Name)) : null);
}
