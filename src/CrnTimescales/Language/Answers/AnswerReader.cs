using System.Text;
using System.Text.RegularExpressions;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Language.Answers;

/// <summary>
/// Reads a formula as it is written by hand. With the names known, it puts in the signs and brackets that were left
/// out, and the language's own reader does the rest.
/// </summary>
internal sealed partial class AnswerReader(AnswerNames names, bool divisorsRunOn, bool powersAreFractions)
{
    private const string Example = "write it as in k1*k2[A][M]/(k-1[M] + k2)";

    private readonly StringBuilder text = new();
    private readonly Dictionary<string, Expr> meanings = [];
    private readonly Stack<(char Closing, bool IsBelow)> open = [];
    private bool isAfterOperand;
    private bool isBelow;
    private int openRoots;

    /// <summary>
    /// Each way to read it, the likeliest first: k1/2k4 may have k4 below the line or not, and [A]^3/2 may be a half.
    /// </summary>
    /// <exception cref="InputException">It is no formula, or holds an unknown name.</exception>
    public static ImmutableArray<Expr> Readings(string formula, AnswerNames names) =>
        [
            .. (
                from fractions in (bool[])[true, false]
                from runOn in (bool[])[true, false]
                select new AnswerReader(names, runOn, fractions).Read(formula)
            ).Distinct(),
        ];

    private static InputException Unreadable(string cause, string remedy = Example) =>
        new($"the answer cannot be read: {cause}", remedy);

    [GeneratedRegex(@"^([0-9]+(\.[0-9]+)?|\.[0-9]+)(e[+-]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"^[0-9]+ ?/ ?[1-9][0-9]*(?![0-9.^])")]
    private static partial Regex Ratio();

    // Also ³⁄₂ and ¹/², which arrive as ^{3}/2 and ^{1}/^{2}.
    [GeneratedRegex(@"^(\^|\*\*) ?((?<p>-?[0-9])|\{(?<p>-?[0-9])\})/((?<q>[2-9])|\^\{(?<q>[2-9])\})(?![0-9.])")]
    private static partial Regex FractionalPower();

    [GeneratedRegex(@"^\\?(?<name>sqrt ?|(exp|ln|log)(?= ?\())")]
    private static partial Regex FunctionName();

    [GeneratedRegex(@"^(\[[^\[\]()/ ]+\](_?\{?\w+\}?)?|([kK]_?-(?=[0-9]))?[\w'\\]+(\{[^{}]*\})?)")]
    private static partial Regex Word();

    private Expr Read(string formula)
    {
        while ((formula = formula.TrimStart()).Length > 0)
        {
            formula = formula[Next(formula)..];
        }

        if (open.Count > 0 || !isAfterOperand)
        {
            throw open.Count > 0
                ? Unreadable("a bracket is never closed", $"add the missing '{open.Peek().Closing}'")
                : Unreadable("it ends where a name or a number should follow");
        }

        var (value, fault) = CrnReader.ReadFormula(text.ToString());
        return value?.Substitute(meanings) ?? throw Unreadable(fault!);
    }

    /// <summary>Writes what the text starts with, and returns its length.</summary>
    private int Next(string rest)
    {
        var (name, function) = (names.StartOf(rest), FunctionName().Match(rest));
        if (function.Success && function.Length > (name?.Length ?? 0))
        {
            var isBracketed =
                rest[function.Length..].TrimStart() is ['(' or '{' or '[', ..] next && names.StartOf(next) is null;
            Begin(function.Groups["name"].Value.Trim() + (isBracketed ? "" : "("));
            openRoots += isBracketed ? 0 : 1;
            return function.Length;
        }

        if (name is var (meaning, length))
        {
            var symbol = $"name_{meanings.Count}";
            meanings[symbol] = meaning;
            return Operand(symbol, length);
        }

        if (
            !isBelow
            && text is not [.., '^']
            && openRoots == 0
            && Ratio().Match(rest) is { Success: true } ratio
            && text is not [.., '^', '-']
        )
        {
            return Operand($"({ratio.Value})", ratio.Length);
        }

        if (Number().Match(rest) is { Success: true } number)
        {
            return Operand(number.Value, number.Length);
        }

        if (isAfterOperand && FractionalPower().Match(rest) is { Success: true } power)
        {
            var (above, below) = (Rational.Parse(power.Groups["p"].Value), Rational.Parse(power.Groups["q"].Value));
            if (
                above.Abs().IsOne
                || power.Value.EndsWith('}')
                || (powersAreFractions && (above / below).Denominator == below)
            )
            {
                text.Append("^(").Append((above / below).ToString()).Append(')');
                return power.Length;
            }
        }

        // Square brackets may also group, as in k[1 + x].
        return Word().Match(rest) is { Success: true } word && !(rest[0] == '[' && Groups(rest))
            ? throw names.Unknown(word.Value)
            : Sign(rest);
    }

    private bool Groups(string rest) =>
        rest[1..rest.IndexOf(']')] is var inner
        && (
            char.IsAsciiDigit(inner[0])
            || names.StartOf(inner) is var (_, length) && inner[length..] is ['+' or '-' or '*', _, ..]
        );

    private int Sign(string rest)
    {
        var (sign, length) = rest is ['*', '*', ..] ? ('^', 2) : (rest[0] is '·' or '×' or '•' ? '*' : rest[0], 1);
        var shown = Printable.Line(char.IsSurrogate(sign) ? rest[..Math.Min(2, rest.Length)] : rest[..length]);
        switch (sign)
        {
            case '(' or '[' or '{':
                Begin("(");
                open.Push((")]}"["([{".IndexOf(sign)], isBelow));
                isBelow = false;
                break;
            case ')' or ']' or '}' when !open.TryPeek(out var last) || last.Closing != sign:
                throw Unreadable($"'{sign}' closes no bracket of its kind", "match the brackets");
            case ')' or ']' or '}' when isAfterOperand:
                isBelow = open.Pop().IsBelow;
                return Operand(")", length, isWhole: false);
            case '+' or '-' when !isAfterOperand && openRoots == 0:
                text.Append(sign);
                break;
            case '+' or '-' or '*' or '/' or '^' when isAfterOperand:
                text.Append(sign);
                (isAfterOperand, isBelow) = (false, sign == '^' ? isBelow : sign == '/');
                break;
            case '+' or '-' or '*' or '/' or '^' or ')' or ']' or '}':
                throw Unreadable($"a name or a number is missing before '{shown}'");
            default:
                throw Unreadable($"'{shown}' is no part of a formula");
        }

        return length;
    }

    /// <summary>Starts a factor, with the sign that two factors side by side imply.</summary>
    private void Begin(string start)
    {
        text.Append(
                !isAfterOperand ? ""
                : isBelow && divisorsRunOn ? "/"
                : "*"
            )
            .Append(start);
        isAfterOperand = false;
    }

    private int Operand(string written, int length, bool isWhole = true)
    {
        isAfterOperand &= isWhole;
        Begin(written);
        text.Append(')', openRoots);
        (isAfterOperand, openRoots) = (true, 0);
        return length;
    }
}
