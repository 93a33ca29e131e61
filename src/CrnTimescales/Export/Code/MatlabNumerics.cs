namespace CrnTimescales.Export.Code;

/// <summary>The parts of a MATLAB file that solve the constraints and give the Jacobian.</summary>
internal static class MatlabNumerics
{
    /// <param name="code">The program.</param>
    /// <param name="solve">The statements with which the model's functions begin.</param>
    public static string Jacobian(ProgramParts code, string solve)
    {
        var elimination =
            code.SlopesSize == code.Size
                ? ""
                : $"""

                        % By the implicit function theorem.
                        [own, other] = deal(1:{code.Size}, {code.Size + 1}:{code.SlopesSize});
                        slopes = slopes(own, own) - slopes(own, other)*(slopes(other, other)\slopes(other, own));
                    """;
        return $"""

            function slopes = derivatives(time, state, p)
                % {code.Derivatives}
                {solve}slopes = zeros({code.SlopesSize});
                {code.Body(code.Slopes)}
            end

            function slopes = jacobian(time, state, p)
                % The derivatives of the rates by the variables. Where a formula overflows, a difference takes its place.
                slopes = real(derivatives(time, state, p));{elimination}
                for j = find(~all(isfinite(slopes), 1))
                    [moved, lost] = deal(double(state), ~isfinite(slopes(:, j)));
                    moved(j) = moved(j) + 1e-8*abs(moved(j)) + {code.AbsoluteTolerance};
                    rise = real(rates(time, moved, p) - rates(time, state, p));
                    slopes(lost, j) = rise(lost)/(moved(j) - state(j));
                end
            end

            """;
    }

    public static string Manifold(ProgramParts code) =>
        code.Implicit is not { Unknowns.Length: var count } part
            ? ""
            : $$"""
                {{CoefficientFunction(code)}}
                function [result, slopes] = constraints(time, state, p, unknowns)
                    % {{code.Residuals}}
                    result = zeros({{count}}, 1);
                    slopes = zeros({{count}});
                    {{code.Body(code.Constraints)}}
                end

                function manifold = new_manifold()
                    % A function that finds the unknowns from where it last found them.
                    first = [{{code.Guesses}}].';
                    last = first;
                    manifold = @follow;
                    function found = follow(time, state, p)
                        {{(code.CoefficientCount == 0 ? "" : "known = coefficients(time, state, p);\n        ")}}found = find_unknowns(time, state(:), p, last, first{{Known(code)}});
                        if all(isfinite(found)), last = found; end{{(code.CoefficientCount == 0 ? "" : "\n        found = [found; known];")}}
                    end
                end

                function guess = find_unknowns(time, state, p, last, first{{Known(code)}})
                    % Newton's method, from the last solution.
                    % {{ProgramParts.Restarts}}
                    for attempt = [last, first, 0*first, first; 0, 0, 0, {{ProgramParts.Newton.Iterations}}]
                        guess = attempt(1:end - 1);
                        for k = -attempt(end):{{ProgramParts.Newton.Iterations}} - 1
                            [residual, slopes] = constraints(time, state, p, {{(code.CoefficientCount == 0 ? "guess" : "[guess; known]")}});
                            if k < 0, slopes = slopes - max(abs(slopes(:)))*2^(1 - attempt(end) - k)*eye({{count}}); end
                            step = -slopes\residual;
                            if ~all(isfinite(step)) || ~isreal(step), break; end
                            % What is positive stays so, which keeps the iteration from a root that has no meaning.
                            least = {{ProgramParts.Newton.Floor}}*max(abs([state; guess]));
                            guess = guess + max(step, -0.9*abs(guess) - realmax*(guess <= least));
                            if k >= 0 && all(abs(step) <= {{ProgramParts.Newton.Accuracy}}*abs(guess) + least)
                                {{(
                    part.IsFastFlow ? "if det(-slopes) < 0, break; end  % This root repels.\n                " : ""
                )}}return
                            end
                        end
                    end
                    guess = NaN*first;
                end

                """;

    private static string Known(ProgramParts code) => code.CoefficientCount == 0 ? "" : ", known";

    private static string CoefficientFunction(ProgramParts code) =>
        code.CoefficientCount == 0
            ? ""
            : $"""

                function result = coefficients(time, state, p)
                    % {NewtonCoefficients.Comment}
                    result = zeros({code.CoefficientCount}, 1);
                    {code.Body(code.CoefficientValues)}
                end

                """;
}
