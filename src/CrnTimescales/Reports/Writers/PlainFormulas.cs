using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Writers;

/// <summary>Formulas and reactions on one line, as they would be typed in a .crn file.</summary>
internal static class PlainFormulas
{
    public static string Write(Formula formula)
    {
        var parts = formula.Flat();
        return string.Concat(parts.Select((part, i) => (i > 0 && IsSpaced(parts, i) ? " " : "") + Part(part)));
    }

    public static string Write(Scheme scheme) =>
        scheme.Gas is { } gas
            ? Printable.Line(gas.Equation(scheme.Left, scheme.Right, scheme.IsReversible))
            : $"{Side(scheme.Left)} {(scheme.IsReversible ? "<->" : "->")} {Side(scheme.Right)}";

    /// <summary>Whether a space comes before the part at this place.</summary>
    public static bool IsSpaced(ImmutableArray<Formula> parts, int i) =>
        (parts[i - 1], parts[i]) switch
        {

            (_, Sign { Text: ")" or "," or "′" })
            or
            (Sign { Text: "(" }, _)
            or (Notation or Sign { Text: ")" }, Sign { Text: "(" }) => false,
            (Sign { Text: "·" or "/" }, _) or (_, Sign { Text: "·" or "/" }) => parts.Any(part => part is FormulaGrid),
            (Sign { Text: "-" }, _) => i > 1 && parts[i - 2] is not Sign { Text: not ")" },
            _ => true,
        };

    public static string Part(Formula part) =>
        part switch
        {
            Scalar scalar => Infix.Write(scalar.Value, Spell),
            TimeDerivative derivative => $"d{Spell(derivative.Name)}/d{derivative.Time}",
            Notation notation => Printable.Line(
                notation.Letter
                    + (notation.Index.Length == 0 || char.IsAsciiDigit(notation.Index[0]) ? "" : "_")
                    + notation.Index
                    + (notation.Upper.Length == 0 ? "" : "^")
                    + notation.Upper
            ),
            Placeholder placeholder => string.Create(
                CultureInfo.InvariantCulture,
                $"<{placeholder.Number}>{(placeholder.Index.Length > 0 ? $"({placeholder.Index})" : "")}"
            ),
            PowerSeries series => Series(series),
            FormulaGrid grid =>
                $"({string.Join(grid.Rows.Any(row => row.Length > 1) ? "; " : ", ", grid.Rows.Select(Row))})",
            Sign sign => sign.Text switch
            {
                "·" => "*",
                "→" => "->",
                "′" => "'",
                "…" => "...",
                _ => Printable.Line(sign.Text),
            },
            Words words => Printable.Line(words.Text).Trim(),
            _ => Write(part),
        };

    /// <summary>A name goes in square brackets unless it is an identifier or a backward constant such as k-1.</summary>
    private static string Spell(string name)
    {
        var isWord = name.Length > 0 && !char.IsDigit(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c == '_');
        var stem = name.EndsWith("_hat", StringComparison.Ordinal) ? name[..^"_hat".Length] : name;
        var isBackward = stem is ['k' or 'K', '-', >= '0' and <= '9', ..] && stem[2..].All(char.IsAsciiLetterOrDigit);
        return name is [PlainBrackets.Spelt, .. var spelt] ? spelt
            : Numerals.Text(name) is { } number ? number
            : (isWord && name is not ("eps" or "time")) || isBackward ? name
            : $"[{Printable.Line(name)}]";
    }

    private static string Row(ImmutableArray<Formula> row) => string.Join(", ", row.Select(Write));

    private static string Series(PowerSeries series)
    {
        var sum = Expr.Sum(series.Terms());
        var remainder = series.Remainder is { } order ? $"O({Expr.Power(Expr.Eps, order)})" : null;
        return remainder is null ? Infix.Write(sum, Spell)
            : sum.IsZero ? remainder
            : $"{Infix.Write(sum, Spell)} + {remainder}";
    }

    private static string Yield(Expr share) =>
        Infix.Write(share, Printable.Line) is var text && share.Kind == ExprKind.Sum ? $"({text})" : text;

    private static string Side(ImmutableArray<Participant> side) =>
        side.IsEmpty
            ? "0"
            : string.Join(
                " + ",
                side.Select(participant =>
                {
                    var name = Printable.Line(participant.Name);
                    var apart = !participant.Coefficient.IsInteger || name is [] or [>= '0' and <= '9', ..];
                    return participant.Yield is { } share ? $"{Yield(share)} {name}"
                        : participant.Coefficient.IsOne ? name
                        : $"{Expr.Number(participant.Coefficient)}{(apart ? " " : "")}{name}";
                })
            );
}
