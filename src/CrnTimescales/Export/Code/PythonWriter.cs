using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// A Python module that needs NumPy and SciPy. Every value is a NumPy number, so that a solver's bad guess gives NaN
/// and no exception.
/// </summary>
internal sealed class PythonWriter : Dialect
{
    public override string Reserved =>
        "False None True and as assert async await break class continue def del elif else except finally for from "
        + "global if import "
        + "in is lambda nonlocal not or pass raise return try while with yield np factorial";

    public override string Comment => "#";

    protected override string PowerSign => "**";

    public static string Write(ProgramModel model)
    {
        var code = new ProgramParts(model, new PythonWriter());
        var (memory, solve) = code.Implicit is null
            ? ("", "")
            : (", manifold=None", $"unknowns = (manifold or p._manifold)(time, state, p)\n{Indent}");
        solve = $"time, state, p = np.float64(time), np.asarray(state, dtype=np.float64), prepare(p)\n{Indent}{solve}";
        var parameters = code.Parameters.Select(one =>
            $"{Indent}p.{code.Identifier(one.Leaf)} = given(\"{code.Identifier(one.Leaf)}\""
            + (one.Value is null ? "" : ", " + code.Formula(one.Value))
            + $"){code.NameComment(one.Leaf)}\n"
        );
        var factorial = code.Calls(Function.Factorial) ? "\nfrom scipy.special import factorial" : "";
        var warnings = code.Ranges.Any() || code.ChecksSigns ? "\nimport warnings" : "";
        var check = code.Ranges.Any() ? $"check_ranges(p)\n{Indent}" : "";
        var signs = code.ChecksSigns
            ? $"if np.any(rows[:1] < -1e-6*np.abs(rows[:1]).max(initial=0)):\n{Indent}{Indent}warnings.warn(\"{ProgramParts.BelowZero}\")\n{Indent}"
            : "";
        var forget = code.Implicit is null ? "" : $"p._manifold.last = p._manifold.first\n{Indent}{Indent}";
        return $$""""
            """{{code.Kind}}. Run it to print CSV: python FILE [END [STEPS]]. Or import it and call simulate."""

            {{code.Note}}

            import sys{{warnings}}
            from types import SimpleNamespace

            import numpy as np
            from scipy.integrate import {{(code.Events.IsEmpty ? "solve_ivp" : "Radau")}}{{factorial}}

            VARIABLES = [{{code.Quoted(code.Variables)}}]
            SPECIES = [{{code.Quoted(code.Species)}}]


            def parameters(**changes):
                """The parameters, with some changed: parameters(name=2.5)."""

                def given(name, default=None):
                    value = changes.pop(name, default)
                    if value is None:
                        raise ValueError(f"{name} has no value: pass parameters({name}=...)")
                    return np.float64(value)

                {{OwnNames(code)}}p = SimpleNamespace()
            {{string.Concat(parameters)}}    if changes:
                    raise ValueError("no parameter is named " + ", ".join(changes))
                {{check}}return p

            {{Ranges(code)}}
            class Prepared(SimpleNamespace):
                def __setattr__(self, name, value):
                    raise AttributeError("change the parameters, and prepare them again")


            def prepare(p):
                """The parameters with all that follows from them. Give it to the functions below as p, and they do less."""
                if isinstance(p, Prepared):
                    return p
                p = SimpleNamespace(**vars(p)){{Constants(code)}}
                return Prepared(**vars(p))


            def initial_state(p):
                """The VARIABLES at time 0."""
                result = np.empty({{code.Size}})
                {{code.Body(code.Initial)}}
                return result

            {{PythonNumerics.Manifold(code)}}
            def rates(time, state, p{{memory}}):
                """The rates of change of the VARIABLES."""
                {{solve}}result = np.empty({{code.Size}})
                {{code.Body(code.Rates)}}
                return result

            {{PythonNumerics.Jacobian(code, memory, solve)}}
            def species(time, state, p{{memory}}):
                """The SPECIES of the full model."""
                {{solve}}result = np.empty({{code.Species.Length}})
                {{code.Body(code.AllSpecies)}}
                return result

            {{Pieces(code)}}{{(code.Events.IsEmpty ? "" : PythonEvents.Write(code, memory, solve))}}{{code.Helpers(
                (helper, name) => Source(helper, name, code)
            )}}
            def simulate(times, p=None, start=None, rtol=1e-8, atol={{code.AbsoluteTolerance}}):
                """A row of SPECIES for each of the rising times, from the VARIABLES start at time 0."""
                times = np.asarray(times, dtype=float)
                p = parameters() if p is None else p
                {{check}}start = initial_state(p) if start is None else start
                with np.errstate(all="ignore"):
                    p = prepare(p)
                    {{forget}}{{Run(code)}}
                    {{forget}}rows = np.array([species(time, state, p) for time, state in zip(times, states)])
                {{signs}}return rows


            if __name__ == "__main__":
                end = float(sys.argv[1]) if len(sys.argv) > 1 else {{code.End}}
                grid = np.linspace(0, end, 1 + (int(sys.argv[2]) if len(sys.argv) > 2 else 100))
                table = np.column_stack([grid, simulate(grid)])
                sys.stdout.reconfigure(encoding="utf-8")
                print({{code.Header}})
                np.savetxt(sys.stdout, table, fmt="%.12g", delimiter=",")

            """";
    }

    public override string Entry(string vector, params int[] place) => $"{vector}[{string.Join(", ", place)}]";

    public override string Quote(string text) =>
        $"\"{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    protected override string Assign(string left, IReadOnlyList<string> lines, string newLine) =>
        lines.Count == 1 ? $"{left} = {lines[0]}" : $"{left} = ({string.Join(newLine, lines)})";

    protected override string When(string condition, IEnumerable<string> statements, string newLine) =>
        $"if {condition}:{string.Concat(statements.Select(statement => newLine + Indent + statement))}";

    protected override string Call(Function? function, string[] arguments) =>
        function switch
        {
            Function.Pi => "np.pi",
            Function.Infinity => "np.inf",
            Function.NaN => "np.nan",
            Function.Factorial => $"factorial({arguments[0]})",
            Function.Min or Function.Max when arguments is [var a, var b] => $"np.{UsualName(function)}imum({a}, {b})",
            Function.Min or Function.Max => $"np.{UsualName(function)}([{string.Join(", ", arguments)}])",
            Function.And => $"np.float64(np.all([{string.Join(", ", arguments)}]))",
            Function.Or => $"np.float64(np.any([{string.Join(", ", arguments)}]))",
            Function.Xor => $"np.float64(np.count_nonzero([{string.Join(", ", arguments)}]) % 2)",
            Function.Not => $"np.float64({arguments[0]} == 0)",
            Function.Quotient => $"np.trunc(np.divide({arguments[0]}, {arguments[1]}))",
            Function.Rem => $"np.fmod({arguments[0]}, {arguments[1]})",
            Function.Piecewise =>
                $"np.float64({Nested(arguments, (value, condition, otherwise) => $"{value} if {condition} else {otherwise}")})",
            >= Function.Arcsin and <= Function.Arctanh => $"np.arc{UsualName(function)[1..]}({arguments[0]})",
            _ => Comparison(function, "!=") is { } sign
                ? $"np.float64({arguments[0]} {sign} {arguments[1]})"
                : $"np.{UsualName(function)}({arguments[0]})",
        };

    private static string Constants(ProgramParts code) =>
        (code.ConstantNames.IsEmpty ? "" : $"\n{Indent}{code.Body(code.Constants)}")
        + (code.Implicit is null ? "" : $"\n{Indent}p._manifold = Manifold()");

    /// <summary>Lets a parameter be set by its name in the model, where that is not its identifier.</summary>
    private static string OwnNames(ProgramParts code) =>
        code
            .Parameters.Select(one => (one.Leaf.Name, Identifier: code.Identifier(one.Leaf), one.Leaf.Kind))
            .Where(one => one.Kind == ExprKind.Symbol && one.Name != one.Identifier)
            .Select(one => $"{code.Quoted([one.Name])}: \"{one.Identifier}\"")
            .ToList()
            is [_, ..] pairs
            ? $"identifiers = {{{string.Join(", ", pairs)}}}\n{Indent}"
                + $"changes = {{identifiers.get(name, name): value for name, value in changes.items()}}\n{Indent}"
            : "";

    private static string Ranges(ProgramParts code) =>
        !code.Ranges.Any()
            ? ""
            : $$""""

                RANGES = {{{string.Join(", ", code.Ranges.Select(one => $"\"{one.Name}\": ({one.Low}, {one.High})"))}}}


                def check_ranges(p):
                    """Warns of each parameter that is outside its range."""
                    for name, (low, high) in RANGES.items():
                        if not low <= getattr(p, name) <= high:
                            warnings.warn(f"{name} = {getattr(p, name):g} is outside {low:g} to {high:g}, {{ProgramParts.Unmeasured}}")


                """";

    private static string Run(ProgramParts code)
    {
        var options = "rtol=rtol, atol=atol" + (code.FewestSteps is { } steps ? $", max_step=times[-1]/{steps}" : "");
        var text =
            !code.Events.IsEmpty ? "states = run_events(times, start, p, rtol=rtol, atol=atol)"
            : code.Switches == 0
                ? $"""
                    run = solve_ivp(rates, (0, times[-1]), start, "Radau", times, args=(p,), jac=jacobian, {options})
                    if not run.success:
                        raise RuntimeError(run.message)
                    states = run.y.T
                    """
            : $"""
                states = []
                for first, last in smooth_pieces(times[-1], p):
                    run = solve_ivp(
                        lambda time, state: rates(min(time, last), state, p), (first, last), start, "Radau",
                        jac=lambda time, state: jacobian(min(time, last), state, p), dense_output=True, {options}
                    )
                    if not run.success:
                        raise RuntimeError(run.message)
                    states += [run.sol(time) for time in times[len(states):np.searchsorted(times, last, "right")]]
                    start = run.y[:, -1]
                """;
        return text.Replace("\n", "\n" + Indent + Indent, StringComparison.Ordinal);
    }

    private static string Pieces(ProgramParts code) =>
        code.Switches == 0
            ? ""
            : $""""

                def switch_values(time, p):
                    """Step functions that change at each jump and turning point of what depends on time."""
                    time, p, result = np.float64(time), prepare(p), np.empty({code.Switches})
                    {code.Body(code.SwitchValues)}
                    return result


                def smooth_pieces(end, p):
                    """The spans of time in which no switch changes, by bisection. A solver must start afresh in each."""
                    waiting = [(time, switch_values(time, p)) for time in np.linspace(end, 0, 1001)]
                    pieces, first, (a, before) = [], 0.0, waiting.pop()
                    while waiting:
                        b, after = waiting[-1]
                        if not np.array_equal(before, after, equal_nan=True):
                            if a + 1e-30*end < (a + b)/2 < b:
                                waiting.append(((a + b)/2, switch_values((a + b)/2, p)))
                                continue
                            pieces.append((first, a))
                            first = b
                        if len(pieces) > {ProgramParts.MostPieces}:
                            raise RuntimeError("the rates jump or turn too often")
                        a, before = waiting.pop()
                    return pieces + [(first, end)]


                """";

    private static string Source(Helper helper, string name, ProgramParts code) =>
        helper switch
        {
            Helper.Radicand => $""""

                def {name}(x, power, state):
                    """The base of a broken power, which is 0 where the solver has taken it just below."""
                    if power % 1 != 0 and 0 <= -x <= {code.Undershoot} + 1e-6*np.abs(state).max():
                        return np.float64(0 if power > 0 else 1e-100)
                    return x


                """",
            Helper.Divisor => $""""

                def {name}(x):
                    """A denominator, which is tiny where it would be 0, so that 0/0 is 0 once species have run out."""
                    return np.float64(x or 1e-100)


                """",
            Helper.Whole => $""""

                def {name}(x):
                    """The whole number that x misses by a rounding error, as log(1000)/log(10) does, or else x."""
                    return np.rint(x) if np.abs(x - np.rint(x)) <= 1e-15*np.abs(x) else np.float64(x)


                """",
            _ => $""""

                def {name}(results, denominators):
                    """Whether something has left the range of floating-point numbers."""
                    sizes = np.abs(denominators)
                    return not (np.isfinite(sum(results)) and np.all((1e-300 < sizes) & (sizes < np.inf)))


                """",
        };
}
