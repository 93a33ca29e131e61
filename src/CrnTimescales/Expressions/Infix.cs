using System.Text;
using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions;

/// <summary>What differs between the languages that write formulas with <c>+ - * /</c>.</summary>
/// <param name="Leaf">Writes a symbol, eps or time.</param>
/// <param name="Number">Writes a number that is not negative, or gives null to have it written as a quotient.</param>
/// <param name="Call">Writes a function of its arguments. No function is the square root.</param>
/// <param name="PowerSign">What stands before an exponent.</param>
internal sealed record InfixStyle(
    Func<Expr, string> Leaf,
    Func<Rational, string?> Number,
    Func<Function?, string[], string> Call,
    string PowerSign
)
{
    /// <summary>Writes a power of a base, in a language that has no sign for one.</summary>
    public Func<string, string, string>? Power { get; init; }
}

/// <summary>Writes an expression on one line, for JSON reports, .crn files and programs.</summary>
internal sealed class Infix
{
    private static readonly Expr Half = new Rational(1, 2);

    private readonly StringBuilder text = new();
    private readonly InfixStyle style;

    private Infix(InfixStyle style) => this.style = style;

    /// <summary>As a .crn file has it, with each name as <paramref name="spell"/> gives it, or as it stands.</summary>
    public static string Write(Expr expression, Func<string, string>? spell = null) =>
        Write(
            expression,
            new InfixStyle(
                leaf =>
                    leaf.Kind == ExprKind.Eps ? "eps"
                    : leaf.Kind == ExprKind.Time ? "time"
                    : spell?.Invoke(leaf.Name) ?? leaf.Name,
                value => value.IsInteger || Fraction.IsDecimal(value) ? Decimals.Exact(value) : null,
                (function, arguments) =>
                    $"{function?.ToString().ToLowerInvariant() ?? "sqrt"}({string.Join(", ", arguments)})",
                "^"
            )
        );

    public static string Write(Expr expression, InfixStyle style)
    {
        var writer = new Infix(style);
        writer.Sum(expression);
        return writer.text.ToString();
    }

    private void Sum(Expr sum)
    {
        if (sum.IsNumber && style.Number(sum.Value.Abs()) is { } number)
        {
            text.Append(sum.Value.Sign < 0 ? "-" : "").Append(number);
            return;
        }

        var first = true;
        foreach (var term in sum.Terms.Select(Fraction.Of))
        {
            text.Append(
                first ? (term.IsNegative ? "-" : "")
                : term.IsNegative ? " - "
                : " + "
            );
            first = false;
            Product(term.Above);
            if (!term.Below.IsEmpty)
            {
                text.Append(term.Below.Length > 1 ? "/(" : "/");
                Product(term.Below);
                text.Append(term.Below.Length > 1 ? ")" : "");
            }
        }
    }

    private void Factor(Expr factor)
    {
        if (factor is { Kind: ExprKind.Power, Arguments: [var basis, var exponent] } && !exponent.Equals(Half))
        {
            if (style.Power is { } call)
            {
                text.Append(call(Write(basis, style), Write(exponent, style)));
                return;
            }

            Atom(basis);
            text.Append(style.PowerSign);
            Atom(exponent);
        }
        else
        {
            Atom(factor);
        }
    }

    private void Atom(Expr atom)
    {
        var whole = atom.Kind switch
        {
            ExprKind.Symbol or ExprKind.Eps or ExprKind.Time => style.Leaf(atom),
            ExprKind.Number when atom.Value.Sign >= 0 => style.Number(atom.Value),
            ExprKind.Power when atom.Arguments[1].Equals(Half) => style.Call(null, [Write(atom.Arguments[0], style)]),
            ExprKind.Call => style.Call(atom.Function, [.. atom.Arguments.Select(argument => Write(argument, style))]),
            _ => null,
        };
        text.Append(whole ?? "(");
        if (whole is null)
        {
            Sum(atom);
            text.Append(')');
        }
    }

    private void Product(ImmutableArray<Expr> factors)
    {
        for (var i = 0; i < factors.Length; i++)
        {
            text.Append(i > 0 ? "*" : "");
            Factor(factors[i]);
        }
    }
}
