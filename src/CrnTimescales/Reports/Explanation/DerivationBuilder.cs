using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Results.Symbolic;

namespace CrnTimescales.Reports.Explanation;

/// <summary>Collects a derivation: numbered steps, sentences, and formulas that are short enough to read.</summary>
internal sealed class DerivationBuilder(Wording words)
{
    // In terms, summed over a vector's entries.
    private const int ShortestWorthFactoring = 10;
    private const int LongestWorthFactoring = 600;

    private int count;

    public List<Block> Blocks { get; } = [];

    public Wording Words => words;

    /// <summary>
    /// While it is set, a difference of totals is written as the species that it stands for on that level.
    /// </summary>
    public LeadingTerms? Abbreviations { get; set; }

    public void Begin(Prose title) => Blocks.Add(new Heading(2, Prose.Of($"Step {++count}. {title}")));

    public void Text(ProseBuilder text) => Blocks.Add(Paragraph.Of(text));

    public void Sentences(params IEnumerable<Prose?> sentences) => Blocks.Add(Paragraph.Join(sentences));

    /// <summary>Displays formulas, aligned at the first equals sign of each.</summary>
    public void Equations(params IEnumerable<Formula> rows) =>
        Blocks.Add(new Equations([.. rows.Select(AtFirstEquals)]));

    public Formula Matrix(IEnumerable<IEnumerable<RationalFunction>> rows) =>
        FormulaGrid.From(rows.Select(row => row.Select(entry => words.Shown(Shorten(entry)))));

    public Formula Matrix(Matrix matrix) =>
        Matrix(Enumerable.Range(0, matrix.RowCount).Select(i => matrix.Row(i).AsEnumerable()));

    /// <summary>A column, with a long factor that its entries share written once, after it.</summary>
    public Formula Vector(ImmutableArray<RationalFunction> vector)
    {
        Formula Column(IEnumerable<RationalFunction> entries) => Matrix(entries.Select(entry => new[] { entry }));
        vector = [.. vector.Select(Shorten)];
        var filled = vector.Index().Where(entry => !entry.Item.IsZero).ToList();
        var size = filled.Sum(entry => entry.Item.Size);
        if (filled.Count < 2 || size is < ShortestWorthFactoring or > LongestWorthFactoring)
        {
            return filled.Count == 0 ? Expr.Zero : Column(vector);
        }

        var direction = vector.WithoutContent();
        var common = filled[0].Item / direction[filled[0].Index];
        return common.Size + direction.Sum(entry => entry.Size) < 0.7 * size
            ? Formula.Of($"{Column(direction)}·{Column([common])}")
            : Column(vector);
    }

    /// <summary>The variables as a list in brackets.</summary>
    public Formula Names(IReadOnlyList<int> variables) =>
        variables is [var only]
            ? words.Printer.Symbol(only)
            : Formula.Of($"({Formula.Joined(",", variables.Select(v => new Scalar(words.Printer.Symbol(v))))})");

    private static Equation AtFirstEquals(Formula row)
    {
        var parts = row.Leaves().ToImmutableArray();
        var at = parts.IndexOf(new Sign("="));
        return new(new Sequence(parts[..at]), new Sequence(parts[(at + 1)..]));
    }

    private RationalFunction Shorten(RationalFunction f) => Abbreviations?.InSpecies(f) ?? f;
}
