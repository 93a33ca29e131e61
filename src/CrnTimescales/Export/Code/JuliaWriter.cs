using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// A Julia module that needs no package. Its rates have the form that DifferentialEquations.jl takes, and it has a
/// small stiff solver of its own.
/// </summary>
internal sealed class JuliaWriter : Dialect
{
    public override string Reserved =>
        "abstract baremodule begin break catch ccall cglobal const continue do else elseif end export false finally "
        + "for function global if "
        + "import in isa let local macro module mutable new outer primitive public quote return struct true try type "
        + "using where while "
        + "Float64 Inf NaN pi abs acos acosh asin asinh atan atanh ceil cos cosh count exp float floor isodd iszero "
        + "log map max min nothing prod rem sin sinh "
        + "sqrt tan tanh trunc zeros manifold check_ranges";

    public override string Comment => "#";

    public override bool CanSetFields => false;

    public static string Write(ProgramModel model)
    {
        var code = new ProgramParts(model, new JuliaWriter());
        var (memory, solve) = code.Implicit is null
            ? ("", "")
            : (
                ", manifold = nothing",
                $"unknowns = (manifold === nothing ? p.manifold : manifold)(time, state, p)\n{Indent}"
            );
        solve = $"p, time = prepare(p), float(time)\n{Indent}{solve}";
        var (floats, module) = (code.Writer.Use(Helper.Floats), model.IsReduced ? "ReducedModel" : "FullModel");
        var signs = code.ChecksSigns
            ? $"minimum(rows[1]) < -1e-6*maximum(abs, rows[1]) && @warn \"{ProgramParts.BelowZero}\"\n{Indent}"
            : "";
        var parameters = code.Parameters.Select(one =>
            $"{Indent}{code.Identifier(one.Leaf)}"
            + (one.Value is null ? "" : " = " + Floating(code.Writer.Formula(one.Value, name => $"float({name})")))
            + $",{code.NameComment(one.Leaf)}\n"
        );
        var values = $"map(float, (; {string.Join(", ", code.Parameters.Select(one => code.Identifier(one.Leaf)))}))";
        var derived = code.Implicit is null ? "derived(p)" : "(; derived(p)..., manifold = Manifold())";
        var forget = code.Implicit is null ? "" : $"p.manifold.last = p.manifold.first\n{Indent}";
        return $$"""
            # {{code.Kind}}. Run it to print CSV: julia FILE [END [STEPS]]. Or include it and call {{module}}.simulate.
            # For DifferentialEquations.jl, with p = parameters():{{(
                code.Events.IsEmpty ? "" : " (this leaves out the EVENTS)"
            )}}
            #     ODEProblem(ODEFunction(rates!; jac = jacobian!), initial_state(p), (0.0, {{code.End}}), prepare(p))
            #
            {{code.Note}}

            module {{module}}

            using LinearAlgebra

            const VARIABLES = [{{code.Quoted(code.Variables)}}]
            const SPECIES = [{{code.Quoted(code.Species)}}]

            "The parameters, with some changed: `parameters(name = 2.5)`."
            function parameters(;
            {{string.Concat(parameters)}})
                return {{(code.Ranges.Any() ? $"check_ranges({values})" : values)}}
            end
            {{Ranges(code)}}
            struct Prepared{P, D}
                given::P
                derived::D
            end

            Base.getproperty(p::Prepared, name::Symbol) = getproperty(getfield(p, haskey(getfield(p, 2), name) ? 2 : 1), name)

            "The parameters with all that follows from them. Give it to the functions below as `p`, and they do less."
            prepare(p) = (p = {{floats}}(p); Prepared(p, {{derived}}))
            prepare(p::Prepared) = p

            function derived(p)
                {{code.Body(code.Constants)}}
                return (; {{string.Join(", ", code.ConstantNames)}})
            end

            "The VARIABLES at time 0."
            function initial_state(p)
                p, result = {{floats}}(p), zeros({{code.Size}})
                {{code.Body(code.Initial)}}
                return result
            end
            {{JuliaNumerics.Manifold(code)}}
            "Writes the rates of change of the VARIABLES into `result`."
            function rates!(result, state, p, time{{memory}})
                {{solve}}{{code.Body(code.Rates)}}
                return nothing
            end
            {{JuliaNumerics.Jacobian(code, memory, solve)}}
            "The SPECIES of the full model."
            function species(state, p, time{{memory}})
                {{solve}}result = zeros({{code.Species.Length}})
                {{code.Body(code.AllSpecies)}}
                return result
            end
            {{Pieces(code)}}{{(code.Events.IsEmpty ? "" : JuliaEvents.Write(code, memory, solve))}}{{code.Helpers(
                (helper, name) => Source(helper, name, code)
            )}}
            {{JuliaNumerics.Solver}}

            "A row of SPECIES for each of the rising times, from the VARIABLES `start` at time 0."
            function simulate(times; p = parameters(), start = initial_state(p), rtol = 1e-8, atol = {{code.AbsoluteTolerance}})
                p = prepare(p)
                {{forget}}{{Run(code)}}
                {{forget}}rows = [species(state, p, float(time)) for (time, state) in zip(times, states)]
                {{signs}}return permutedims(reduce(hcat, rows))
            end

            end

            if abspath(PROGRAM_FILE) == @__FILE__
                grid = range(0, isempty(ARGS) ? {{code.End}} : parse(Float64, ARGS[1]), length = 1 + parse(Int, get(ARGS, 2, "100")))
                table = [grid {{module}}.simulate(grid)]
                println({{code.Header}})
                foreach(row -> println(join(row, ",")), eachrow(table))
            end

            """;
    }

    public override string Entry(string vector, params int[] place) =>
        $"{vector}[{string.Join(", ", place.Select(i => i + 1))}]";

    public override string Quote(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '\\' or '"' or '$' ? $"\\{letter}" : $"{letter}"))}\"";

    public override string Given(string number) => $"float({number})";

    public override string Attempt(string formula) => $"try {formula} catch; NaN end";

    protected override string Assign(string left, IReadOnlyList<string> lines, string newLine) =>
        $"{left} = {string.Join(newLine, lines)}";

    protected override string Call(Function? function, string[] arguments) =>
        OfFloats(function, [.. arguments.Select(Floating)]);

    // Whole numbers would make 10^max(20, 1) overflow.
    private static string Floating(string text) => text.TrimStart('-').All(char.IsAsciiDigit) ? text + ".0" : text;

    private static string Ranges(ProgramParts code) =>
        !code.Ranges.Any()
            ? ""
            : $"""

                const RANGES = (; {string.Join(
                    ", ",
                    code.Ranges.Select(one => $"{one.Name} = ({one.Low}, {one.High})")
                )})

                "Warns of each parameter that is outside its range, and returns them all."
                function check_ranges(p)
                    for (name, (low, high)) in pairs(RANGES)
                        value = getproperty(p, name)
                        low <= value <= high || @warn "$name = $value is outside $low to $high, {ProgramParts.Unmeasured}"
                    end
                    return p
                end

                """;

    private static string LongestStep(ProgramParts code) =>
        code.FewestSteps is { } steps ? $"times[end]/{steps}" : "Inf";

    private static string Run(ProgramParts code) =>
        !code.Events.IsEmpty ? "states = run_events(start, times, rtol, atol, p)"
        : code.Switches == 0 ? $"states = integrate(p, start, times, rtol, atol, {LongestStep(code)})"
        : $$"""
            states = Vector{Float64}[]
                for (a, b) in smooth_pieces(float(times[end]), p)
                    stops = [times[length(states) + 1:searchsortedlast(times, b)]; b] .- a
                    append!(states, integrate(p, start, stops, rtol, atol, {{LongestStep(code)}}, a, b))
                    start = pop!(states)
                end
            """;

    private static string Pieces(ProgramParts code) =>
        code.Switches == 0
            ? ""
            : $$"""

                "Step functions that change at each jump and turning point of what depends on time."
                function switch_values(time, p)
                    p, result = prepare(p), zeros({{code.Switches}})
                    {{code.Body(code.SwitchValues)}}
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
            Helper.Divisor => $"""

                "A denominator, which is tiny where it would be 0, so that 0/0 is 0 once species have run out."
                {name}(x) = iszero(x) ? x + 1e-100 : x

                """,
            Helper.Whole => $"""

                "The whole number that x misses by a rounding error, as log(1000)/log(10) does, or else x."
                {name}(x) = abs(x - round(x)) <= 1e-15*abs(x) ? round(x) : x

                """,
            Helper.Overflows => $"""

                "Whether something has left the range of floating-point numbers."
                {name}(results, denominators) = !(all(isfinite, results) && all(x -> 1e-300 < abs(x) < Inf, denominators))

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
}
