using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Reports.Documents;
using static CrnTimescales.Reports.Typesetting.Glyphs;

namespace CrnTimescales.Reports.Typesetting;

/// <summary>Lays out a document's formulas and reactions.</summary>
internal sealed class Typesetter
{
    private const int WordsInPiece = 5;

    private readonly NameTable names;
    private readonly ExpressionSetter expressions;

    public Typesetter(Document document) => expressions = new(names = new(document));

    /// <summary>For the names in pictures.</summary>
    public Descriptions Descriptions { get; init; } = Descriptions.None;

    public MathNode Display(Formula formula) => Set(formula, slash: false);

    /// <summary>The mathematics in a piece of prose, or null if it is text.</summary>
    public MathNode? InSentence(Inline inline) =>
        inline switch
        {
            InlineFormula { Formula: var formula } => Set(formula, slash: true),
            Chemical chemical => names.Chemical(chemical.Name),
            Scheme scheme => MathRow.Of([
                .. Side(scheme.Left),
                .. ThirdBody(scheme.Gas),
                Operator(scheme.IsReversible ? "⇌" : "→"),
                .. Side(scheme.Right),
                .. ThirdBody(scheme.Gas),
            ]),
            _ => null,
        };

    private MathNode Set(Formula formula, bool slash)
    {
        var open = new Stack<List<MathNode>>([
            [],
        ]);
        var parts = formula.Flat();
        foreach (var (i, part) in parts.Index())
        {
            if (part is Sign { Text: "(" })
            {
                open.Push([]);
            }
            else if (part is Sign { Text: ")" } && open.Count > 1)
            {
                var inner = MathRow.Of(open.Pop());
                open.Peek().Add(new Fenced(inner));
            }
            else
            {
                open.Peek()
                    .AddRange(Part(part, parts.ElementAtOrDefault(i - 1), parts.ElementAtOrDefault(i + 1), slash));
            }
        }

        return open.Select(MathRow.Of).Aggregate((inner, outer) => MathRow.Of(outer, Mark("("), inner));
    }

    private IEnumerable<MathNode> Part(Formula part, Formula? before, Formula? after, bool slash) =>
        part switch
        {
            Scalar scalar => expressions.Terms(scalar.Value.IsZero ? [scalar.Value] : scalar.Value.Terms, slash),
            PowerSeries series => Series(series, slash),
            TimeDerivative derivative => [Derivative(derivative.Name, derivative.Time, slash)],
            Notation notation => [Symbol(notation)],
            Placeholder placeholder => [Numbered(placeholder)],
            FormulaGrid grid when slash && grid.Rows.All(row => row.Length == 1) =>
            [
                new Fenced(ExpressionSetter.Commas(grid.Rows.Select(row => Set(row[0], slash)))),
            ],
            FormulaGrid grid => [new MatrixNode([.. grid.Rows.Select(row => row.Select(Display).ToImmutableArray())])],
            Sign { Text: "," } => [Mark(","), Glyphs.ThinSpace],
            Sign { Text: "/" or ")" or "…" or "′" } sign => [Mark(sign.Text)],
            Sign { Text: "·" }
                when before is Scalar { Value: var factor } && ExpressionSetter.IsEps(factor) && after is not Scalar =>
            [
                Glyphs.ThinSpace,
            ],
            Sign { Text: "-" } when before is null or Sign { Text: not ")" } => [Mark("−")],
            Sign sign => [Operator(sign.Text)],
            Words words => Phrase(
                words.Text,
                before is not (null or Sign or Words),
                after is not (null or Sign { Text: not "(" })
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(part)),
        };

    private static IEnumerable<Glyphs> Phrase(string text, bool spaceBefore, bool spaceAfter)
    {
        var pieces = Printable
            .Line(text)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Chunk(WordsInPiece)
            .ToList();
        return pieces.Select(
            (words, i) =>
                new Glyphs(
                    $"{(i == 0 && spaceBefore ? " " : "")}{string.Join(' ', words)}{(i < pieces.Count - 1 || spaceAfter ? " " : "")}",
                    Face.Words
                )
        );
    }

    private Unbroken Derivative(string name, string time, bool slash)
    {
        var d = new Glyphs("d", Face.Upright);
        var (above, below) = (
            MathRow.Of(names.IsWord(name) ? [d, Glyphs.ThinSpace, names.Symbol(name)] : [d, names.Symbol(name)]),
            MathRow.Of(d, time == "t" ? new Glyphs(time, Face.Italic) : new Hatted(new Glyphs("t", Face.Italic)))
        );
        return new(slash ? MathRow.Of(above, Mark("/"), below) : new MathFraction(above, below));
    }

    private static Unbroken Symbol(Notation notation)
    {
        var letter = Printable.Line(notation.Letter);
        var (prefix, rest) = letter switch
        {
            ['D', '2', _, ..] => (new NamePart("D", Upper: "2"), letter[2..]),
            ['D', _, ..] when Greek.Letter(letter) is null => (new NamePart("D"), letter[1..]),
            _ => (default(NamePart?), letter),
        };
        rest = rest == "eps" ? "ε" : Greek.Letter(rest) ?? rest;
        static MathNode? Script(string text) =>
            text.Length == 0
                ? null
                : new Glyphs(
                    Printable.Line(text).Replace('-', '−'),
                    text.Length == 1 && char.IsLetter(text[0]) ? Face.Italic : Face.Upright
                );
        MathNode node = new Glyphs(rest, rest.Length == 1 ? Face.Italic : Face.Upright);
        node = notation is { Index: "", Upper: "" }
            ? node
            : new Scripted(node, Script(notation.Index), Script(notation.Upper));
        return new(prefix is { } derivative ? MathRow.Of(NameTable.Set(derivative, Face.Italic), node) : node);
    }

    private static Unbroken Numbered(Placeholder placeholder)
    {
        var number = MathRow.Of(
            Mark("⟨"),
            new Glyphs(placeholder.Number.ToString(CultureInfo.InvariantCulture), Face.Number),
            Mark("⟩")
        );
        return new(
            placeholder.Index.Length == 0
                ? number
                : new Scripted(number, new Glyphs(placeholder.Index, Face.Number), null)
        );
    }

    private List<MathNode> Series(PowerSeries series, bool slash)
    {
        var items = expressions.Terms(series.Terms(), slash);
        if (series.Remainder is { } order)
        {
            items.AddRange(items.Count > 0 ? [Operator("+")] : []);
            items.Add(
                new Unbroken(
                    MathRow.Of(
                        new Glyphs("O", Face.Italic),
                        new Fenced(expressions.Sum(Expr.Power(Expr.Eps, order), slash))
                    )
                )
            );
        }

        return items.Count > 0 ? items : [ExpressionSetter.Number(0)];
    }

    private IEnumerable<MathNode> ThirdBody(GasReaction? reaction) =>
        reaction?.HasM() == true ? [Operator("+"), names.Chemical("M")]
        : reaction?.Rate is Falloff
            ?
            [
                new Unbroken(
                    MathRow.Of(ThinSpace, Mark("("), Mark("+"), names.Chemical(reaction.Partner() ?? "M"), Mark(")"))
                ),
            ]
        : [];

    private IEnumerable<MathNode> Side(ImmutableArray<Participant> side) =>
        side.IsEmpty
            ? [Mark("∅")]
            : side.SelectMany(
                (participant, i) =>
                {
                    var name = names.Chemical(participant.Name);
                    var amount = expressions.Sum(participant.Amount, slash: true);
                    amount = participant.Amount.Kind == ExprKind.Sum ? new Fenced(amount) : amount;
                    var term = participant.Coefficient.IsOne
                        ? name
                        : new Unbroken(MathRow.Of(amount, Glyphs.ThinSpace, name));
                    return i == 0 ? [term] : new[] { Operator("+"), term };
                }
            );
}
