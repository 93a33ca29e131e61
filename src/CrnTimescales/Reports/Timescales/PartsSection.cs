using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Compact;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>A level's series in named parts, as <c>--compact</c> asks for them.</summary>
internal sealed class PartsSection(Wording words, CompactSeries series, int number)
{
    private const int MostParts = 40;

    public IEnumerable<Block> Blocks()
    {
        var (level, count) = (series.Level, Math.Min(series.Flow.Length, words.Findings.Options.Order + 1));
        var heading = new Heading(1, Prose.Of($"Slow manifold {number}, in parts"));
        var opening = Prose.Of($"Its series through $eps^{count - 1}$ are in {words.Names(level.Space.Coordinates)}");
        if (series.Parts.Length > MostParts && !words.IsFull)
        {
            return
            [
                heading,
                Paragraph.Of(
                    $"{opening}, and in {English.InDigits(series.Parts.Length, "named part")}. "
                        + $"`--format json` writes them, and so does `--full`."
                ),
            ];
        }

        PowerSeries Row(ImmutableArray<Expr[]> orders, int row) =>
            new([.. orders.Take(count).Select(order => order[row])], count);
        var species =
            from one in level.Graded.Species.Index()
            let name = words.Printer.Symbol(one.Item)
            let row = Row(series.Species, one.Index)
            where !row.Terms().SequenceEqual([name])
            let isCoordinate = level.Space.Coordinates.Contains(one.Item)
            select new Equation(isCoordinate ? Formula.Of($"{new Words("corrected")}{name}") : name, row);
        var flow =
            from one in level.Space.Coordinates.Index()
            let row = Row(series.Flow, one.Index)
            where row.Terms().Any()
            select new Equation(new TimeDerivative(words.Variables.Name(one.Item)), row);
        var used = DependencyOrder
            .Of(
                species.Concat(flow).SelectMany(row => row.Right.Expressions()).SelectMany(term => term.Symbols()),
                series.Parts.ToDictionary(part => part.Name, Expr? (part) => part.Value).GetValueOrDefault
            )
            .ToHashSet();
        return Block.Present([
            heading,
            Paragraph.Of($"{opening}:"),
            new Equations([.. species, .. flow, .. level.Space.Constraints.Select(c => words.Balanced(c.Equation))]),
            .. Block.Under(
                new Paragraph("Here"),
                new Equations([
                    .. words
                        .Findings.NamedRoots.Concat(series.Parts.Where(part => used.Contains(part.Name)))
                        .Select(NetworkPhrases.Defined),
                ])
            ),
        ]);
    }
}
