using System.Globalization;
using System.Numerics;
using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Numbers, truth values and ids, in attributes and in MathML. Numbers are read exactly.</summary>
internal static class Literals
{
    public static Expr? Number(this XElement element, string attribute, DiagnosticLog log) =>
        element.Given(attribute) is { } text ? Number(text, element, log) : null;

    public static bool Flag(this XElement element, string attribute, DiagnosticLog log, bool otherwise = false)
    {
        var text = element.Given(attribute)?.ToLowerInvariant();
        if (text is not (null or "true" or "1" or "false" or "0"))
        {
            log.Add(element, SbmlProblems.BadValue(text, "true or false"));
        }

        return text is null ? otherwise : text is "true" or "1";
    }

    public static string Id(this XElement element, string attribute, DiagnosticLog log)
    {
        var id = element.Given(attribute);
        if (
            id is null
            || id.Length == 0
            || char.IsDigit(id[0])
            || !id.All(letter => char.IsLetterOrDigit(letter) || letter == '_')
        )
        {
            log.Add(
                element,
                id is null
                    ? SbmlProblems.Missing(element.Tag, attribute)
                    : SbmlProblems.BadValue(id, "an id of letters, digits and _")
            );
        }

        return id ?? "";
    }

    /// <summary>The value of a <c>cn</c> element.</summary>
    public static Expr Constant(XElement cn, DiagnosticLog log)
    {
        switch (cn.Given("type") ?? "real", Parts(cn), cn.Given("base") ?? "10")
        {
            case ("real" or "integer" or "double", [var text], "10"):
                return Number(text, cn, log);
            case ("e-notation", [var mantissa, var exponent], "10"):
                return mantissa.Contains('e', StringComparison.OrdinalIgnoreCase)
                    ? Number(mantissa, cn, log) * Number("1e" + exponent.Trim(), cn, log)
                    : Number($"{mantissa.Trim()}e{exponent.Trim()}", cn, log);
            case ("rational", [var top, var bottom], "10"):
                return Number(top, cn, log) / Number(bottom, cn, log);
            default:
                log.Add(
                    cn,
                    SbmlProblems.BadMath(
                        "<cn> must hold one decimal number, or two around <sep/> for the types e-notation and rational"
                    )
                );
                return Expr.One;
        }
    }

    // The texts on either side of each <sep/>.
    private static List<string> Parts(XElement cn)
    {
        List<string> parts = [""];
        foreach (var node in cn.Nodes())
        {
            parts.AddRange(node is XElement { Tag: "sep" } ? [""] : []);
            parts[^1] += (node as XText)?.Value;
        }

        return parts;
    }

    private static Expr Number(string given, XElement at, DiagnosticLog log)
    {
        var text = given
            .Trim()
            .Replace('\u2212', '-')
            .Replace('\u2013', '-')
            .Replace('\u2011', '-')
            .Replace('\u2010', '-')
            .ToLowerInvariant();
        var unsigned = text.StartsWith('-') || text.StartsWith('+') ? text[1..] : text;
        if (unsigned is "inf" or "infinity" or "nan")
        {
            return unsigned == "nan"
                ? Expr.Call(Function.NaN)
                : (text[0] == '-' ? -1 : 1) * Expr.Call(Function.Infinity);
        }

        var parts = unsigned.Split('e');
        var exponent = BigInteger.Zero;
        if (
            text.Length <= SbmlLimits.Digits
            && (
                parts.Length > 2
                || !IsDecimal(parts[0])
                || (
                    parts.Length == 2
                    && !BigInteger.TryParse(
                        parts[1],
                        NumberStyles.AllowLeadingSign,
                        CultureInfo.InvariantCulture,
                        out exponent
                    )
                )
            )
        )
        {
            log.Add(at, SbmlProblems.BadNumber(given.Trim()));
            return Expr.One;
        }

        return text.Length > SbmlLimits.Digits || BigInteger.Abs(exponent) > SbmlLimits.DecimalExponent
            ? throw log.Fatal(at, SbmlProblems.NumberTooLarge())
            : Rational.Parse(text);
    }

    private static bool IsDecimal(string text) =>
        text.Any(char.IsAsciiDigit)
        && text.Count('.') <= 1
        && text.All(letter => char.IsAsciiDigit(letter) || letter == '.');
}
