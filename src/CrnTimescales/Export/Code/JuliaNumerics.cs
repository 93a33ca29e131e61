namespace CrnTimescales.Export.Code;

/// <summary>The parts of a Julia module that solve the constraints, give the Jacobian and integrate.</summary>
internal static class JuliaNumerics
{
    // Shampine and Reichelt's Rosenbrock pair of orders 2 and 3. Time is a further variable, so one Jacobian holds both
    // derivatives.
    public const string Solver = """
        "The states at rising times, by a Rosenbrock method. A step that leaves the formulas' domain is taken again, shorter."
        function integrate(p, start, times, rtol, atol, longest, from = 0.0, limit = Inf)
            f(u) = (du = ones(length(u)); rates!(view(du, 1:length(start)), u[1:end-1], p, min(from + u[end], limit)); du)
            u, h, states = [float.(start); 0.0], 1e-8*times[end], Vector{Float64}[]
            for stop in times
                while u[end] < stop
                    f0, J, later = f(u), zeros(length(u), length(u)), u[end] + 1e-8*(u[end] + h)
                    jacobian!(view(J, 1:length(start), 1:length(start)), u[1:end-1], p, min(from + u[end], limit))
                    J[:, end] = (f([u[1:end-1]; later]) - f0)/(later - u[end])
                    while true
                        step = min(h, longest, stop - u[end])
                        next, misfit = try
                            W = lu(I - step/(2 + sqrt(2))*J)
                            k1 = W\f0
                            f1 = f(u + step/2*k1)
                            k2 = W\(f1 - k1) + k1
                            v = u + step*k2
                            k3 = W\(f(v) - (6 + sqrt(2))*(k2 - f1) - 2*(k1 - f0))
                            v, maximum((abs.(step/6*(k1 - 2*k2 + k3)) ./ (atol .+ rtol*max.(abs.(u), abs.(v))))[1:end-1])
                        catch failure
                            failure isa Union{DomainError, SingularException, ArgumentError} || rethrow()
                            u, NaN
                        end
                        h = isnan(misfit) ? step/5 : misfit <= 1 && step < h ? h : step*clamp(0.8/cbrt(misfit), 0.2, 5)
                        if misfit <= 1
                            u = [next[1:end-1]; step == stop - u[end] ? stop : u[end] + step]
                            break
                        end
                        u[end] + h > u[end] || error("the solver cannot go beyond time $(u[end])")
                    end
                end
                push!(states, u[1:end-1])
            end
            return states
        end
        """;

    /// <inheritdoc cref="PythonNumerics.Jacobian"/>
    public static string Jacobian(ProgramParts code, string memory, string solve)
    {
        var (n, passed) = (code.Size, code.Implicit is null ? "" : ", manifold");
        var fill =
            code.SlopesSize == n
                ? $"derivatives!(fill!(J, 0), state, p, time{passed})"
                : $"""
                    slopes, own, other = zeros(eltype(J), {code.SlopesSize}, {code.SlopesSize}), 1:{n}, {n
                        + 1}:{code.SlopesSize}
                        derivatives!(slopes, state, p, time{passed})
                        # By the implicit function theorem.
                        factors = all(isfinite, slopes) ? lu(slopes[other, other], check = false) : nothing
                        J .= factors !== nothing && issuccess(factors) ? slopes[own, own] - slopes[own, other]*(factors\slopes[other, own]) : NaN
                    """;
        return $"""

            "{code.Derivatives}"
            function derivatives!(slopes, state, p, time{memory})
                {solve}{code.Body(code.Slopes)}
            end

            "Writes the derivatives of the rates by the VARIABLES into `J`. Where a formula overflows, a difference takes its place."
            function jacobian!(J, state, p, time{memory})
                {fill}
                for j in 1:{n}
                    all(isfinite, view(J, :, j)) && continue
                    moved, here, there = float.(state), zeros({n}), zeros({n})
                    moved[j] += 1e-8*abs(moved[j]) + {code.AbsoluteTolerance}
                    rates!(here, state, p, time{passed})
                    rates!(there, moved, p, time{passed})
                    J[:, j] = ifelse.(isfinite.(J[:, j]), J[:, j], (there - here)/(moved[j] - state[j]))
                end
                return nothing
            end

            """;
    }

    public static string Manifold(ProgramParts code) =>
        code.Implicit is not { Unknowns.Length: var count } part
            ? ""
            : $$"""
                {{CoefficientFunction(code)}}
                "{{code.Residuals}}"
                function constraints(time, state, p, unknowns)
                    p, result, slopes = prepare(p), zeros({{count}}), zeros({{count}}, {{count}})
                    {{code.Body(code.Constraints)}}
                    return result, slopes
                end

                "Finds the unknowns by Newton's method, from where it last found them. It takes plain numbers, so turn a solver's autodiff off."
                mutable struct Manifold
                    first::Vector{Float64}
                    last::Vector{Float64}
                end

                Manifold(guess = [{{code.Guesses}}]) = Manifold(guess, guess)

                function (manifold::Manifold)(time, state, p){{(code.CoefficientCount == 0 ? "" : "\n    known = coefficients(time, state, p)")}}
                    # {{ProgramParts.Restarts}}
                    for (guess, damped) in ((manifold.last, 0), (manifold.first, 0), (zero(manifold.first), 0), (manifold.first, {{ProgramParts.Newton.Iterations}}))
                        for k in -damped:{{ProgramParts.Newton.Iterations}} - 1
                            residual, slopes = try
                                constraints(time, state, p, {{Followed(code, "guess")}})
                            catch failure
                                failure isa DomainError ? break : rethrow()
                            end
                            all(isfinite, slopes) || break
                            factors = lu((k < 0 ? maximum(abs, slopes)*2.0^(1 - damped - k) : 0.0)*I - slopes, check = false)
                            issuccess(factors) || break
                            # What is positive stays so, which keeps the iteration from a root that has no meaning.
                            step, least = factors\residual, {{ProgramParts.Newton.Floor}}*maximum(abs, [state; guess])
                            guess = ifelse.(guess .> least, max.(guess + step, guess/10), guess + step)
                            if k >= 0 && all(abs.(step) .<= {{ProgramParts.Newton.Accuracy}}*abs.(guess) .+ least)
                                {{(
                    part.IsFastFlow
                        ? "logabsdet(factors)[2] > 0 || break  # This root repels."
                        : "all(isfinite, guess) || break"
                )}}
                                {{(code.CoefficientCount == 0 ? "return manifold.last = guess" : "manifold.last = guess\n                return [guess; known]")}}
                            end
                        end
                    end
                    return {{Followed(code, "NaN*manifold.first")}}
                end

                """;

    private static string Followed(ProgramParts code, string unknowns) =>
        code.CoefficientCount == 0 ? unknowns : $"[{unknowns}; known]";

    private static string CoefficientFunction(ProgramParts code) =>
        code.CoefficientCount == 0
            ? ""
            : $"""

                "{NewtonCoefficients.Comment}"
                function coefficients(time, state, p)
                    p, result = prepare(p), fill(NaN, {code.CoefficientCount})
                    try
                        {code.Body(code.CoefficientValues).Replace("\n", "\n    ", StringComparison.Ordinal)}
                    catch failure
                        failure isa DomainError || rethrow()
                    end
                    return result
                end

                """;
}
