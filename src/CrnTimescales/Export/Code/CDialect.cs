using System.Text.RegularExpressions;
using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>Formulas and routines in C99. Every number is a double, and matrices are stored by columns.</summary>
internal sealed partial class CDialect : Dialect
{
    /// <summary>What every routine takes, so that one can be cut into parts or stand in a table.</summary>
    public const string Signature =
        "(Model *restrict p, double time, const double *state, const double *unknowns,\n"
        + "        double *restrict result, double *restrict slopes)";

    private const string Arguments = "(p, time, state, unknowns, result, slopes)";

    // A compiler's time grows faster than the length of a function.
    private const int StatementsInAPart = 100;

    public override string Reserved =>
        "alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern "
        + "false float for goto if inline int long nullptr register restrict return short signed sizeof static "
        + "static_assert struct switch thread_local true typedef typeof typeof_unqual union unsigned void volatile while "
        + "acos acosh asin asinh atan atanh ceil cos cosh exp fabs floor fmod log pow sin sinh sqrt tan tanh tgamma trunc "
        + "power larger smaller either Model given work matrix quiet solver_rtol held pending waiting "
        + "BUFSIZ DOMAIN EDOM EOF ERANGE I INFINITY MAXFLOAT NAN NULL OVERFLOW PLOSS SING TLOSS UNDERFLOW X_TLOSS "
        + "complex errno i386 imaginary linux math_errhandling stderr stdin stdout sun unix";

    public override string Comment => "//";

    public override int LongestRoutine => 600;

    public override bool OffersRoots => true;

    protected override long LargestPlainInteger => -1;

    protected override Func<string, string, string> PowerCall => (basis, exponent) => $"power({basis}, {exponent})";

    /// <summary>A list of initialisers, in lines.</summary>
    public static string List(string entries) => string.Join("\n" + Indent, Wrap(entries));

    public override bool MayBeMacro(string identifier) => MacroNames().IsMatch(identifier);

    /// <summary>A backslash at the end, which ??/ also spells, would make the next line a part of the comment.</summary>
    public override string Remark(string text) =>
        base.Remark(Trigraphs().Replace(text, "? ")) is var line && line.EndsWith('\\') ? line + " //" : line;

    public override string Field(string name) => "p->" + name;

    public override string Vector(string[] entries) =>
        entries.Length == 0 ? "0, NULL" : $"{entries.Length}, (const double[]){{{string.Join(", ", entries)}}}";

    public override string Entry(string vector, params int[] place) => $"{vector}[{place[0]}]";

    public override string Entry(string matrix, int row, int column, int size) => $"{matrix}[{row} + {size}*{column}]";

    public override string Quote(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '\\' or '"' or '?' ? $"\\{letter}" : $"{letter}"))}\"";

    /// <summary>A routine as a function, after those into which a long one is cut.</summary>
    /// <param name="name">Its identifier.</param>
    /// <param name="comment">What it gives.</param>
    /// <param name="routine">Its statements.</param>
    /// <param name="isRare">Whether a run calls it so seldom that optimising a long one would not pay.</param>
    public string Define(string name, string comment, Routine routine, bool isRare = false)
    {
        var parts = new List<string>();
        string Calls(ImmutableArray<CodeLine> statements)
        {
            var first = parts.Count;
            foreach (var part in statements.Chunk(StatementsInAPart))
            {
                parts.Add(Definition($"{name}_part{parts.Count + 1}", Lines(new([.. part]))));
            }

            // Through a volatile table, or the compiler would join the parts again.
            var names = Enumerable.Range(first + 1, parts.Count - first).Select(k => $"{name}_part{k}");
            return $"{{\n{Indent}{Indent}static Formulas *const volatile parts[] = {{{List(string.Join(", ", names))}}};\n"
                + $"{Indent}{Indent}for (int k = 0; k < {parts.Count - first}; k++) parts[k]{Arguments};\n{Indent}}}";
        }

        var body =
            routine.Statements.Length <= LongestRoutine
                ? Lines(routine) + string.Concat(routine.Unread.Select(local => $"\n{Indent}(void){local};"))
                : Calls(routine.Statements)
                    + (routine.Overflow is { } test ? $"\n{Indent}if ({List(test)}) {Calls(routine.Scaled)}" : "");
        var before = string.Concat(parts.Select(part => part + "\n\n"));
        if (isRare && parts.Count > 0)
        {
            before = Pragmas("push_options", "optimize(\"O0\")") + before + Pragmas("pop_options");
        }

        return $"{before}// {comment}\n{Definition(name, body)}";
    }

    protected override string Assign(string left, IReadOnlyList<string> lines, string newLine) =>
        $"{left} = {string.Join(newLine, lines)};";

    protected override string When(string condition, IEnumerable<string> statements, string newLine) =>
        $"if ({condition}) {{{string.Concat(statements.Select(statement => newLine + Indent + statement))}{newLine}}}";

    protected override string Line(CodeLine statement, string newLine) =>
        (statement.Declares ? "double " : "") + base.Line(statement, newLine);

    protected override string Call(Function? function, string[] arguments)
    {
        string Truths(string sign) => string.Join($" {sign} ", arguments.Select(one => $"({one} != 0)"));
        return function switch
        {
            Function.Pi => "3.141592653589793",
            Function.Infinity => "(double)INFINITY",
            Function.NaN => "(double)NAN",
            Function.Abs => $"fabs({arguments[0]})",
            Function.Factorial => $"tgamma({arguments[0]} + 1)",
            Function.Min or Function.Max when arguments is [var only] => $"({only})",
            Function.Min => arguments.Aggregate((a, b) => $"smaller({a}, {b})"),
            Function.Max => arguments.Aggregate((a, b) => $"larger({a}, {b})"),
            Function.And => arguments.Length == 0 ? "1.0" : $"(double)({Truths("&&")})",
            Function.Or => arguments.Length == 0 ? "0.0" : $"(double)({Truths("||")})",
            Function.Xor => arguments.Length == 0 ? "0.0" : $"(double)({Truths("^")})",
            Function.Not => $"(double)({arguments[0]} == 0)",
            Function.Quotient => $"trunc(({arguments[0]})/({arguments[1]}))",
            Function.Rem => $"fmod({arguments[0]}, {arguments[1]})",
            Function.Piecewise =>
                $"({Nested(arguments, (value, condition, otherwise) => $"{condition} != 0 ? {value} : {otherwise}")})",
            _ => Comparison(function, "!=") is { } sign
                ? $"(double)({arguments[0]} {sign} {arguments[1]})"
                : $"{UsualName(function)}({arguments[0]})",
        };
    }

    private static string Pragmas(params string[] pragmas) =>
        "#if defined(__GNUC__) && !defined(__clang__)\n"
        + $"{string.Concat(pragmas.Select(pragma => $"#pragma GCC {pragma}\n"))}#endif\n\n";

    private static string Definition(string name, string body) =>
        $"static void {name}{Signature} {{\n{Indent}MODEL_MAY_IGNORE;\n{(body.Length == 0 ? "" : $"{Indent}{body}\n")}}}";

    [GeneratedRegex(
        "^(M_(E$|E[fl]|L[ON]|PI|SQRT|[12]_[PS])|FP_|HUGE|SNAN|MATH_ERR|MODEL_|CV_|CVLS_|SUN|SEEK_|EXIT_|(L?DBL|FLT)_)|_(MAX|MIN)$"
    )]
    private static partial Regex MacroNames();

    [GeneratedRegex(@"\?(?=\?)")]
    private static partial Regex Trigraphs();
}
