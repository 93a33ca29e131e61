namespace CrnTimescales.Export.Code;

/// <summary>The part of a MATLAB file that holds the events and runs across them.</summary>
internal static class MatlabEvents
{
    /// <param name="code">The program.</param>
    /// <param name="solve">The statements with which the model's functions begin.</param>
    public static string Write(ProgramParts code, string solve)
    {
        const string Indent = "    ";
        var functions = code.Events.Select(
            (one, k) =>
                $"""

                    function result = {one.Name}(time, state, p)
                        % The delay, the priority, and the targets' new values.
                        {solve}result = zeros({one.Results.Length}, 1);
                        {code.Body(code.EventResults[k])}
                    end

                    """
        );
        var rows = code.Events.Select(
            (one, k) =>
                $"{Indent}list({k + 1}) = struct('name', {code.Quoted([one.Source.Label])}, 'results', @{one.Name}, "
                + $"'targets', [{string.Join(", ", one.Targets.Select(place => place + 1))}], "
                + $"{string.Join(", ", one.Flags().Select(flag => $"'{flag.Field}', {(flag.Holds ? "true" : "false")}"))});\n"
        );
        return $$"""

            function result = triggers(time, state, p)
                % Which conditions of the events hold. An event is triggered when its own turns true.
                {{solve}}result = zeros({{code.Events.Length}}, 1);
                {{code.Body(code.Triggers)}}
                result = result ~= 0;
            end
            {{string.Concat(functions)}}
            function list = event_list()
            {{string.Concat(ProgramEvent.Legend.Select(line => $"{Indent}% {line}\n"))}}{{string.Concat(rows)}}end

            function [state, held, pending] = execute(time, state, held, pending, p, list)
                % The state, the triggers and the pending events, once all that is due has been executed.
                for count = 1:{{ProgramEvent.LongestCascade}}
                    holds = triggers(time, state, p);
                    for k = find(holds & ~held).'
                        if isempty(k), break; end
                        results = list(k).results(time, state, p);
                        pending(end + 1) = struct('at', time + results(1), 'k', k, 'results', results);
                    end
                    held = holds;
                    pending = pending(arrayfun(@(one) list(one.k).lasts || holds(one.k), pending) ~= 0);
                    due = find([pending.at] <= time);
                    if isempty(due), return; end
                    fresh = arrayfun(@(one) list(one.k).results(time, state, p), pending(due), 'UniformOutput', false);
                    [~, j] = max(cellfun(@(results) results(2), fresh));
                    [next, results] = deal(pending(due(j)), fresh{j});
                    pending(due(j)) = [];
                    if list(next.k).keeps_values, results = next.results; end
                    state(list(next.k).targets) = results(3:end);
                end
                error('the events at time %g never end', time);
            end

            function states = run_events(state, times, p)
                % A row of the variables for each time. At the time of an event, they are those after it.
                [list, stop, states] = deal(event_list(), max(times), zeros(numel(times), numel(state)));
                [held, pending] = deal(~[list.at_start].', struct('at', {}, 'k', {}, 'results', {}));
                for piece = {{(code.Switches == 0 ? "[0; stop]" : "smooth_pieces(stop, p)")}}
                    advance = @(start, a, b) run_from(start, p, b - a, b - a, a, piece(2)).';
                    time = piece(1);
                    while true
                        [state, held, pending] = execute(time, state, held, pending, p, list);
                        states(times == time, :) = repmat(state.', nnz(times == time), 1);
                        if time >= piece(2), break; end
                        next = min([piece(2); time + stop/{{code.FewestSteps
                ?? 1}}; times(times > time); [pending.at].']);
                        ahead = advance(state, time, next);
                        while next - time > {{ProgramEvent.Resolution}}*stop && ~isequal(triggers(next, ahead, p), held)
                            middle = (time + next)/2;
                            there = advance(state, time, middle);
                            if isequal(triggers(middle, there, p), held)
                                [time, state] = deal(middle, there);
                            else
                                [next, ahead] = deal(middle, there);
                            end
                        end
                        [time, state] = deal(next, ahead);
                    end
                end
            end

            """;
    }
}
