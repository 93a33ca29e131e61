using System.Globalization;
using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>How a programming language writes formulas.</summary>
internal abstract class Dialect
{
    private const long LargestPlainInteger = 1_000_000;

    /// <summary>The keywords, and the names that a function of the model's formulas needs for itself.</summary>
    public abstract string Reserved { get; }

    public abstract string Comment { get; }

    protected abstract string PowerSign { get; }

    /// <summary>The formula, with each symbol, eps and time written as <paramref name="leaf"/> says.</summary>
    public string Write(Expr formula, Func<Expr, string> leaf) =>
        Infix.Write(
            formula,
            new InfixStyle(
                leaf,
                value => Decimals.Exact(value) is null ? null : Literal(value.ToDouble()),
                Call,
                PowerSign
            )
        );

    /// <summary>An assignment or other statement, broken into these lines.</summary>
    public abstract string Statement(string left, IReadOnlyList<string> lines, string newLine);

    /// <summary>Statements that are carried out on a condition.</summary>
    public virtual string When(string condition, IEnumerable<string> statements, string newLine) =>
        $"if {condition}{string.Concat(statements.Select(statement => $"{newLine}    {statement}"))}{newLine}end";

    /// <summary>A vector of formulas.</summary>
    public virtual string Vector(IEnumerable<string> entries) => $"[{string.Join(", ", entries)}]";

    /// <summary>A number that the caller gave, as the formulas need it.</summary>
    public virtual string Given(string number) => number;

    public virtual string AtLeastZero(string number) => $"max({number}, 0)";

    /// <summary>A formula that gives some value, and no error, where it does not exist.</summary>
    public virtual string Attempt(string formula) => formula;

    /// <summary>A vector's entry, counted from 0.</summary>
    public abstract string Entry(string vector, params int[] place);

    /// <summary>A string literal for a text without control characters.</summary>
    public abstract string Quote(string text);

    /// <summary>
    /// Large whole numbers are written as floating-point ones, since they overflow or are slow as integers.
    /// </summary>
    public string Literal(double value) =>
        !double.IsFinite(value)
            ? (value < 0 ? "-" : "") + Call(double.IsNaN(value) ? Function.NaN : Function.Infinity, [])
        : value
            .ToString("R", CultureInfo.InvariantCulture)
            .Replace("E+", "e", StringComparison.Ordinal)
            .Replace('E', 'e')
            is var text
        && Math.Abs(value) > LargestPlainInteger
        && text.AsSpan().IndexOfAny(".e") < 0
            ? text + ".0"
        : text;

    /// <summary>Null for a square root. A truth value is a number: 1 or 0.</summary>
    protected abstract string Call(Function? function, string[] arguments);

    /// <summary>The sign of a comparison, or null for another function.</summary>
    protected static string? Comparison(Function? function, string unequal) =>
        function switch
        {
            Function.Eq => "==",
            Function.Neq => unequal,
            Function.Lt => "<",
            Function.Leq => "<=",
            Function.Gt => ">",
            Function.Geq => ">=",
            _ => null,
        };

    /// <summary>The name that C and most languages have for a function of one argument.</summary>
    protected static string UsualName(Function? function) =>
        function switch
        {
            null => "sqrt",
            Function.Ceiling => "ceil",
            _ => function.ToString()!.ToLowerInvariant().Replace("arc", "a", StringComparison.Ordinal),
        };

    /// <summary>The pieces from the last to the first, each wrapped around those after it.</summary>
    protected string Nested(string[] pieces, Func<string, string, string, string> choose) =>
        pieces
            .Chunk(2)
            .Reverse()
            .Aggregate(
                Call(Function.NaN, []),
                (otherwise, piece) =>
                    piece is [var value, var condition] ? choose(value, condition, otherwise) : piece[0]
            );
}
