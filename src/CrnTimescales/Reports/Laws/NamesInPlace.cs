using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>Says what each name and total stands for, once, where a report first uses it.</summary>
internal static class NamesInPlace
{
    /// <param name="blocks">A whole document's.</param>
    /// <param name="findings">Where the names are defined.</param>
    /// <param name="isInSentence">Whether they run on in one sentence, which saves room.</param>
    public static ImmutableArray<Block> Added(
        IEnumerable<Block> blocks,
        RateLawFindings findings,
        bool isInSentence = false
    )
    {
        var all = blocks.ToList();
        var totals = findings.Mechanism.Field.Laws.Select(law => new Definition(law.Name, law.Expression));
        var unlisted = findings.Definitions.Concat(totals).ToList();
        var written = ImmutableArray.CreateBuilder<Block>();
        foreach (var block in all)
        {
            var defined = block is Equations equations
                ? equations.Rows.Where(row => row.Relation == "=").Select(row => (row.Left as Scalar)?.Value.Name)
                : [];
            unlisted.RemoveAll(one => defined.Contains(one.Name));
            var values = unlisted.ToDictionary(one => one.Name, one => one.Value);
            var used = DependencyOrder
                .Of(
                    FormulasOf(block).SelectMany(formula => formula.Expressions()).SelectMany(one => one.Symbols()),
                    name => values.GetValueOrDefault(name) ?? Expr.Zero
                )
                .ToHashSet();
            written.Add(block);
            var opening = block is Equations ? "where" : "Here";
            var rows = unlisted.Where(one => used.Contains(one.Name)).Select(NetworkPhrases.Defined).ToList();
            written.AddRange(
                isInSentence && rows.Count > 0
                    ?
                    [
                        Paragraph.Of(
                            $"{opening} {Prose.List(rows, row => Formula.Joined("=", [row.Left, row.Right]))}."
                        ),
                    ]
                    : Block.Under(new Paragraph(opening), new Equations([.. rows]))
            );
            unlisted.RemoveAll(one => used.Contains(one.Name));
        }

        return written.ToImmutable();
    }

    private static IEnumerable<Formula> FormulasOf(Block block) =>
        block switch
        {
            Equations equations => equations.Rows.SelectMany(row => new[] { row.Left, row.Right }),
            Paragraph paragraph => FormulasOf([paragraph.Text]),
            Warning warning => FormulasOf([warning.Text]),
            Bullets bullets => FormulasOf(bullets.Items),
            Table table => FormulasOf(table.Rows.Prepend(table.Header).SelectMany(row => row)),
            _ => [],
        };

    private static IEnumerable<Formula> FormulasOf(IEnumerable<Prose> texts) =>
        texts.SelectMany(text => text.Parts).OfType<InlineFormula>().Select(inline => inline.Formula);
}
