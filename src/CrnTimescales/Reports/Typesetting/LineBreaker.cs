using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Typesetting;

/// <summary>One equation, cut into pieces that no line may break.</summary>
/// <param name="Left">
/// What stands before the column of relations; null if the left side is too wide for that, and is among the pieces.
/// </param>
/// <param name="Pieces">The rest, from the relation on.</param>
/// <param name="Source">The equation.</param>
internal sealed record BrokenEquation(MathNode? Left, List<MathNode> Pieces, Equation Source)
{
    /// <summary>Its number in brackets, or nothing.</summary>
    public string Tag => Source.Tag;
}

/// <summary>
/// Finds where mathematics may break: between terms, and within a term only if it is wider than a line.
/// </summary>
internal static class LineBreaker
{
    /// <summary>How far a continuation line is indented, in ems.</summary>
    public const double Indent = 2;

    private const double WidestKeptWhole = 14;
    private const double TagWidth = 3;

    /// <summary>
    /// The equations cut for a page so many ems wide, and the width that left sides and numbers take.
    /// </summary>
    public static (List<BrokenEquation> Rows, double Margin) Break(
        Equations equations,
        Typesetter typesetter,
        double width,
        bool aligned = true
    )
    {
        var widestLeft = aligned ? width / 4 : -1;
        double Margin(IEnumerable<Equation> rows) =>
            rows.Select(row => typesetter.Display(row.Left).Width)
                .Where(left => left <= widestLeft)
                .DefaultIfEmpty()
                .Max();
        var room = width - Indent - Math.Max(aligned ? 2 : 0, Margin(equations.Rows)) - 1.5;
        var rows = new MatrixFitter(entry => typesetter.Display(entry).Width, MatrixNode.ColumnGap, room).Fit(
            equations.Rows
        );
        var margin = Margin(rows) + (rows.Exists(row => row.Number is not null) ? TagWidth : 0);
        return (
            rows.ConvertAll(row =>
            {
                var (left, right) = (typesetter.Display(row.Left), typesetter.Display(row.Right));
                var pieces = Pieces(
                    MathRow.Of([Glyphs.Operator(row.Relation), .. right is MathRow sum ? sum.Items : [right]]),
                    width - margin - Indent
                );
                return left.Width <= widestLeft
                    ? new BrokenEquation(left, pieces, row)
                    : new(null, [.. Pieces(left, width - margin - Indent), .. pieces], row);
            }),
            margin
        );
    }

    /// <summary>
    /// The terms of a formula, each with the sign before it, and cut further where wider than the room.
    /// </summary>
    public static List<MathNode> Pieces(MathNode node, double room)
    {
        var terms = new List<List<MathNode>>();
        foreach (var item in node is MathRow row ? row.Items : [node])
        {
            if (
                terms.Count == 0
                || item is Glyphs { Face: Face.Operator, Text: not "·" }
                || terms[^1][^1] is Glyphs { Face: Face.Words }
            )
            {
                terms.Add([]);
            }

            terms[^1].Add(item);
        }

        return [.. terms.Select(MathRow.Of).SelectMany(term => term.Width <= room ? [term] : Cut(term, room))];
    }

    /// <summary>
    /// The pieces of a formula within a sentence. A short one stays whole, and a name stays with its relation.
    /// </summary>
    public static List<MathNode> InSentence(MathNode node, double room) =>
        Pieces(node, room) switch
        {
            _ when node.Width <= Math.Min(room, WidestKeptWhole) => [node],
            [var name, MathRow { Items: [Glyphs { Text: "=" or "≈" }, ..] } value, .. var rest]
                when name.Width + value.Width <= room => [MathRow.Of([name, .. value.Items]), .. rest],
            var pieces => pieces,
        };

    /// <summary>Fills lines with pieces.</summary>
    public static List<MathNode> Lines(IEnumerable<MathNode> pieces, double room)
    {
        var lines = new List<List<MathNode>>();
        var used = 0.0;
        foreach (var piece in pieces)
        {
            if (lines.Count == 0 || used + piece.Width > room)
            {
                used = lines.Count == 0 ? 0 : Indent;
                lines.Add([]);
            }

            lines[^1].Add(piece);
            used += piece.Width;
        }

        return lines.ConvertAll(MathRow.Of);
    }

    // What is glued to a piece afterwards, a sign or a bracket, takes from its room.
    private static List<MathNode> Cut(MathNode node, double room) =>
        node switch
        {
            _ when node.Width <= room => [node],
            MathRow row when row.Items.Skip(1).Any(item => item is Glyphs { Face: Face.Operator, Text: not "·" }) =>
                Pieces(row, room),
            MathRow row => Factors(row, room),
            Fenced fenced => Bracketed(fenced, room),
            Scripted { Base: Fenced fenced } power => WithLast(
                Bracketed(fenced, room - power.Width + fenced.Width),
                last => new Scripted(last, power.Lower, power.Upper)
            ),
            Radical root => Cut(new Scripted(new Fenced(root.Radicand), null, new Glyphs("1/2", Face.Number)), room),
            MathFraction fraction => Cut(Unstacked(fraction, room), room),
            _ => [node],
        };

    private static List<MathNode> Factors(MathRow product, double room)
    {
        var pieces = new List<MathNode>();
        var lead = new List<MathNode>();
        foreach (var item in product.Items)
        {
            if (item is Glyphs { Face: Face.Mark, Text: "," } && pieces.Count > 0 && lead.Count == 0)
            {
                pieces[^1] = MathRow.Of(pieces[^1], item);
            }
            else if (
                item is Glyphs { Face: Face.Operator or Face.Mark or Face.ThinSpace }
                || (item.Width < 1.5 && lead.Count < 3)
            )
            {
                lead.Add(item);
            }
            else
            {
                var cut = Cut(item, room - lead.Sum(glyphs => glyphs.Width));
                pieces.Add(MathRow.Of([.. lead, cut[0]]));
                pieces.AddRange(cut.Skip(1));
                lead.Clear();
            }
        }

        return lead.Count == 0 ? pieces : [.. pieces, MathRow.Of(lead)];
    }

    private static List<MathNode> Bracketed(Fenced fenced, double room)
    {
        var face = fenced.IsTall ? Face.TallBracket : Face.Mark;
        var pieces = Pieces(fenced.Inner, room - 0.8).DefaultIfEmpty(MathRow.Of()).ToList();
        pieces[0] = MathRow.Of(new Glyphs(fenced.Open, face), pieces[0]);
        return WithLast(pieces, last => MathRow.Of(last, new Glyphs(fenced.Close, face)));
    }

    private static List<MathNode> WithLast(List<MathNode> pieces, Func<MathNode, MathNode> change) =>
        [.. pieces[..^1], change(pieces[^1])];

    // A fraction too wide for a line keeps above its bar the factors that fit, and the others follow it.
    private static MathNode Unstacked(MathFraction fraction, double room)
    {
        static bool IsSum(MathNode node) =>
            node is MathRow row && row.Items.Any(item => item is Glyphs { Text: "+" or "−" or "/" });
        ImmutableArray<MathNode> above =
            IsSum(fraction.Above) ? [new Fenced(fraction.Above)]
            : fraction.Above is MathRow row ? row.Items
            : [fraction.Above];
        if (fraction.Below.Width + 0.3 > room)
        {
            var isOneFactor = fraction.Below is Scripted or Unbroken or Radical;
            return MathRow.Of([
                .. above,
                new Glyphs("/", Face.TallBracket),
                isOneFactor ? fraction.Below : new Fenced(fraction.Below, "[", "]"),
            ]);
        }

        var used = 0.3;
        var kept = above.TakeWhile(factor => (used += factor.Width) <= room).ToList();
        kept.RemoveAll(factor => factor is Glyphs { Face: Face.Operator } && ReferenceEquals(factor, kept[^1]));
        var rest = above.Skip(kept.Count).SkipWhile(factor => factor is Glyphs { Face: Face.Operator });
        return MathRow.Of([
            new MathFraction(kept.Count > 0 ? MathRow.Of(kept) : new Glyphs("1", Face.Number), fraction.Below),
            Glyphs.Operator("·"),
            .. rest,
        ]);
    }
}
