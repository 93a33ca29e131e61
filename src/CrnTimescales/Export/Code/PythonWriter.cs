using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// A Python module that needs NumPy and SciPy. Every value is a NumPy number, so that a solver's bad guess gives NaN
/// and no exception.
/// </summary>
internal sealed class PythonWriter : Dialect
{
    private const string Indent = "    ";

    public override string Reserved =>
        "False None True and as assert async await break class continue def del elif else except finally for from "
        + "global if import "
        + "in is lambda nonlocal not or pass raise return try while with yield np factorial";

    public override string Comment => "#";

    protected override string PowerSign => "**";

    public static string Write(ExportedModel export)
    {
        var code = new ProgramParts(export, new PythonWriter());
        var (memory, solve) = code.Implicit is null
            ? ("", "")
            : (", manifold", $"unknowns = manifold(time, state, p)\n{Indent}");
        solve = $"time, state = np.float64(time), np.asarray(state, dtype=np.float64)\n{Indent}{solve}";
        var parameters = code.Parameters.Select(one =>
            $"{Indent}p.{code.Identifier(one.Leaf)} = given(\"{code.Identifier(one.Leaf)}\""
            + (one.Value is null ? "" : ", " + code.Formula(one.Value))
            + $"){code.NameComment(one.Leaf)}\n"
        );
        var factorial = code.Calls(Function.Factorial) ? "\nfrom scipy.special import factorial" : "";
        return $$""""
            """A reduced kinetic model. Run it to print CSV: python FILE [END [STEPS]]. Or import it and call simulate."""

            {{code.Note}}

            import sys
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

                p = SimpleNamespace()
            {{string.Concat(parameters)}}    if changes:
                    raise ValueError("no parameter is named " + ", ".join(changes))
                return p


            def initial_state(p):
                """The VARIABLES at time 0."""
                result = np.empty({{code.Rates.Length}})
                {{code.Body(code.Initial, Indent)}}
                return result

            {{Manifold(code)}}
            def rates(time, state, p{{memory}}):
                """The rates of change of the VARIABLES."""
                {{solve}}result = np.empty({{code.Rates.Length}})
                {{code.Body(code.Rates, Indent)}}
                return result


            def species(time, state, p{{memory}}):
                """The SPECIES of the full model."""
                {{solve}}result = np.empty({{code.Species.Length}})
                {{code.Body(code.Species.Select(Expr.Symbol), Indent)}}
                return result

            {{Pieces(code)}}{{(code.Events.IsEmpty ? "" : PythonEvents.Write(code, memory, solve))}}{{code.Helpers((helper, name) => Source(helper, name, code))}}
            def simulate(times, p=None, start=None, rtol=1e-8, atol={{code.AbsoluteTolerance}}):
                """A row of SPECIES for each of the rising times, from the VARIABLES start at time 0."""
                times = np.asarray(times, dtype=float)
                p = parameters() if p is None else p
                start = initial_state(p) if start is None else start
                with np.errstate(all="ignore"):
                    {{(code.Implicit is null ? "" : $"manifold = Manifold()\n{Indent}{Indent}")}}{{Run(code, memory)}}
                    {{(
                code.Implicit is null ? "" : $"manifold = Manifold()\n{Indent}{Indent}"
            )}}return np.array([species(time, state, p{{memory}}) for time, state in zip(times, states)])


            if __name__ == "__main__":
                end = float(sys.argv[1]) if len(sys.argv) > 1 else {{code.End}}
                grid = np.linspace(0, end, 1 + (int(sys.argv[2]) if len(sys.argv) > 2 else 100))
                table = np.column_stack([grid, simulate(grid)])
                sys.stdout.reconfigure(encoding="utf-8")
                print({{code.Header}})
                np.savetxt(sys.stdout, table, fmt="%.12g", delimiter=",")

            """";
    }

    public override string Statement(string left, IReadOnlyList<string> lines, string newLine) =>
        lines.Count == 1 ? $"{left} = {lines[0]}" : $"{left} = ({string.Join(newLine, lines)})";

    public override string When(string condition, IEnumerable<string> statements, string newLine) =>
        $"if {condition}:{string.Concat(statements.Select(statement => newLine + Indent + statement))}";

    public override string AtLeastZero(string number) => $"np.maximum({number}, 0)";

    public override string Entry(string vector, params int[] place) => $"{vector}[{string.Join(", ", place)}]";

    public override string Quote(string text) =>
        $"\"{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    protected override string Call(Function? function, string[] arguments) =>
        function switch
        {
            Function.Pi => "np.pi",
            Function.Infinity => "np.inf",
            Function.NaN => "np.nan",
            Function.Factorial => $"factorial({arguments[0]})",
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

    private static string Run(ProgramParts code, string memory)
    {
        var options = "rtol=rtol, atol=atol" + (code.IsForced ? ", max_step=times[-1]/1000" : "");
        var text =
            !code.Events.IsEmpty ? $"states = run_events(times, start, p{memory}, rtol=rtol, atol=atol)"
            : code.Switches.IsEmpty
                ? $"""
                run = solve_ivp(rates, (0, times[-1]), start, "Radau", times, args=(p,{memory.TrimStart(
                    ','
                )}), {options})
                if not run.success:
                    raise RuntimeError(run.message)
                states = run.y.T
                """
            : $"""
                states = []
                for first, last in smooth_pieces(times[-1], p):
                    run = solve_ivp(
                        lambda time, state: rates(min(time, last), state, p{memory}),
                        (first, last), start, "Radau", dense_output=True, {options}
                    )
                    if not run.success:
                        raise RuntimeError(run.message)
                    states += [run.sol(time) for time in times[len(states):np.searchsorted(times, last, "right")]]
                    start = run.y[:, -1]
                """;
        return text.Replace("\n", "\n" + Indent + Indent, StringComparison.Ordinal);
    }

    private static string Pieces(ProgramParts code) =>
        code.Switches.IsEmpty
            ? ""
            : $""""

                def switch_values(time, p):
                    """Step functions that change at each jump and turning point of what depends on time."""
                    time, result = np.float64(time), np.empty({code.Switches.Length})
                    {code.Body(code.Switches, Indent, mayNotExist: true)}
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
            Helper.Whole => $""""

                def {name}(x):
                    """The whole number that x misses by a rounding error, as log(1000)/log(10) does, or else x."""
                    return np.rint(x) if np.abs(x - np.rint(x)) <= 1e-15*np.abs(x) else np.float64(x)


                """",
            _ => $""""

                def {name}(result, slopes, denominators):
                    """Whether something has left the range of floating-point numbers."""
                    sizes = np.abs(denominators)
                    return not (np.isfinite(np.sum(result) + np.sum(slopes)) and np.all((1e-300 < sizes) & (sizes < np.inf)))


                """",
        };

    private static string Manifold(ProgramParts code) =>
        code.Implicit is not { Unknowns.Length: var count } part
            ? ""
            : $$""""

                def constraints(time, state, p, unknowns):
                    """What vanishes on the critical manifold, and its derivatives by the unknowns."""
                    result, slopes = np.empty({{count}}), np.zeros(({{count}}, {{count}}))
                    {{code.Body(part.Residuals, Indent, part.Jacobian)}}
                    return result, slopes


                class Manifold:
                    """Finds the unknowns by Newton's method, from where it last found them. Make one for each run."""

                    def __init__(self):
                        self.first = self.last = np.array([{{code.Guesses}}], dtype=float)

                    def __call__(self, time, state, p):
                        for guess in self.last, self.first, 0*self.first:
                            for _ in range({{ProgramParts.Newton.Iterations}}):
                                residual, slopes = constraints(time, state, p, guess)
                                try:
                                    step = np.linalg.solve(-slopes, residual)
                                except np.linalg.LinAlgError:
                                    break
                                # What is positive stays so, which keeps the iteration from a root that has no meaning.
                                floor = {{ProgramParts.Newton.Floor}}*np.abs([*state, *guess]).max()
                                guess = np.where(guess > floor, np.maximum(guess + step, guess/10), guess + step)
                                if np.all(np.abs(step) <= {{ProgramParts.Newton.Accuracy}}*np.abs(guess) + floor):
                                    if {{(
                    part.IsFastFlow ? "np.linalg.slogdet(-slopes)[0] < 0:  # This root repels." : "not np.all(np.isfinite(guess)):"
                )}}
                                        break
                                    self.last = guess
                                    return guess
                        return np.nan*self.first


                """";
}
