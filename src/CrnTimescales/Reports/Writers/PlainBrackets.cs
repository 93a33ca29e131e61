using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Writers;

/// <summary>Respells a document's concentrations as [A] and [E]_total, for plain text.</summary>
internal sealed class PlainBrackets(ImmutableHashSet<string> concentrations)
{
    /// <summary>Starts a name that is spelt already. No format that we read lets a name hold it.</summary>
    public const char Spelt = '\0';

    public static Document In(Document document) =>
        document.HasBracketsInText
            ? document with
            {
                Blocks = [.. document.Blocks.Select(new PlainBrackets(document.Concentrations).Of)],
            }
            : document;

    private Block Of(Block block) =>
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

    private ImmutableArray<Prose> Of(ImmutableArray<Prose> texts) => [.. texts.Select(Of)];

    public Prose Of(Prose prose) =>
        new([.. prose.Parts.Select(part => part is InlineFormula one ? new InlineFormula(Of(one.Formula)) : part)]);

    private Formula Of(Formula formula) =>
        formula switch
        {
            Scalar scalar => scalar.Value.Replace(leaf =>
                leaf.Kind == ExprKind.Symbol ? Expr.Symbol(Spell(leaf.Name)) : null
            ),
            TimeDerivative derivative => new TimeDerivative(Spell(derivative.Name)),
            Sequence sequence => new Sequence([.. sequence.Parts.Select(Of)]),
            _ => formula,
        };

    private string Spell(string name) =>
        concentrations.Contains(name) ? $"{Spelt}[{Printable.Line(name)}]"
        : name.EndsWith(ConservedTotals.Suffix, StringComparison.Ordinal)
        && name[..^ConservedTotals.Suffix.Length] is var species
        && concentrations.Contains(species)
            ? Spell(species) + ConservedTotals.Suffix
        // An activation energy such as E-1 would otherwise get brackets, and look like a concentration.
        : name is ['E', '-', ..] or ['E', 'a', '-', ..] ? Spelt + Printable.Line(name)
        : name;
}
