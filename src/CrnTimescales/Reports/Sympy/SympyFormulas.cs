using System.Globalization;
using System.Numerics;
using CrnTimescales.Expressions;

namespace CrnTimescales.Reports.Sympy;

/// <summary>
/// Respells the expressions of a JSON report in Python, so that SymPy's objects come out: no integer is divided by
/// another, truth values and numbers are told apart, and nothing is nested more deeply than Python can compile.
/// </summary>
internal sealed class SympyFormulas
{
    // Python nests a + b + c to the left, and SymPy sorts each partial sum.
    private const int LongestChain = 12;
    private const int DeepestNesting = 16;

    // Python refuses decimal literals of more than 4,300 digits.
    private const int LongestDecimal = 4000;

    private static readonly Dictionary<string, Function> Functions = Enum.GetValues<Function>()
        .ToDictionary(function => function.ToString().ToLowerInvariant());

    private readonly List<string> statements = [];
    private Func<string, string> spell = name => name;
    private string text = "";
    private int at;
    private int temporaries;

    private enum Kind
    {
        Integer,
        Object,
        Truth,
    }

    private char Next => at < text.Length ? text[at] : '\0';

    /// <summary>Whether a text is an expression in known symbols, and not words.</summary>
    public static bool IsFormula(string text, Func<string, bool> isSymbol)
    {
        var (wantsOperand, open) = (true, 0);
        for (var i = 0; i < text.Length;)
        {
            var (sign, end) = (text[i], EndOfWord(text, i));
            if (end > i)
            {
                var (word, isCall) = (text[i..end], end < text.Length && text[end] == '(');
                var isKnown = isCall
                    ? word == "sqrt" || Functions.ContainsKey(word)
                    : char.IsAsciiDigit(sign) || isSymbol(word);
                if (!wantsOperand || !isKnown)
                {
                    return false;
                }

                (i, wantsOperand) = (end, isCall);
                continue;
            }

            open +=
                sign == '(' ? 1
                : sign == ')' ? -1
                : 0;
            var fits = sign switch
            {
                ' ' or '-' => true,
                '(' => wantsOperand,
                ')' => open >= 0 && (!wantsOperand || text[i - 1] == '('),
                ',' => open > 0 && !wantsOperand,
                _ => sign is '+' or '*' or '/' or '^' && !wantsOperand,
            };
            if (!fits)
            {
                return false;
            }

            (i, wantsOperand) = (i + 1, sign == ' ' ? wantsOperand : sign != ')');
        }

        return !wantsOperand && open == 0;
    }

    /// <param name="formula">An expression of the JSON.</param>
    /// <param name="variableOf">The Python name for each of its symbols.</param>
    public string Write(string formula, Func<string, string> variableOf)
    {
        (text, at, spell) = (formula, 0, variableOf);
        return Object(Sum()).Text;
    }

    /// <summary>The assignments that must come before the formulas written since the last call.</summary>
    public List<string> TakeStatements()
    {
        List<string> taken = [.. statements];
        statements.Clear();
        return taken;
    }

    /// <summary>The end of the name or number that starts here.</summary>
    private static int EndOfWord(string text, int start)
    {
        int While(int i, Func<char, bool> holds)
        {
            while (i < text.Length && holds(text[i]))
            {
                i++;
            }

            return i;
        }

        if (!char.IsAsciiDigit(text[start]))
        {
            return While(start, c => char.IsAsciiLetterOrDigit(c) || c == '_');
        }

        var end = While(start, char.IsAsciiDigit);
        end = text.AsSpan(end) is ['.', >= '0' and <= '9', ..] ? While(end + 1, char.IsAsciiDigit) : end;
        return text.AsSpan(end) is ['e', >= '0' and <= '9', ..] or ['e', '-' or '+', >= '0' and <= '9', ..]
            ? While(end + 2, char.IsAsciiDigit)
            : end;
    }

    private static Code Number(Code code) =>
        code.Kind == Kind.Truth
            ? new($"_sp.Piecewise((1, {code.Text}), (0, True))", Kind.Object, code.Depth + 2)
            : code;

    private static Code Object(Code code) =>
        code.Kind == Kind.Integer ? new($"_Q({code.Text})", Kind.Object, code.Depth + 1) : Number(code);

    private static Code Truth(Code code) =>
        code.Kind == Kind.Truth ? code : new($"_sp.Ne({code.Text}, 0)", Kind.Truth, code.Depth + 1);

    private static Code Literal(string number) =>
        !number.All(char.IsAsciiDigit) ? new($"_Q(\"{number}\")", Kind.Object, 0)
        : number.Length <= LongestDecimal ? new(number, Kind.Integer, 0)
        : new(
            "0x" + BigInteger.Parse(number, CultureInfo.InvariantCulture).ToString("x", CultureInfo.InvariantCulture),
            Kind.Integer,
            0
        );

    private bool Skips(char sign)
    {
        while (Next == ' ')
        {
            at++;
        }

        var isNext = Next == sign;
        at += isNext ? 1 : 0;
        return isNext;
    }

    private Code Sum()
    {
        List<(bool IsNegative, Code Code)> terms = [(Skips('-'), Product())];
        while (Skips('-') is var isNegative && (isNegative || Skips('+')))
        {
            terms.Add((isNegative, Product()));
        }

        if (terms is [(false, var only)])
        {
            return only;
        }

        terms = terms.ConvertAll(term => (term.IsNegative, Number(term.Code)));
        var signed = terms.ConvertAll(term => (term.IsNegative ? "-" : "") + term.Code.Text);
        var depth = terms.Max(term => term.Code.Depth) + 1;
        var rest = terms.Skip(1).Select(term => (term.IsNegative ? " - " : " + ") + term.Code.Text);
        return terms.Count > LongestChain
            ? new(PythonText.Listed("_sp.Add(", signed, ")"), Kind.Object, depth)
            : new(
                signed[0] + string.Concat(rest),
                terms.TrueForAll(term => term.Code.Kind == Kind.Integer) ? Kind.Integer : Kind.Object,
                depth
            );
    }

    private Code Product()
    {
        var (product, length) = (Power(), 1);
        while (Skips('/') is var divides && (divides || Skips('*')))
        {
            var (left, right) = (
                Number(++length % (2 * LongestChain) == 0 ? Named(product) : product),
                Number(Power())
            );
            var (depth, areIntegers) = (
                Math.Max(left.Depth, right.Depth),
                left.Kind == Kind.Integer && right.Kind == Kind.Integer
            );
            product =
                divides && areIntegers
                    ? new($"_Q({left.Text}, {right.Text})", Kind.Object, depth + 1)
                    : new(
                        $"{left.Text}{(divides ? '/' : '*')}{right.Text}",
                        areIntegers ? Kind.Integer : Kind.Object,
                        depth
                    );
        }

        return product;
    }

    private Code Power()
    {
        if (Skips('-'))
        {
            var negated = Number(Power());
            return negated with { Text = "-" + negated.Text };
        }

        var basis = Atom();
        if (!Skips('^'))
        {
            return basis;
        }

        var (lower, upper) = (Object(basis), Number(Power()));
        return new($"{lower.Text}**{upper.Text}", Kind.Object, Math.Max(lower.Depth, upper.Depth));
    }

    private Code Atom()
    {
        if (Skips('('))
        {
            var inner = Sum();
            Skips(')');
            return Shallow(inner with { Text = $"({inner.Text})", Depth = inner.Depth + 1 });
        }

        var word = text[at..EndOfWord(text, at)];
        at += word.Length;
        if (char.IsAsciiDigit(word[0]) || Next != '(')
        {
            return char.IsAsciiDigit(word[0]) ? Literal(word) : new(spell(word), Kind.Object, 0);
        }

        var arguments = new List<Code>();
        for (at++; !Skips(')'); Skips(','))
        {
            arguments.Add(Sum());
        }

        return Shallow(Call(word, arguments));
    }

    private Code Call(string name, List<Code> arguments)
    {
        var depth = arguments.Select(argument => argument.Depth).DefaultIfEmpty().Max() + 2;
        Code Of(string function, Func<Code, Code> argument, Kind kind = Kind.Object) =>
            new($"_sp.{function}({string.Join(", ", arguments.Select(one => argument(one).Text))})", kind, depth);
        string Piece(Code[] pair) => $"({Number(pair[0]).Text}, {(pair is [_, var when] ? Truth(when).Text : "True")})";
        return Functions.TryGetValue(name, out var known)
            ? known switch
            {
                Function.Abs or Function.Min or Function.Max => Of(known.ToString(), Number),
                >= Function.Arcsin and <= Function.Arctanh => Of("a" + name["arc".Length..], Number),
                Function.And or Function.Or or Function.Xor or Function.Not => Of(known.ToString(), Truth, Kind.Truth),
                Function.Eq or Function.Lt or Function.Gt => Of(known.ToString(), Number, Kind.Truth),
                Function.Neq or Function.Leq or Function.Geq => Of(known.ToString()[..2], Number, Kind.Truth),
                Function.Quotient or Function.Rem => Truncated(known, Named(arguments[0]), Named(arguments[1])),
                Function.Piecewise => new(
                    $"_sp.Piecewise({string.Join(", ", arguments.Chunk(2).Select(Piece))})",
                    Kind.Object,
                    depth
                ),
                Function.Pi or Function.NaN => new("_sp." + name, Kind.Object, 0),
                Function.Infinity => new("_sp.oo", Kind.Object, 0),
                _ => Of(name, Number),
            }
            : Of(name, Number);
    }

    // SymPy's own floor and Mod round down, where ours round towards zero.
    private static Code Truncated(Function function, Code dividend, Code divisor)
    {
        var (a, b) = (Object(dividend).Text, Object(divisor).Text);
        var quotient = $"_sp.sign({a}/{b})*_sp.floor(_sp.Abs({a}/{b}))";
        return new(function == Function.Quotient ? $"({quotient})" : $"({a} - {b}*{quotient})", Kind.Object, 4);
    }

    private Code Shallow(Code code) => code.Depth > DeepestNesting ? Named(code) : code;

    private Code Named(Code code)
    {
        var name = string.Create(CultureInfo.InvariantCulture, $"_{++temporaries}");
        statements.Add($"{name} = {code.Text}");
        return new(name, code.Kind, 0);
    }

    private readonly record struct Code(string Text, Kind Kind, int Depth);
}
