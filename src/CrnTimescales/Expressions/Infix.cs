using System.Text;
using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions;

/// <summary>Writes an expression with <c>+ - * / ^</c> and calls, as in JSON reports and .crn files.</summary>
internal sealed class Infix
{
    private static readonly Expr Half = new Rational(1, 2);

    private readonly StringBuilder text = new();
    private readonly Func<string, string> spell;

    private Infix(Func<string, string> spell) => this.spell = spell;

    /// <summary>Writes each name as <paramref name="spell"/> gives it, or as it stands.</summary>
    public static string Write(Expr expression, Func<string, string>? spell = null)
    {
        var writer = new Infix(spell ?? (name => name));
        writer.Sum(expression);
        return writer.text.ToString();
    }

    private void Sum(Expr sum)
    {
        var first = true;
        foreach (var term in (sum.IsZero ? [sum] : sum.Terms).Select(Fraction.Of))
        {
            text.Append(
                first ? (term.IsNegative ? "-" : "")
                : term.IsNegative ? " - "
                : " + "
            );
            first = false;
            Join(term.Above, "*", Factor);
            if (!term.Below.IsEmpty)
            {
                text.Append(term.Below.Length > 1 ? "/(" : "/");
                Join(term.Below, "*", Factor);
                text.Append(term.Below.Length > 1 ? ")" : "");
            }
        }
    }

    private void Factor(Expr factor)
    {
        if (factor is { Kind: ExprKind.Power, Arguments: [var basis, var exponent] } && !exponent.Equals(Half))
        {
            Atom(basis);
            text.Append('^');
            Atom(exponent);
        }
        else
        {
            Atom(factor);
        }
    }

    private void Atom(Expr atom)
    {
        switch (atom.Kind)
        {
            case ExprKind.Symbol:
                text.Append(spell(atom.Name));
                break;
            case ExprKind.Eps:
                text.Append("eps");
                break;
            case ExprKind.Time:
                text.Append("time");
                break;
            case ExprKind.Number when atom.Value.Sign >= 0 && (atom.Value.IsInteger || Fraction.IsDecimal(atom.Value)):
                text.Append(Decimals.Exact(atom.Value));
                break;
            case ExprKind.Power when atom.Arguments[1].Equals(Half):
                Call("sqrt", [atom.Arguments[0]]);
                break;
            case ExprKind.Call:
                Call(atom.Function.ToString().ToLowerInvariant(), atom.Arguments);
                break;
            default:
                Call("", [atom]);
                break;
        }
    }

    private void Call(string name, ImmutableArray<Expr> arguments)
    {
        text.Append(name).Append('(');
        Join(arguments, ", ", Sum);
        text.Append(')');
    }

    private void Join(ImmutableArray<Expr> items, string separator, Action<Expr> write)
    {
        for (var i = 0; i < items.Length; i++)
        {
            text.Append(i > 0 ? separator : "");
            write(items[i]);
        }
    }
}
