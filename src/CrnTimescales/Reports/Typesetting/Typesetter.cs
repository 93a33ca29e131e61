using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Typesetting;

/// <summary>Lays out a document's formulas and reactions.</summary>
internal sealed class Typesetter(Document document)
{
    // In a sentence, a quotient up to this wide is written with a slash.
    private const double WidestSlashed = 13;
    private const int WordsInPiece = 5;

    private static readonly Glyphs Eps = new("ε", Face.Italic);
    private static readonly Glyphs Time = new("t", Face.Italic);

    private readonly NameTable names = new(document);

    public MathNode Display(Formula formula) => Set(formula, slash: false);

    /// <summary>The mathematics in a piece of prose, or null if it is text.</summary>
    public MathNode? InSentence(Inline inline) =>
        inline switch
        {
            InlineFormula { Formula: var formula } => Set(formula, slash: true),
            Chemical chemical => names.Chemical(chemical.Name),
            Scheme scheme => Row.Of([.. Side(scheme.Left), Operator(scheme.IsReversible ? "⇌" : "→"), .. Side(scheme.Right)]),
            _ => null,
        };

    public static Glyphs Operator(string sign) =>
        new(
            sign switch
            {
                "-" => "−",
                "~" => "∼",
                _ => Printable.Line(sign),
            },
            Face.Operator
        );

    private static Glyphs Mark(string sign) => new(sign, Face.Mark);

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
                var inner = Row.Of(open.Pop());
                open.Peek().Add(new Fenced(inner));
            }
            else
            {
                open.Peek().AddRange(Part(part, parts.ElementAtOrDefault(i - 1), parts.ElementAtOrDefault(i + 1), slash));
            }
        }

        return open.Select(Row.Of).Aggregate((inner, outer) => Row.Of(outer, Mark("("), inner));
    }

    private IEnumerable<MathNode> Part(Formula part, Formula? before, Formula? after, bool slash) =>
        part switch
        {
            Scalar scalar => Terms(scalar.Value.IsZero ? [scalar.Value] : scalar.Value.Terms, slash),
            PowerSeries series => Series(series, slash),
            TimeDerivative derivative => [Derivative(derivative.Name, slash)],
            Notation notation => [Symbol(notation)],
            Placeholder placeholder => [Boxed(placeholder)],
            FormulaGrid grid when slash && grid.Rows.All(row => row.Length == 1) => [new Fenced(Commas(grid.Rows.Select(row => Set(row[0], slash))))],
            FormulaGrid grid => [new MatrixNode([.. grid.Rows.Select(row => row.Select(Display).ToImmutableArray())])],
            Sign { Text: "," } => [Mark(","), Glyphs.ThinSpace],
            Sign { Text: "/" or ")" or "…" } sign => [Mark(sign.Text)],
            Sign { Text: "′" } => [Mark("′")],
            Sign { Text: "·" } when before is Scalar { Value: var factor } && IsEps(factor) && after is not Scalar => [Glyphs.ThinSpace],
            Sign { Text: "-" } when before is null or Sign { Text: not ")" } => [Mark("−")],
            Sign sign => [Operator(sign.Text)],
            Words words => Phrase(words.Text, before is not (null or Sign or Words), after is not (null or Sign { Text: not "(" })),
            _ => throw new ArgumentOutOfRangeException(nameof(part)),
        };

    private static bool IsEps(Expr factor) => factor is { Kind: ExprKind.Eps } or { Kind: ExprKind.Power, Arguments: [{ Kind: ExprKind.Eps }, _] };

    private static IEnumerable<Glyphs> Phrase(string text, bool spaceBefore, bool spaceAfter)
    {
        var pieces = Printable.Line(text).Split(' ', StringSplitOptions.RemoveEmptyEntries).Chunk(WordsInPiece).ToList();
        return pieces.Select(
            (words, i) =>
                new Glyphs(
                    $"{(i == 0 && spaceBefore ? " " : "")}{string.Join(' ', words)}{(i < pieces.Count - 1 || spaceAfter ? " " : "")}",
                    Face.Words
                )
        );
    }

    private Unit Derivative(string name, bool slash)
    {
        var d = new Glyphs("d", Face.Upright);
        var (above, below) = (Row.Of(names.IsWord(name) ? [d, Glyphs.ThinSpace, names.Symbol(name)] : [d, names.Symbol(name)]), Row.Of(d, Time));
        return new(slash ? Row.Of(above, Mark("/"), below) : new Stacked(above, below));
    }

    private static Unit Symbol(Notation notation)
    {
        var letter = Printable.Line(notation.Letter);
        var (prefix, rest) = letter switch
        {
            ['D', '2', _, ..] => (new Syllable("D", Upper: "2"), letter[2..]),
            ['D', _, ..] when Greek.Letter(letter) is null => (new Syllable("D"), letter[1..]),
            _ => (default(Syllable?), letter),
        };
        rest = rest == "eps" ? "ε" : Greek.Letter(rest) ?? rest;
        static MathNode? Script(string text) =>
            text.Length == 0
                ? null
                : new Glyphs(Printable.Line(text).Replace('-', '−'), text.Length == 1 && char.IsLetter(text[0]) ? Face.Italic : Face.Upright);
        MathNode node = new Glyphs(rest, rest.Length == 1 ? Face.Italic : Face.Upright);
        node = notation is { Index: "", Upper: "" } ? node : new Scripted(node, Script(notation.Index), Script(notation.Upper));
        return new(prefix is { } derivative ? Row.Of(NameTable.Set(derivative, Face.Italic), node) : node);
    }

    private static Unit Boxed(Placeholder placeholder)
    {
        var number = Row.Of(Mark("⟨"), new Glyphs(placeholder.Number.ToString(CultureInfo.InvariantCulture), Face.Number), Mark("⟩"));
        return new(placeholder.Index.Length == 0 ? number : new Scripted(number, new Glyphs(placeholder.Index, Face.Number), null));
    }

    private List<MathNode> Series(PowerSeries series, bool slash)
    {
        var items = Terms(series.Terms(), slash);
        if (series.Remainder is { } order)
        {
            items.AddRange(items.Count > 0 ? [Operator("+")] : []);
            items.Add(new Unit(Row.Of(new Glyphs("O", Face.Italic), new Fenced(Sum(Expr.Power(Expr.Eps, order), slash)))));
        }

        return items.Count > 0 ? items : [Number(0)];
    }

    private MathNode Sum(Expr sum, bool slash) => sum.IsZero ? Number(0) : Row.Of(Terms(sum.Terms, slash));

    private List<MathNode> Terms(IEnumerable<Expr> terms, bool slash)
    {
        var items = new List<MathNode>();
        foreach (var term in terms.Select(Fraction.Of))
        {
            items.AddRange(
                items.Count > 0 ? [Operator(term.IsNegative ? "-" : "+")]
                : term.IsNegative ? [Mark("−")]
                : []
            );
            items.Add(Term(term, slash));
        }

        return items;
    }

    private MathNode Term(Fraction term, bool slash)
    {
        if (term.Below.IsEmpty)
        {
            return Product(term.Above, slash);
        }

        var divisor = term.Below.Length > 1 ? new Fenced(Product(term.Below, true)) : Factor(term.Below[0], true);
        var flat = Row.Of(Product(term.Above, true), Mark("/"), divisor);
        if (slash && flat.Width <= WidestSlashed)
        {
            return flat;
        }

        // The power of eps stands before the fraction, where the eye looks for the order.
        var (eps, above) = (term.Above.RemoveAll(factor => !IsEps(factor)), term.Above.RemoveAll(IsEps));
        (eps, above) = above.IsEmpty ? (above, eps) : (eps, above);
        MathNode Level(ImmutableArray<Expr> factors) => factors is [{ Kind: ExprKind.Sum } sum] ? Sum(sum, true) : Product(factors, true);
        var fraction = new Stacked(Level(above), Level(term.Below));
        return eps.IsEmpty ? fraction : Row.Of(Product(eps, slash), Glyphs.ThinSpace, fraction);
    }

    private MathNode Product(ImmutableArray<Expr> factors, bool slash)
    {
        static Expr Basis(Expr factor) => factor.Kind == ExprKind.Power && !IsRoot(factor) ? factor.Arguments[0] : factor;
        bool IsWord(Expr factor) =>
            Basis(factor) is var basis && (basis.Kind == ExprKind.Call || (basis.Kind == ExprKind.Symbol && names.IsWord(basis.Name)));
        var items = new List<MathNode>();
        foreach (var (i, factor) in factors.Index())
        {
            items.AddRange(
                i == 0 ? []
                : Basis(factor).IsNumber || (IsWord(factor) && IsWord(factors[i - 1])) ? [Operator("·")]
                : IsWord(factor) || IsWord(factors[i - 1]) || IsRoot(factors[i - 1]) ? [Glyphs.ThinSpace]
                : []
            );
            items.Add(Factor(factor, slash));
        }

        return Row.Of(items);
    }

    private static bool IsRoot(Expr factor) =>
        factor is { Kind: ExprKind.Power, Arguments: [_, { IsNumber: true } exponent] } && exponent.Value == new Rational(1, 2);

    private MathNode Factor(Expr factor, bool slash) =>
        factor switch
        {
            { Kind: ExprKind.Symbol } => names.Symbol(factor.Name),
            { Kind: ExprKind.Eps } => Eps,
            { Kind: ExprKind.Time } => Time,
            { IsNumber: true, Value: { Sign: >= 0 } value } when value.IsInteger || Fraction.IsDecimal(value) => Number(value),
            { Kind: ExprKind.Power } when IsRoot(factor) => new Radical(Sum(factor.Arguments[0], slash)),
            { Kind: ExprKind.Power, Arguments: [var basis, var exponent] } => Raise(basis, Sum(exponent, slash: true), slash),
            { Kind: ExprKind.Call } => Call(factor, slash),
            _ => new Fenced(Sum(factor, slash)),
        };

    private MathNode Raise(Expr basis, MathNode exponent, bool slash)
    {
        // A name's exponent sits on its last sign, above any subscript.
        MathNode OnName(MathNode name) =>
            name switch
            {
                Unit unit => new Unit(OnName(unit.Inner)),
                Row row => Row.Of([.. row.Items[..^1], OnName(row.Items[^1])]),
                Scripted { Upper: null } indexed => new Scripted(indexed.Base, indexed.Lower, exponent),
                _ => new Scripted(name, null, exponent),
            };
        var node = Factor(basis, slash);
        return basis.Kind == ExprKind.Symbol ? OnName(node) : new Scripted(node is Glyphs or Fenced ? node : new Fenced(node), null, exponent);
    }

    private MathNode Call(Expr call, bool slash)
    {
        var arguments = call.Arguments.Select(argument => Sum(argument, slash)).ToList();
        var relation = call.Function switch
        {
            Function.Eq => "=",
            Function.Neq => "≠",
            Function.Lt => "<",
            Function.Leq => "≤",
            Function.Gt => ">",
            Function.Geq => "≥",
            _ => null,
        };
        var name = call.Function == Function.Log ? "ln" : call.Function.ToString().ToLowerInvariant();
        return call.Function switch
        {
            Function.Pi => new Glyphs("π", Face.Upright),
            Function.Infinity => Mark("∞"),
            Function.Abs => new Fenced(Commas(arguments), "|", "|"),
            _ when relation is not null && arguments.Count == 2 => new Fenced(Row.Of(arguments[0], Operator(relation), arguments[1])),
            _ => Row.Of(new Glyphs(name, Face.Upright), new Fenced(Commas(arguments))),
        };
    }

    private static MathNode Commas(IEnumerable<MathNode> items) =>
        Row.Of(items.SelectMany((item, i) => i == 0 ? [item] : new[] { Mark(","), Glyphs.ThinSpace, item }));

    private static MathNode Number(Rational value)
    {
        var parts = Decimals.Exact(value)!.Split('e');
        if (parts is not [var digits, var exponent])
        {
            return new Glyphs(parts[0], Face.Number);
        }

        var power = new Scripted(new Glyphs("10", Face.Number), null, new Glyphs(exponent.Replace('-', '−'), Face.Number));
        return new Unit(digits == "1" ? power : Row.Of(new Glyphs(digits, Face.Number), Operator("×"), power));
    }

    private IEnumerable<MathNode> Side(ImmutableArray<Participant> side) =>
        side.IsEmpty
            ? [Mark("∅")]
            : side.SelectMany(
                (participant, i) =>
                {
                    var name = names.Chemical(participant.Name);
                    var term = participant.Coefficient.IsOne
                        ? name
                        : new Unit(Row.Of(Sum(participant.Coefficient, slash: true), Glyphs.ThinSpace, name));
                    return i == 0 ? [term] : new[] { Operator("+"), term };
                }
            );
}
