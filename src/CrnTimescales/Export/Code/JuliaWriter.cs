using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// A Julia module that needs no package. Its rates have the form that DifferentialEquations.jl takes, and it has a
/// small stiff solver of its own.
/// </summary>
internal sealed class JuliaWriter : Dialect
{
    private const string Indent = "    ";

    // Shampine and Reichelt's Rosenbrock pair of orders 2 and 3. Time is a further variable, so one Jacobian holds both
    // derivatives.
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
        "abstract baremodule begin break catch ccall cglobal const continue do else elseif end export false finally "
        + "for function global if "
        + "import in isa let local macro module mutable new outer primitive public quote return struct true try type "
        + "using where while "
        + "Float64 Inf NaN pi abs acos acosh asin asinh atan atanh ceil cos cosh count exp float floor isodd iszero "
        + "log map max min nothing prod rem sin sinh "
        + "sqrt tan tanh trunc zeros manifold";

    public override string Comment => "#";

    protected override string PowerSign => "^";

    public static string Write(ExportedModel export)
    {
        var code = new ProgramParts(export, new JuliaWriter());
        var (memory, solve) = code.Implicit is null
            ? ("", "")
            : (", manifold = Manifold()", $"unknowns = manifold(time, state, p)\n{Indent}");
        var floats = $"p = {code.Use(Helper.Floats)}(p)\n{Indent}";
        solve = $"{floats}time = float(time)\n{Indent}{solve}";
        var passed = code.Implicit is null ? "" : ", manifold";
        var parameters = code.Parameters.Select(one =>
            $"{Indent}{code.Identifier(one.Leaf)}"
            + (one.Value is null ? "" : " = " + Floating(code.Formula(one.Value, name => $"float({name})")))
            + $",{code.NameComment(one.Leaf)}\n"
        );
        return $$"""
            # A reduced kinetic model. Run it to print CSV: julia FILE [END [STEPS]]. Or include it and call ReducedModel.simulate.
            # For DifferentialEquations.jl: ODEProblem(rates!, initial_state(p), (0.0, {{code.End}}), p), with p = parameters().{{(code.Events.IsEmpty ? "" : " That leaves out the EVENTS.")}}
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
                {{floats}}result = zeros({{code.Rates.Length}})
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
            {{Pieces(code)}}{{(code.Events.IsEmpty ? "" : JuliaEvents.Write(code, memory, solve))}}{{code.Helpers((helper, name) => Source(helper, name, code))}}
            {{Solver}}

            "A row of SPECIES for each of the rising times, from the VARIABLES `start` at time 0."
            function simulate(times; p = parameters(), start = initial_state(p), rtol = 1e-8, atol = {{code.AbsoluteTolerance}})
                {{(
                code.Implicit is null ? "" : $"manifold = Manifold()\n{Indent}"
            )}}slope!(result, state, time) = rates!(result, state, p, time{{passed}})
                {{Run(code, passed)}}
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

    public override string Statement(string left, IReadOnlyList<string> lines, string newLine) =>
        $"{left} = {string.Join(newLine, lines)}";

    public override string Entry(string vector, params int[] place) =>
        $"{vector}[{string.Join(", ", place.Select(i => i + 1))}]";

    public override string Quote(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '\\' or '"' or '$' ? $"\\{letter}" : $"{letter}"))}\"";

    public override string Given(string number) => $"float({number})";

    public override string Attempt(string formula) => $"try {formula} catch; NaN end";

    protected override string Call(Function? function, string[] arguments) =>
        OfFloats(function, [.. arguments.Select(Floating)]);

    // Whole numbers would make 10^max(20, 1) overflow.
    private static string Floating(string text) => text.TrimStart('-').All(char.IsAsciiDigit) ? text + ".0" : text;

    private static string Run(ProgramParts code, string passed) =>
        !code.Events.IsEmpty ? $"states = run_events(slope!, start, times, rtol, atol, p{passed})"
        : code.Switches.IsEmpty
            ? $"states = integrate(slope!, start, times, rtol, atol, {(code.IsForced ? "times[end]/1000" : "Inf")})"
        : """
            states = Vector{Float64}[]
                for (a, b) in smooth_pieces(float(times[end]), p)
                    stops = [times[length(states) + 1:searchsortedlast(times, b)]; b] .- a
                    within!(result, state, time) = slope!(result, state, min(a + time, b))
                    append!(states, integrate(within!, start, stops, rtol, atol, times[end]/1000))
                    start = pop!(states)
                end
            """;

    private static string Pieces(ProgramParts code) =>
        code.Switches.IsEmpty
            ? ""
            : $$"""

                "Step functions that change at each jump and turning point of what depends on time."
                function switch_values(time, p)
                    p, result = {{code.Use(Helper.Floats)}}(p), zeros({{code.Switches.Length}})
                    {{code.Body(code.Switches, Indent, mayNotExist: true)}}
                    return result .+ 0.0
                end

                "The spans of time in which no switch changes, by bisection. A solver must start afresh in each."
                function smooth_pieces(stop, p)
                    waiting = [(time, switch_values(time, p)) for time in range(stop, 0, length = 1001)]
                    pieces, from, (a, before) = Tuple{Float64, Float64}[], 0.0, pop!(waiting)
                    while !isempty(waiting)
                        b, after = waiting[end]
                        if !isequal(before, after)
                            if a + 1e-30*stop < (a + b)/2 < b
                                push!(waiting, ((a + b)/2, switch_values((a + b)/2, p)))
                                continue
                            end
                            push!(pieces, (from, a))
                            from = b
                        end
                        length(pieces) <= {{ProgramParts.MostPieces}} || error("the rates jump or turn too often")
                        a, before = pop!(waiting)
                    end
                    return push!(pieces, (from, stop))
                end

                """;

    private static string Source(Helper helper, string name, ProgramParts code) =>
        helper switch
        {
            Helper.Radicand => $"""

                "The base of a broken power, which is 0 where the solver has taken it just below."
                function {name}(x, power, state)
                    is_zero = !isinteger(power) && 0 <= -x <= {code.Undershoot} + 1e-6*maximum(abs, state)
                    return is_zero ? oftype(x, power > 0 ? 0 : 1e-100) : x
                end

                """,
            Helper.Whole => $"""

                "The whole number that x misses by a rounding error, as log(1000)/log(10) does, or else x."
                {name}(x) = abs(x - round(x)) <= 1e-15*abs(x) ? round(x) : x

                """,
            Helper.Overflows => $"""

                "Whether something has left the range of floating-point numbers."
                {name}(result, slopes, denominators) =
                    !(all(isfinite, result) && all(isfinite, slopes) && all(x -> 1e-300 < abs(x) < Inf, denominators))

                """,
            _ => $"""

                "Whole numbers would overflow in powers and products."
                {name}(p::NamedTuple) = map(x -> x isa Integer ? float(x) : x, p)
                {name}(p) = p

                """,
        };

    private string OfFloats(Function? function, string[] arguments) =>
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
            Function.Piecewise =>
                $"float({Nested(arguments, (value, condition, otherwise) => $"{condition} != 0 ? {value} : {otherwise}")})",
            _ => Comparison(function, "!=") is { } sign
                ? $"float({arguments[0]} {sign} {arguments[1]})"
                : $"{UsualName(function)}({string.Join(", ", arguments)})",
        };

    private static string Manifold(ProgramParts code) =>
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
                        for _ in 1:{{ProgramParts.Newton.Iterations}}
                            residual, slopes = constraints(time, state, p, guess)
                            all(isfinite, slopes) || break
                            factors = lu(-slopes, check = false)
                            issuccess(factors) || break
                            # What is positive stays so, which keeps the iteration from a root that has no meaning.
                            step, least = factors\residual, {{ProgramParts.Newton.Floor}}*maximum(abs, [state; guess])
                            guess = ifelse.(guess .> least, max.(guess + step, guess/10), guess + step)
                            if all(abs.(step) .<= {{ProgramParts.Newton.Accuracy}}*abs.(guess) .+ least)
                                {{(
                    part.IsFastFlow
                        ? "logabsdet(factors)[2] > 0 || break  # This root repels."
                        : "all(isfinite, guess) || break"
                )}}
                                return manifold.last = guess
                            end
                        end
                    end
                    return NaN*manifold.first
                end

                """;
}
