using System.Globalization;
using CrnTimescales.Expressions;

namespace CrnTimescales.Reports.Documents;

/// <summary>A report, free of any format. Every string in it is plain text, which each writer escapes.</summary>
internal sealed record Document(string Title, ImmutableArray<Block> Blocks)
{
    /// <summary>The names that are concentrations, which a typeset formula puts in square brackets.</summary>
    public ImmutableHashSet<string> Concentrations { get; init; } = [];

    /// <summary>The ending of the names that are typeset with a hat in its place, if there are any.</summary>
    public string? HatSuffix { get; init; }

    /// <summary>Whether plain text brackets them too. Otherwise it spells them as a .crn file does.</summary>
    public bool HasBracketsInText { get; init; }

    /// <summary>Whether it is set tightly in print, to fit one page.</summary>
    public bool IsHandout { get; init; }
}

internal abstract record Block
{
    /// <summary>The blocks that are neither null nor empty.</summary>
    public static ImmutableArray<Block> Present(params IEnumerable<Block?> blocks) =>
        [
            .. blocks
                .OfType<Block>()
                .Where(block =>
                    block
                        is not (
                            Paragraph { Text.Parts: [] }
                            or Equations { Rows: [] }
                            or Table { Rows: [] }
                            or Bullets { Items: [] }
                        )
                ),
        ];

    /// <summary>The same after a heading or an opening, which is left out if nothing follows it.</summary>
    public static ImmutableArray<Block> Under(Block? opening, params IEnumerable<Block?> blocks) =>
        Present(blocks) is [_, ..] body ? Present([opening, .. body]) : [];
}

/// <summary>Depth 1 is a section, and 2 a subsection.</summary>
internal sealed record Heading(int Depth, Prose Text) : Block;

internal sealed record Paragraph(Prose Text) : Block
{
    /// <summary>Its text as <see cref="Prose.Of"/> reads it.</summary>
    public static Paragraph Of(ProseBuilder text) => new(Prose.Of(text));

    public static Paragraph Join(params IEnumerable<Prose?> sentences) => new(Prose.Join(sentences));
}

/// <summary>A caution that the reader must not miss.</summary>
internal sealed record Warning(Prose Text) : Block;

internal sealed record Bullets(ImmutableArray<Prose> Items) : Block
{
    /// <summary>The items that are not null.</summary>
    public static Bullets Of(params IEnumerable<Prose?> items) => new([.. items.OfType<Prose>()]);
}

internal sealed record Table(ImmutableArray<Prose> Header, ImmutableArray<ImmutableArray<Prose>> Rows) : Block
{
    public static Table Of(IEnumerable<Prose> header, IEnumerable<IEnumerable<Prose>> rows) =>
        new([.. header], [.. rows.Select(row => row.ToImmutableArray())]);
}

/// <summary>What follows is printed on a new page.</summary>
internal sealed record PageBreak : Block;

/// <summary>Text to be typed or copied exactly.</summary>
internal sealed record CodeBlock(string Text) : Block;

/// <summary>Displayed equations, aligned at their relations.</summary>
internal sealed record Equations(ImmutableArray<Equation> Rows) : Block;

/// <summary>The relation is one of = ≈ ~ &lt; &gt; ≤ ≥ ≪ ≫ ≠ →.</summary>
internal sealed record Equation(Formula Left, Formula Right, string Relation = "=")
{
    /// <summary>By which the text cites it.</summary>
    public int? Number { get; init; }

    /// <summary>The number as it is written, here and in the text. Empty without one.</summary>
    public string Tag => Number is { } number ? TagOf(number) : "";

    public static string TagOf(int number) => string.Create(CultureInfo.InvariantCulture, $"({number})");
}

/// <summary>Mathematics, displayed or in a sentence.</summary>
internal abstract record Formula
{
    public static implicit operator Formula(Expr expression) => new Scalar(expression);

    /// <summary>
    /// Reads <c>$"r_{order} = Q·n_0^-1·{matrix}"</c>: each word is a <see cref="Notation"/> or a power of eps, digits
    /// are a number, and any other character is a <see cref="Sign"/>.
    /// </summary>
    public static Formula Of(FormulaBuilder text) =>
        text.Parts() is [var only] ? only : new Sequence([.. text.Parts()]);

    public static Formula Joined(string sign, IEnumerable<Formula> parts) =>
        new Sequence([.. parts.SelectMany(part => new[] { new Sign(sign), part }).Skip(1)]);
}

internal sealed record Scalar(Expr Value) : Formula;

/// <summary>d(name)/dt.</summary>
internal sealed record TimeDerivative(string Name) : Formula
{
    /// <summary>The name of the time, which may be a scaled one.</summary>
    public string Time { get; init; } = "t";
}

/// <summary>
/// A symbol of the theory, such as phi with the index 1. A Greek letter is given by its English name, and a derivative
/// as DF, D2F or Dphi.
/// </summary>
internal sealed record Notation(string Letter, string Index = "") : Formula
{
    /// <summary>A superscript, such as -1 or (2).</summary>
    public string Upper { get; init; } = "";
}

/// <summary>Stands for a matrix, or an entry of one, that is too wide for its place and is written out below.</summary>
internal sealed record Placeholder(int Number, string Index = "") : Formula;

/// <summary>A matrix by rows; a vector is one column.</summary>
internal sealed record Grid(ImmutableArray<ImmutableArray<Expr>> Rows) : Formula;

/// <summary>A matrix whose entries are any formulas without matrices in them.</summary>
internal sealed record FormulaGrid(ImmutableArray<ImmutableArray<Formula>> Rows) : Formula
{
    /// <summary>A vector or matrix of one entry is written as that entry.</summary>
    public static Formula From(IEnumerable<IEnumerable<Formula>> rows) =>
        new FormulaGrid([.. rows.Select(row => row.ToImmutableArray())]) is var grid && grid.Rows is [[var only]]
            ? only
            : grid;
}

/// <summary>
/// The sum of Coefficients[i]·eps^i, with zeros left out, and then O(eps^Remainder) if that is given.
/// </summary>
internal sealed record PowerSeries(ImmutableArray<Expr> Coefficients, int? Remainder) : Formula;

/// <summary>Formulas side by side, as in N·f + eps·N·f.</summary>
internal sealed record Sequence(ImmutableArray<Formula> Parts) : Formula;

/// <summary>
/// One of + - · / ( ), the comma, a prime, an ellipsis or a relation, between the parts of a <see cref="Sequence"/>.
/// </summary>
internal sealed record Sign(string Text) : Formula;

/// <summary>Words within a formula.</summary>
internal sealed record Words(string Text) : Formula;
