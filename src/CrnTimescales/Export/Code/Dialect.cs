using System.Globalization;
using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>How a programming language writes formulas.</summary>
internal abstract class Dialect
{
    protected const string Indent = "    ";

    private const int Width = 100;

    /// <summary>The keywords, and the names that a function of the model's formulas needs for itself.</summary>
    public abstract string Reserved { get; }

    public abstract string Comment { get; }

    /// <summary>A routine with more statements keeps its locals in an array, so that it can be cut into parts.</summary>
    public virtual int LongestRoutine => int.MaxValue;

    public virtual bool CanSetFields => true;

    /// <summary>Whether its solver takes root functions.</summary>
    public virtual bool OffersRoots => false;

    protected virtual string PowerSign => "^";

    protected virtual Func<string, string, string>? PowerCall => null;

    protected virtual long LargestPlainInteger => 1_000_000;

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
            {
                Power = PowerCall,
            }
        );

    /// <summary>Whether a library's header may have taken an identifier that is not <see cref="Reserved"/>.</summary>
    public virtual bool MayBeMacro(string identifier) => false;

    /// <summary>A line comment, for a text without control characters.</summary>
    public virtual string Remark(string text) => $"{Comment} {text}".TrimEnd();

    public virtual string Field(string name) => "p." + name;

    /// <summary>A routine as the lines of a function, without their first indent.</summary>
    public string Lines(Routine routine)
    {
        const string NewLine = "\n" + Indent;
        var lines = routine.Statements.Select(statement => Line(statement, NewLine));
        if (routine.Overflow is { } test)
        {
            var scaled = routine.Scaled.Select(statement => Line(statement, NewLine + Indent));
            lines = [.. lines, Remark(Routine.ScaledComment), When(test, scaled, NewLine)];
        }

        return string.Join(NewLine, lines);
    }

    /// <summary>A vector of formulas.</summary>
    public virtual string Vector(string[] entries) => $"[{string.Join(", ", entries)}]";

    /// <summary>A number that the caller gave, as the formulas need it.</summary>
    public virtual string Given(string number) => number;

    /// <summary>A formula that gives some value, and no error, where it does not exist.</summary>
    public virtual string Attempt(string formula) => formula;

    /// <summary>A vector's entry, counted from 0.</summary>
    public abstract string Entry(string vector, params int[] place);

    /// <summary>The same for a square matrix of this size.</summary>
    public virtual string Entry(string matrix, int row, int column, int size) => Entry(matrix, row, column);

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

    /// <summary>An assignment, broken into these lines.</summary>
    protected abstract string Assign(string left, IReadOnlyList<string> lines, string newLine);

    /// <summary>Statements that are carried out on a condition.</summary>
    protected virtual string When(string condition, IEnumerable<string> statements, string newLine) =>
        $"if {condition}{string.Concat(statements.Select(statement => newLine + Indent + statement))}{newLine}end";

    protected virtual string Line(CodeLine statement, string newLine) =>
        Assign(statement.Place, Wrap(statement.Value, Width - statement.Place.Length), newLine + Indent)
        + statement.Comment;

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

    /// <summary>Lines that each end after an operator or a comma.</summary>
    protected static List<string> Wrap(string formula, int first = Width)
    {
        var (lines, start, last) = (new List<string>(), 0, 0);
        for (var i = 1; i <= formula.Length; i++)
        {
            if (i == formula.Length || (formula[i] == ' ' && formula[i - 1] is '+' or '-' or ','))
            {
                if (i - start > (lines.Count == 0 ? first : Width) && last > start)
                {
                    lines.Add(formula[start..last]);
                    start = last + 1;
                }

                last = i;
            }
        }

        return [.. lines, formula[start..]];
    }
}
