using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using static CrnTimescales.Reports.Typesetting.Glyphs;

namespace CrnTimescales.Reports.Typesetting;

/// <summary>
/// Lays out one expression. With <c>slash</c> it stands in a sentence, where a short quotient stays on the line.
/// </summary>
internal sealed class ExpressionSetter(NameTable names)
{
    private const double WidestSlashed = 13;

    public static bool IsEps(Expr factor) =>
        factor is { Kind: ExprKind.Eps } or { Kind: ExprKind.Power, Arguments: [{ Kind: ExprKind.Eps }, _] };

    public MathNode Sum(Expr sum, bool slash) => sum.IsZero ? Number(0) : MathRow.Of(Terms(sum.Terms, slash));

    public List<MathNode> Terms(IEnumerable<Expr> terms, bool slash)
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
        var flat = MathRow.Of(Product(term.Above, true), Mark("/"), divisor);
        if (slash && flat.Width <= WidestSlashed)
        {
            return flat;
        }

        // The power of eps stands before the fraction, where the eye looks for the order.
        var (eps, above) = (term.Above.RemoveAll(factor => !IsEps(factor)), term.Above.RemoveAll(IsEps));
        (eps, above) = above.IsEmpty ? (above, eps) : (eps, above);
        MathNode Level(ImmutableArray<Expr> factors) =>
            factors is [{ Kind: ExprKind.Sum } sum] ? Sum(sum, true) : Product(factors, true);
        var fraction = new MathFraction(Level(above), Level(term.Below));
        return eps.IsEmpty ? fraction : MathRow.Of(Product(eps, slash), Glyphs.ThinSpace, fraction);
    }

    private MathNode Product(ImmutableArray<Expr> factors, bool slash)
    {
        static Expr Basis(Expr factor) =>
            factor.Kind == ExprKind.Power && !IsRoot(factor) ? factor.Arguments[0] : factor;
        bool IsWord(Expr factor) =>
            Basis(factor) is var basis
            && (basis.Kind == ExprKind.Call || (basis.Kind == ExprKind.Symbol && names.IsWord(basis.Name)));
        var items = new List<MathNode>();
        foreach (var (i, factor) in factors.Index())
        {
            items.AddRange(
                i == 0 ? []
                : Basis(factor).IsNumber
                || Numerals.Text(Basis(factor).Name) is not null
                || (IsWord(factor) && IsWord(factors[i - 1]))
                    ? [Operator("·")]
                : IsWord(factor) || IsWord(factors[i - 1]) || IsRoot(factors[i - 1]) ? [Glyphs.ThinSpace]
                : []
            );
            items.Add(Factor(factor, slash));
        }

        return MathRow.Of(items);
    }

    private static bool IsRoot(Expr factor) =>
        factor is { Kind: ExprKind.Power, Arguments: [_, { IsNumber: true } exponent] }
        && exponent.Value == new Rational(1, 2);

    private MathNode Factor(Expr factor, bool slash) =>
        factor switch
        {
            { Kind: ExprKind.Symbol } when Numerals.Text(factor.Name) is { } text => Number(Rational.Parse(text)),
            { Kind: ExprKind.Symbol } => names.Symbol(factor.Name),
            { Kind: ExprKind.Eps } => new Glyphs("ε", Face.Italic),
            { Kind: ExprKind.Time } => new Glyphs("t", Face.Italic),
            { IsNumber: true, Value: { Sign: >= 0 } value } when value.IsInteger || Fraction.IsDecimal(value) => Number(
                value
            ),
            { Kind: ExprKind.Power } when IsRoot(factor) => new Radical(Sum(factor.Arguments[0], slash)),
            { Kind: ExprKind.Power, Arguments: [var basis, var exponent] } => Raise(
                basis,
                Sum(exponent, slash: true),
                slash
            ),
            { Kind: ExprKind.Call } => Call(factor, slash),
            _ => new Fenced(Sum(factor, slash)),
        };

    private MathNode Raise(Expr basis, MathNode exponent, bool slash)
    {
        // A name's exponent sits on its last sign, above any subscript.
        MathNode OnName(MathNode name) =>
            name switch
            {
                Unbroken unit => new Unbroken(OnName(unit.Inner)),
                MathRow row => MathRow.Of([.. row.Items[..^1], OnName(row.Items[^1])]),
                Scripted { Upper: null } indexed => new Scripted(indexed.Base, indexed.Lower, exponent),
                _ => new Scripted(name, null, exponent),
            };
        var node = Factor(basis, slash);
        return basis.Kind == ExprKind.Symbol
            ? OnName(node)
            : new Scripted(node is Glyphs or Fenced ? node : new Fenced(node), null, exponent);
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
            _ when relation is not null && arguments.Count == 2 => new Fenced(
                MathRow.Of(arguments[0], Operator(relation), arguments[1])
            ),
            _ => MathRow.Of(new Glyphs(name, Face.Upright), new Fenced(Commas(arguments))),
        };
    }

    public static MathNode Commas(IEnumerable<MathNode> items) =>
        MathRow.Of(items.SelectMany((item, i) => i == 0 ? [item] : new[] { Mark(","), Glyphs.ThinSpace, item }));

    public static MathNode Number(Rational value)
    {
        var parts = Decimals.Exact(value)!.Split('e');
        if (parts is not [var digits, var exponent])
        {
            return new Glyphs(parts[0], Face.Number);
        }

        var power = new Scripted(
            new Glyphs("10", Face.Number),
            null,
            new Glyphs(exponent.Replace('-', '−'), Face.Number)
        );
        return new Unbroken(digits == "1" ? power : MathRow.Of(new Glyphs(digits, Face.Number), Operator("×"), power));
    }
}
