namespace CrnTimescales.Export.Code;

/// <summary>The parts of a Python module that solve the constraints and give the Jacobian.</summary>
internal static class PythonNumerics
{
    /// <param name="code">The program.</param>
    /// <param name="memory">The further argument of the model's functions, with its comma and its default.</param>
    /// <param name="solve">The statements with which they begin.</param>
    public static string Jacobian(ProgramParts code, string memory, string solve)
    {
        var (n, passed) = (code.Size, code.Implicit is null ? "" : ", manifold");
        var elimination =
            code.SlopesSize == n
                ? ""
                : $"""

                        try:  # By the implicit function theorem.
                            slopes = slopes[:{n}, :{n}] - slopes[:{n}, {n}:] @ np.linalg.solve(slopes[{n}:, {n}:], slopes[{n}:, :{n}])
                        except np.linalg.LinAlgError:
                            slopes = np.full(({n}, {n}), np.nan)
                    """;
        return $""""

            def derivatives(time, state, p{memory}):
                """{code.Derivatives}"""
                {solve}slopes = np.zeros(({code.SlopesSize}, {code.SlopesSize}))
                {code.Body(code.Slopes)}
                return slopes


            def jacobian(time, state, p{memory}):
                """The derivatives of the rates by the VARIABLES. Where a formula overflows, a difference takes its place."""
                slopes = derivatives(time, state, p{passed}){elimination}
                for j in np.flatnonzero(~np.isfinite(slopes).all(axis=0)):
                    moved = np.array(state, dtype=float)
                    moved[j] += 1e-8*abs(moved[j]) + {code.AbsoluteTolerance}
                    rise = rates(time, moved, p{passed}) - rates(time, state, p{passed})
                    slopes[:, j] = np.where(np.isfinite(slopes[:, j]), slopes[:, j], np.nan_to_num(rise/(moved[j] - state[j])))
                return slopes


            """";
    }

    public static string Manifold(ProgramParts code) =>
        code.Implicit is not { Unknowns.Length: var count } part
            ? ""
            : $$""""
                {{CoefficientFunction(code)}}
                def constraints(time, state, p, unknowns):
                    """{{code.Residuals}}"""
                    p, result, slopes = prepare(p), np.empty({{count}}), np.zeros(({{count}}, {{count}}))
                    {{code.Body(code.Constraints)}}
                    return result, slopes


                class Manifold:
                    """Finds the unknowns by Newton's method, from where it last found them. Make one for each run."""

                    def __init__(self):
                        self.first = self.last = np.array([{{code.Guesses}}], dtype=float)

                    def __call__(self, time, state, p):
                        p = prepare(p){{(code.CoefficientCount == 0 ? "" : "\n        known = coefficients(time, state, p)")}}
                        # {{ProgramParts.Restarts}}
                        for guess, damped in (self.last, 0), (self.first, 0), (0*self.first, 0), (self.first, {{ProgramParts.Newton.Iterations}}):
                            for k in range(-damped, {{ProgramParts.Newton.Iterations}}):
                                residual, slopes = constraints(time, state, p, {{Followed(code, "guess")}})
                                if k < 0:
                                    slopes -= np.abs(slopes).max()*2.0**(1 - damped - k)*np.eye({{count}})
                                try:
                                    step = np.linalg.solve(-slopes, residual)
                                except np.linalg.LinAlgError:
                                    break
                                # What is positive stays so, which keeps the iteration from a root that has no meaning.
                                floor = {{ProgramParts.Newton.Floor}}*np.abs([*state, *guess]).max()
                                guess = np.where(guess > floor, np.maximum(guess + step, guess/10), guess + step)
                                if k >= 0 and np.all(np.abs(step) <= {{ProgramParts.Newton.Accuracy}}*np.abs(guess) + floor):
                                    if {{(
                    part.IsFastFlow ? "np.linalg.slogdet(-slopes)[0] < 0:  # This root repels." : "not np.all(np.isfinite(guess)):"
                )}}
                                        break
                                    self.last = guess
                                    return {{Followed(code, "guess")}}
                        return {{Followed(code, "np.nan*self.first")}}


                """";

    private static string Followed(ProgramParts code, string unknowns) =>
        code.CoefficientCount == 0 ? unknowns : $"np.append({unknowns}, known)";

    private static string CoefficientFunction(ProgramParts code) =>
        code.CoefficientCount == 0
            ? ""
            : $""""

                def coefficients(time, state, p):
                    """{NewtonCoefficients.Comment}"""
                    result = np.empty({code.CoefficientCount})
                    {code.Body(code.CoefficientValues)}
                    return result


                """";
}
