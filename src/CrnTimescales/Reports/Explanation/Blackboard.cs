using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Timescales;

namespace CrnTimescales.Reports.Explanation;

/// <summary>The derivation as it is written down: numbered steps, sentences, and formulas that are short enough to read.</summary>
internal sealed class Blackboard(Wording words)
{
    public static readonly Sign Times = new("·");
    public static readonly Sign Is = new("=");
    public static readonly Sign Plus = new("+");
    public static readonly Sign Minus = new("-");

    // In terms, summed over a vector's entries.
    private const int ShortestWorthFactoring = 10;
    private const int LongestWorthFactoring = 600;

    private int steps;
    private Func<RationalFunction, RationalFunction> shorten = f => f;

    public List<Block> Blocks { get; } = [];

    public Wording Words => words;

    public Printer Printer => words.Printer;

    public static Notation Symbol(string letter, int index) => new(letter, index.ToString(CultureInfo.InvariantCulture));

    public static Sequence Line(params IEnumerable<Formula> parts) => new([.. parts]);

    /// <summary>A function with its arguments.</summary>
    public static Sequence Applied(Formula function, params Formula[] arguments) =>
        Line([
            function,
            new Sign("("),
            .. arguments.SelectMany((argument, i) => i == 0 ? [argument] : new[] { new Sign(","), argument }),
            new Sign(")"),
        ]);

    public void Step(Prose title) => Blocks.Add(new Heading(2, Prose.Of($"Step {++steps}. {title}")));

    public void Say(params IEnumerable<Prose?> sentences) => Blocks.Add(new Paragraph(Wording.Join(sentences)));

    public void Show(params IEnumerable<Equation> equations) => Blocks.Add(new Equations([.. equations]));

    public Formula Shown(RationalFunction f) => words.Shown(shorten(f));

    /// <summary>From here on, a difference of totals is written as the species that it stands for on this level. Gives those species.</summary>
    public List<int> Abbreviate(LevelFindings findings)
    {
        var (leading, graded) = (new LeadingTerms(findings), findings.Level.Graded);
        var species = leading.Names.ToDictionary(pair => pair.Name, pair => graded.Species[findings.Level.Species(0).IndexOf(pair.Value)]);
        var renaming = species.ToDictionary(pair => pair.Key, pair => graded.Ring.Variable(pair.Value));
        shorten = f => species.Count == 0 ? f : graded.Variables.Substitute(leading.Shorten(f), renaming);
        return [.. species.Values.Distinct()];
    }

    public void StopAbbreviating() => shorten = f => f;

    /// <summary>A vector or matrix of one entry is written as that entry.</summary>
    public Formula Matrix(IEnumerable<IEnumerable<RationalFunction>> rows) =>
        new FormulaGrid([.. rows.Select(row => row.Select(Shown).ToImmutableArray())]) is var grid && grid.Rows is [[var only]] ? only : grid;

    public Formula Matrix(Matrix matrix) => Matrix(Enumerable.Range(0, matrix.RowCount).Select(i => matrix.Row(i).AsEnumerable()));

    /// <summary>A column, with a long factor that its entries share written once, after it.</summary>
    public Formula Vector(ImmutableArray<RationalFunction> vector)
    {
        Formula Column(IEnumerable<RationalFunction> entries) => Matrix(entries.Select(entry => new[] { entry }));
        vector = [.. vector.Select(shorten)];
        var filled = vector.Index().Where(entry => !entry.Item.IsZero).ToList();
        var size = filled.Sum(entry => entry.Item.Size);
        if (filled.Count < 2 || size is < ShortestWorthFactoring or > LongestWorthFactoring)
        {
            return filled.Count == 0 ? Expr.Zero : Column(vector);
        }

        var direction = vector.WithoutContent();
        var common = filled[0].Item / direction[filled[0].Index];
        return common.Size + direction.Sum(entry => entry.Size) < 0.7 * size ? Line(Column(direction), Times, Shown(common)) : Column(vector);
    }

    /// <summary>The variables as a list in brackets.</summary>
    public Formula Names(IReadOnlyList<int> indices) =>
        indices is [var only] ? Printer.Symbol(only) : Applied(Line(), [.. indices.Select(Formula (variable) => Printer.Symbol(variable))]);
}
