using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// A Julia module that needs no package. Its rates have the form that DifferentialEquations.jl takes, and it has a small stiff solver of its own.
/// </summary>
internal sealed class JuliaWriter : Dialect
{
    private const string Indent = "    ";

    // Shampine and Reichelt's Rosenbrock pair of orders 2 and 3. Time is a further variable, so one Jacobian holds both derivatives.
    private const string Solver = """
        "The states at rising times, by a Rosenbrock method. A step that leaves the formulas' domain is taken again, shorter."
        function integrate(slope!, start, times, rtol, atol, longest)
            f(u) = (du = ones(length(u)); slope!(du, u[1:end-1], u[end]); du)
            u, h, states = [float.(start); 0.0], 1e-8*times[end], Vector{Float64}[]
            for stop in times
                while u[end] < stop
                    f0, nudge = f(u), 1e-8*(abs.(u) + [fill(atol/rtol, length(start)); h])
                    J = reduce(hcat, [(f(u + nudge[j]*(eachindex(u) .== j)) - f0)/nudge[j] for j in eachindex(u)])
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

    public override string Reserved =>
        "abstract baremodule begin break catch ccall cglobal const continue do else elseif end export false finally for function global if "
        + "import in isa let local macro module mutable new outer primitive public quote return struct true try type using where while "
        + "Float64 Inf NaN pi abs acos acosh asin asinh atan atanh ceil cos cosh count exp float floor isodd iszero log map max min nothing prod rem sin sinh "
        + "sqrt tan tanh trunc zeros manifold";

    public override string Comment => "#";

    protected override string PowerSign => "^";

    public static string Write(ExportedModel export)
    {
        var code = new Listing(export, new JuliaWriter());
        var (memory, solve) = code.Implicit is null ? ("", "") : (", manifold = Manifold()", $"unknowns = manifold(time, state, p)\n{Indent}");
        var passed = code.Implicit is null ? "" : ", manifold";
        var parameters = code.Parameters.Select(one =>
            $"{Indent}{code.Identifier(one.Leaf)}"
            + (
                one.Value is null
                    ? ""
                    : " = " + (code.Formula(one.Value, fields: "") is var value && value.TrimStart('-').All(char.IsAsciiDigit) ? value + ".0" : value)
            )
            + $",{code.Aside(one.Leaf)}\n"
        );
        return $$"""
            # A reduced kinetic model. Run it to print CSV: julia FILE [END [STEPS]]. Or include it and call ReducedModel.simulate.
            # For DifferentialEquations.jl: ODEProblem(rates!, initial_state(p), (0.0, {{code.End}}), p), with p = parameters().
            #
            {{code.Note}}

            module ReducedModel

            using LinearAlgebra

            const VARIABLES = [{{code.Quoted(code.Variables)}}]
            const SPECIES = [{{code.Quoted(code.Species)}}]

            "The parameters, with some changed: `parameters(name = 2.5)`."
            function parameters(;
            {{string.Concat(parameters)}})
                return map(float, (; {{string.Join(", ", code.Parameters.Select(one => code.Identifier(one.Leaf)))}}))
            end

            "The VARIABLES at time 0."
            function initial_state(p)
                result = zeros({{code.Rates.Length}})
                {{code.Body(code.Initial, Indent)}}
                return result
            end
            {{Manifold(code)}}
            "Writes the rates of change of the VARIABLES into `result`."
            function rates!(result, state, p, time{{memory}})
                {{solve}}{{code.Body(code.Rates, Indent)}}
                return nothing
            end

            "The SPECIES of the full model."
            function species(state, p, time{{memory}})
                {{solve}}result = zeros({{code.Species.Length}})
                {{code.Body(code.Species.Select(Expr.Symbol), Indent)}}
                return result
            end

            {{Solver}}

            "A row of SPECIES for each of the rising times, from the VARIABLES `start` at time 0."
            function simulate(times; p = parameters(), start = initial_state(p), rtol = 1e-8, atol = {{code.AbsoluteTolerance}})
                {{(
                code.Implicit is null ? "" : $"manifold = Manifold()\n{Indent}"
            )}}slope!(result, state, time) = rates!(result, state, p, time{{passed}})
                states = integrate(slope!, start, times, rtol, atol, {{(code.IsForced ? "times[end]/1000" : "Inf")}})
                {{(
                code.Implicit is null ? "" : $"manifold.last = manifold.first\n{Indent}"
            )}}return permutedims(reduce(hcat, [species(state, p, float(time){{passed}}) for (time, state) in zip(times, states)]))
            end

            end

            if abspath(PROGRAM_FILE) == @__FILE__
                grid = range(0, isempty(ARGS) ? {{code.End}} : parse(Float64, ARGS[1]), length = 1 + parse(Int, get(ARGS, 2, "100")))
                table = [grid ReducedModel.simulate(grid)]
                println({{code.Header}})
                foreach(row -> println(join(row, ",")), eachrow(table))
            end

            """;
    }

    public override string Statement(string left, IReadOnlyList<string> lines, string newLine) => $"{left} = {string.Join(newLine, lines)}";

    public override string Entry(string vector, params int[] place) => $"{vector}[{string.Join(", ", place.Select(i => i + 1))}]";

    public override string Quote(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '\\' or '"' or '$' ? $"\\{letter}" : $"{letter}"))}\"";

    protected override string Call(Function? function, string[] arguments) =>
        function switch
        {
            Function.Pi => "pi",
            Function.Infinity => "Inf",
            Function.NaN => "NaN",
            Function.Factorial => $"prod(1.0:({arguments[0]}))",
            Function.And => $"float(count(iszero, [{string.Join(", ", arguments)}]) == 0)",
            Function.Or => $"float(count(!iszero, [{string.Join(", ", arguments)}]) > 0)",
            Function.Xor => $"float(isodd(count(!iszero, [{string.Join(", ", arguments)}])))",
            Function.Not => $"float(iszero({arguments[0]}))",
            Function.Quotient => $"trunc(({arguments[0]})/({arguments[1]}))",
            Function.Piecewise => $"float({Nested(arguments, (value, condition, otherwise) => $"{condition} != 0 ? {value} : {otherwise}")})",
            _ => Comparison(function, "!=") is { } sign
                ? $"float({arguments[0]} {sign} {arguments[1]})"
                : $"{UsualName(function)}({string.Join(", ", arguments)})",
        };

    private static string Manifold(Listing code) =>
        code.Implicit is not { Unknowns.Length: var count } part
            ? ""
            : $$"""

                "What vanishes on the critical manifold, and its derivatives by the unknowns."
                function constraints(time, state, p, unknowns)
                    result, slopes = zeros({{count}}), zeros({{count}}, {{count}})
                    {{code.Body(part.Residuals, Indent, part.Jacobian)}}
                    return result, slopes
                end

                "Finds the unknowns by Newton's method, from where it last found them. It takes plain numbers, so turn a solver's autodiff off."
                mutable struct Manifold
                    first::Vector{Float64}
                    last::Vector{Float64}
                end

                Manifold(guess = [{{code.Guesses}}]) = Manifold(guess, guess)

                function (manifold::Manifold)(time, state, p)
                    for guess in (manifold.last, manifold.first, zero(manifold.first))
                        for _ in 1:{{Listing.Newton.Iterations}}
                            residual, slopes = constraints(time, state, p, guess)
                            all(isfinite, slopes) || break
                            factors = lu(-slopes, check = false)
                            issuccess(factors) || break
                            # What is positive stays so, which keeps the iteration from a root that has no meaning.
                            step, least = factors\residual, {{Listing.Newton.Floor}}*maximum(abs, [state; guess])
                            guess = ifelse.(guess .> least, max.(guess + step, guess/10), guess + step)
                            if all(abs.(step) .<= {{Listing.Newton.Accuracy}}*abs.(guess) .+ least)
                                {{(part.IsFastFlow ? "logabsdet(factors)[2] > 0 || break  # This root repels." : "all(isfinite, guess) || break")}}
                                return manifold.last = guess
                            end
                        end
                    end
                    return NaN*manifold.first
                end

                """;
}
