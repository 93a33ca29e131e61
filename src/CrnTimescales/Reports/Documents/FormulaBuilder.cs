using System.Globalization;
using System.Runtime.CompilerServices;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reports.Documents;

/// <summary>Reads the text of <see cref="Formula.Of"/>.</summary>
[InterpolatedStringHandler]
internal sealed class FormulaBuilder(int literalLength, int formattedCount)
{
    private readonly List<Formula> parts = new(literalLength / 2 + formattedCount);

    // A whole number in braces may be an index, so text is read only once a formula or the end follows it.
    private string unread = "";

    public void AppendLiteral(string text) => unread += text;

    public void AppendFormatted(int number) => unread += number.ToString(CultureInfo.InvariantCulture);

    public void AppendFormatted(Formula part) => Parts().Add(part);

    public List<Formula> Parts()
    {
        while ((unread = unread.TrimStart()).Length > 0)
        {
            parts.Add(
                char.IsAsciiDigit(unread[0]) ? Number()
                : char.IsAsciiLetter(unread[0]) ? Symbol()
                : new Sign(Take(1))
            );
        }

        return parts;
    }

    private Scalar Number() => new(Rational.Parse(Word()) / (Skips('/') ? Rational.Parse(Word()) : 1));

    private Formula Symbol()
    {
        var (letter, index, upper) = (
            Word(),
            Skips('_') ? Word() : "",
            Skips('^') ? (Skips('-') ? "-" : "") + Word() : ""
        );
        return letter == "eps" && int.TryParse(upper is "" ? "1" : upper, CultureInfo.InvariantCulture, out var power)
            ? Expr.Power(Expr.Eps, power)
            : new Notation(letter, index) { Upper = upper };
    }

    private bool Skips(char sign) => unread.StartsWith(sign) && Take(1).Length > 0;

    private string Word() => Take(unread.TakeWhile(char.IsAsciiLetterOrDigit).Count());

    private string Take(int length)
    {
        (var taken, unread) = (unread[..length], unread[length..]);
        return taken;
    }
}
