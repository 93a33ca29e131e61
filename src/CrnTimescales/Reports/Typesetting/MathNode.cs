using CrnTimescales.Foundation;

namespace CrnTimescales.Reports.Typesetting;

/// <summary>Mathematics as it is laid out, which LaTeX and MathML then only spell.</summary>
internal abstract record MathNode
{
    /// <summary>In ems of Latin Modern, estimated from above, so that a line that fits here fits on the page.</summary>
    public abstract double Width { get; }

    /// <summary>Whether it holds a fraction or a matrix, and so needs brackets that grow.</summary>
    public virtual bool IsTall => false;
}

internal enum Face
{
    Italic,
    Upright,
    Number,
    Words,

    /// <summary>A sign between two terms, or a relation. A line may break before it.</summary>
    Operator,

    /// <summary>A sign with no space round it.</summary>
    Mark,

    /// <summary>One half of a pair of brackets round tall contents that run over several lines.</summary>
    TallBracket,
    ThinSpace,
}

internal sealed record Glyphs(string Text, Face Face) : MathNode
{
    public static readonly Glyphs ThinSpace = new("", Face.ThinSpace);

    public override double Width =>
        Face switch
        {
            Face.Operator => Text is "⇌" or "→" ? 1.6 : 1.3,
            Face.ThinSpace => 0.17,
            Face.TallBracket => 0.75,
            _ => Measure(Text) * (Face == Face.Italic ? 1.06 : 1),
        };

    public static Glyphs Operator(string sign) =>
        new(
            sign == "-" ? "−"
                : sign == "~" ? "∼"
                : Printable.Line(sign),
            Face.Operator
        );

    public static Glyphs Mark(string sign) => new(sign, Face.Mark);

    public static double Measure(string text) =>
        text.Sum(c =>
            c switch
            {
                '[' or ']' or ',' or '.' or '|' or 'i' or 'l' or 'j' => 0.31,
                '(' or ')' or ' ' or 't' or 'r' or 'I' => 0.4,
                'm' or 'w' or '−' or '+' => 0.83,
                'M' or 'W' or > '\u2000' => 1,
                >= '0' and <= '9' => 0.5,
                _ => char.IsUpper(c) ? 0.76 : 0.53,
            }
        );
}

internal sealed record MathRow(ImmutableArray<MathNode> Items) : MathNode
{
    public override double Width { get; } = Items.Sum(item => item.Width);

    public override bool IsTall { get; } = Items.Any(item => item.IsTall);

    public static MathNode Of(params IEnumerable<MathNode> items)
    {
        ImmutableArray<MathNode> all = [.. items];
        return all.Length == 1 ? all[0] : new MathRow(all);
    }
}

/// <summary>A name, or another group that no line may break.</summary>
internal sealed record Unbroken(MathNode Inner) : MathNode
{
    public override double Width { get; } = Inner.Width;

    public override bool IsTall => Inner.IsTall;
}

internal sealed record Scripted(MathNode Base, MathNode? Lower, MathNode? Upper) : MathNode
{
    public override double Width { get; } = Base.Width + 0.05 + 0.78 * Math.Max(Lower?.Width ?? 0, Upper?.Width ?? 0);

    public override bool IsTall => Base.IsTall;
}

/// <summary>Letters under a hat.</summary>
internal sealed record Hatted(Glyphs Letters) : MathNode
{
    public override double Width => Letters.Width;
}

internal sealed record MathFraction(MathNode Above, MathNode Below) : MathNode
{
    public override double Width { get; } = 0.3 + Math.Max(Above.Width, Below.Width);

    public override bool IsTall => true;
}

internal sealed record Radical(MathNode Radicand) : MathNode
{
    public override double Width { get; } = 1 + Radicand.Width;

    public override bool IsTall => Radicand.IsTall;
}

internal sealed record Fenced(MathNode Inner, string Open = "(", string Close = ")") : MathNode
{
    public override double Width { get; } = Inner.Width + (Inner.IsTall ? 1.8 : 0.8);

    public override bool IsTall => Inner.IsTall;
}

internal sealed record MatrixNode(ImmutableArray<ImmutableArray<MathNode>> Rows) : MathNode
{
    public const double ColumnGap = 1;

    public override double Width { get; } =
        ColumnGap
        + Rows.SelectMany(row => row.Index())
            .GroupBy(cell => cell.Index)
            .Sum(column => ColumnGap + column.Max(cell => cell.Item.Width));

    public override bool IsTall => true;
}
