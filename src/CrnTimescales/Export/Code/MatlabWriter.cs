using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Export.Code;

/// <summary>A function file that runs under MATLAB and under Octave.</summary>
internal sealed class MatlabWriter : Dialect
{
    public const string DefaultName = "reduced_model";

    public const string FullName = "full_model";

    // The file's own functions, and the library's that they call.
    private const string InUse =
        "parameters given initial_state rates species constraints manifold piecewise lsode ode15s odeset linspace "
        + "size numel "
        + "struct fprintf error isempty exist all any det run_from switch_values smooth_pieces radicand nearly_whole "
        + "out_of_range triggers event_list execute run_events prepare derivatives jacobian new_manifold find_unknowns coefficients "
        + "check_ranges warning isfield eye";

    private const string Piecewise = """

        function value = piecewise(varargin)
            % The first value whose condition holds, of: value, condition, value, condition, and so on.
            varargin{end + 1} = NaN;
            for k = 1:2:nargin + 1
                if k >= nargin || varargin{k + 1} ~= 0
                    value = varargin{k};
                    return
                end
            end
        end

        """;

    public override string Reserved =>
        "break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endarguments "
        + "endclassdef endenumeration "
        + "endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch endwhile for "
        + "function global if otherwise parfor persistent "
        + "return spmd switch try until unwind_protect unwind_protect_cleanup while arguments enumeration events "
        + "methods properties varargin varargout nargin nargout "
        + "Inf NaN pi abs acos acosh all any asin asinh atan atanh ceil cos cosh double exp factorial fix floor log "
        + "manifold max min nnz piecewise rem sin sinh "
        + "sqrt tan tanh zeros is_prepared";

    public override string Comment => "%";

    /// <summary>
    /// Whether a file of this name, without its ending, can be called as a function and hides none that it needs.
    /// </summary>
    public static bool CanName(string name) =>
        Identifiers.IsIdentifier(name)
        && name is not ['_', ..]
        && name.Length <= 63
        && !$"{new MatlabWriter().Reserved} {InUse}".Split(' ').Contains(name);

    public static string Write(ProgramModel model, string name)
    {
        var code = new ProgramParts(model, new MatlabWriter());
        var (solve, reset) = code.Implicit is null
            ? ("", "")
            : ($"unknowns = p.manifold(time, state, p);\n{Indent}", $"p.manifold = new_manifold();\n{Indent}");
        solve = $"p = prepare(p);\n{Indent}{solve}";
        var parameters = code.Parameters.Select(one =>
            $"{Indent}p.{code.Identifier(one.Leaf)} = given(changes, '{code.Identifier(one.Leaf)}'"
            + (one.Value is null ? "" : ", " + code.Formula(one.Value))
            + $");{code.NameComment(one.Leaf)}\n"
        );
        var signs = code.ChecksSigns
            ? $"\n{Indent}if min(values(1, :)) < -1e-6*max(abs(values(1, :))), warning('crn:negative', '{ProgramParts.BelowZero}'); end"
            : "";
        var longest = $"max(times)/{code.FewestSteps ?? 10}";
        var text = $$"""
            function [times, values, model] = {{name}}(times, changes, start)
                % {{code.Kind}}, for MATLAB or Octave. Save it as {{name}}.m. Without outputs it prints CSV.
                %   times    rising times, or the end of a run from 0
                %   changes  a struct of other values for parameters: struct('name', 2.5)
                %   start    the variables at time 0
                %   values   a row of the full model's species for each time
                %   model    the names of the variables and the species, and handles of the functions below
                %
                {{code.Note.Replace("\n", "\n" + Indent, StringComparison.Ordinal)}}

                if nargin < 1 || isempty(times), times = {{code.End}}; end
                if nargin < 2 || isempty(changes), changes = struct(); end
                if isscalar(times), times = linspace(0, times, 101); end
                p = parameters(changes);
                if nargin < 3, start = initial_state(p); end
                model = struct('parameters', @parameters, 'initial_state', @initial_state, 'rates', @rates, 'species', @species);
                [model.jacobian, model.prepare] = deal(@jacobian, @prepare);
                model.variable_names = {{"{" + code.Quoted(code.Variables) + "}"}};
                model.species_names = {{"{" + code.Quoted(code.Species) + "}"}};{{(
                code.Events.IsEmpty
                    ? ""
                    : $"\n{Indent}[model.triggers, model.event_list] = deal(@triggers, event_list());"
            )}}

                [times, start, p] = deal(double(times(:)), double(start(:)), prepare(p));
                {{Run(code, longest)}}

                {{reset}}values = zeros(numel(times), {{code.Species.Length}});
                for k = 1:numel(times)
                    values(k, :) = species(times(k), states(k, :).', p);
                end{{signs}}

                if nargout == 0
                    fprintf('%s\n', {{code.Header}});
                    fprintf(['%.12g', repmat(',%.12g', 1, {{code.Species.Length}}), '\n'], [times, values].');
                    clear times
                end
            end

            function states = run_from(start, p, times, longest, from, limit)
                % A row of the variables for each time. With fewer than three times, ode15s would return times of its own.
                slope = @(time, state) real(rates(min(from + time, limit), state, p));
                slopes = @(time, state) jacobian(min(from + time, limit), state, p);
                [grid, ~, place] = unique([times; 0; max(times)/2]);
                if isscalar(grid)
                    states = start.';
                elseif exist('OCTAVE_VERSION', 'builtin')
                    settings = {'relative tolerance', 1e-9; 'absolute tolerance', {{code.AbsoluteTolerance}}; 'maximum step size', longest};
                    before = cellfun(@lsode_options, settings(:, 1), 'UniformOutput', false);
                    restore = onCleanup(@() cellfun(@lsode_options, settings(:, 1), before));
                    cellfun(@lsode_options, settings(:, 1), settings(:, 2));
                    states = lsode({@(state, time) slope(time, state), @(state, time) slopes(time, state)}, start, grid);
                else
                    settings = odeset('RelTol', 1e-9, 'AbsTol', {{code.AbsoluteTolerance}}, 'MaxStep', longest, 'Jacobian', slopes);
                    [~, states] = ode15s(slope, grid, start, settings);
                end
                states = states(place(1:numel(times)), :);
            end

            function p = parameters(changes)
                p = struct();
            {{string.Concat(parameters)}}    strangers = setdiff(fieldnames(changes), fieldnames(p));
                if ~isempty(strangers), error('no parameter is named %s', strangers{1}); end{{(
                code.Ranges.Any() ? $"\n{Indent}check_ranges(p);" : ""
            )}}
            end
            {{Ranges(code)}}
            function p = prepare(p)
                % The parameters with all that follows from them. Give it to the functions below as p, and they do less.
                % Do not change it: change the parameters, and prepare them again.
                if isfield(p, 'is_prepared'), return; end
                {{code.Body(code.Constants)}}
                {{reset}}p.is_prepared = true;
            end

            function value = given(changes, name, value)
                if isfield(changes, name)
                    value = double(changes.(name));
                elseif nargin < 3
                    error('%s has no value: pass struct(''%s'', ...) as the second argument', name, name);
                end
            end

            function result = initial_state(p)
                % The variables at time 0.
                result = zeros({{code.Size}}, 1);
                {{code.Body(code.Initial)}}
            end

            function result = rates(time, state, p)
                % The rates of change of the variables.
                {{solve}}result = zeros({{code.Size}}, 1);
                {{code.Body(code.Rates)}}
            end
            {{MatlabNumerics.Jacobian(code, solve)}}
            function result = species(time, state, p)
                % The species of the full model.
                {{solve}}result = zeros({{code.Species.Length}}, 1);
                {{code.Body(code.AllSpecies)}}
            end
            {{MatlabNumerics.Manifold(code)}}{{Pieces(code)}}{{(
                code.Events.IsEmpty ? "" : MatlabEvents.Write(code, solve)
            )}}{{code.Helpers((helper, name) => Source(helper, name, code))}}
            """;
        return text.Contains("piecewise(", StringComparison.Ordinal) ? text + Piecewise : text;
    }

    public override string Vector(string[] entries) => Row(entries);

    public override string Entry(string vector, params int[] place) =>
        $"{vector}({string.Join(", ", place.Select(i => i + 1))})";

    public override string Quote(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    protected override string Assign(string left, IReadOnlyList<string> lines, string newLine) =>
        $"{left} = {string.Join(" ..." + newLine, lines)};";

    protected override string Call(Function? function, string[] arguments) =>
        function switch
        {
            Function.Pi => "pi",
            Function.Infinity => "Inf",
            Function.NaN => "NaN",
            Function.Min or Function.Max => $"{UsualName(function)}({Row(arguments)})",
            Function.And => $"double(all({Row(arguments)}))",
            Function.Or => $"double(any({Row(arguments)}))",
            Function.Xor => $"rem(nnz({Row(arguments)}), 2)",
            Function.Not => $"double({arguments[0]} == 0)",
            Function.Quotient => $"fix(({arguments[0]})/({arguments[1]}))",
            _ => Comparison(function, "~=") is { } sign
                ? $"double({arguments[0]} {sign} {arguments[1]})"
                : $"{UsualName(function)}({string.Join(", ", arguments)})",
        };

    // Within square brackets a blank could part two entries, so each has round ones of its own.
    private static string Row(string[] entries) => $"[{string.Join(", ", entries.Select(entry => $"({entry})"))}]";

    private static string Ranges(ProgramParts code) =>
        !code.Ranges.Any()
            ? ""
            : $$"""

                function check_ranges(p)
                    % Warns of each parameter that is outside its range.
                    ranges = struct({{string.Join(
                    ", ",
                    code.Ranges.Select(one => $"'{one.Name}', [{one.Low}, {one.High}]")
                )}});
                    for name = fieldnames(ranges).'
                        [value, ends] = deal(p.(name{1}), ranges.(name{1}));
                        if ~(ends(1) <= value && value <= ends(2))
                            warning('crn:range', '%s = %g is outside %g to %g, {{ProgramParts.Unmeasured}}', name{1}, value, ends(1), ends(2));
                        end
                    end
                end

                """;

    private static string Run(ProgramParts code, string longest) =>
        !code.Events.IsEmpty ? "states = run_events(start, times, p);"
        : code.Switches == 0 ? $"states = run_from(start, p, times, {longest}, 0, Inf);"
        : $"""
            states = zeros(numel(times), numel(start));
                for piece = smooth_pieces(max(times), p)
                    within = piece(1) <= times & times <= piece(2) | times > piece(2) & times < piece(3);
                    found = run_from(start, p, [times(within); piece(2)] - piece(1), {longest}, piece(1), piece(2));
                    [states(within, :), start] = deal(found(1:end - 1, :), found(end, :).');
                end
            """;

    private static string Pieces(ProgramParts code) =>
        code.Switches == 0
            ? ""
            : $$"""

                function result = switch_values(time, p)
                    % Step functions that change at each jump and turning point of what depends on time.
                    p = prepare(p);
                    result = zeros({{code.Switches}}, 1);
                    {{code.Body(code.SwitchValues)}}
                end

                function pieces = smooth_pieces(stop, p)
                    % The spans of time in which no switch changes, by bisection. A solver must start afresh in each.
                    % A column holds the start and the end of one, and the start of the next.
                    [pieces, first, a, before] = deal(zeros(3, 0), 0, 0, switch_values(0, p));
                    waiting = linspace(stop, 0, 1001);
                    while ~isempty(waiting)
                        b = waiting(end);
                        after = switch_values(b, p);
                        if any(before ~= after & ~(isnan(before) & isnan(after)))
                            if a + 1e-30*stop < (a + b)/2 && (a + b)/2 < b
                                waiting(end + 1) = (a + b)/2;
                                continue
                            end
                            pieces(:, end + 1) = [first; a; b];
                            first = b;
                        end
                        if size(pieces, 2) > {{ProgramParts.MostPieces}}, error('the rates jump or turn too often'); end
                        a = b;
                        before = after;
                        waiting(end) = [];
                    end
                    pieces(:, end + 1) = [first; stop; stop];
                end

                """;

    private static string Source(Helper helper, string name, ProgramParts code) =>
        helper switch
        {
            Helper.Radicand => $"""

                function x = {name}(x, power, state)
                    % The base of a broken power, which is 0 where the solver has taken it just below.
                    if rem(power, 1) ~= 0 && x <= 0 && -x <= {code.Undershoot} + 1e-6*max(abs(state))
                        x = 1e-100*(power < 0);
                    end
                end

                """,
            Helper.Divisor => $"""

                function x = {name}(x)
                    % A denominator, which is tiny where it would be 0, so that 0/0 is 0 once species have run out.
                    if x == 0, x = 1e-100; end
                end

                """,
            Helper.Whole => $"""

                function x = {name}(x)
                    % The whole number that x misses by a rounding error, as log(1000)/log(10) does, or else x.
                    if abs(x - round(x)) <= 1e-15*abs(x), x = round(x); end
                end

                """,
            _ => $"""

                function out = {name}(results, denominators)
                    % Whether something has left the range of floating-point numbers.
                    out = ~all(isfinite([results, denominators])) || any(abs(denominators) <= 1e-300);
                end

                """,
        };
}
