namespace CrnTimescales.Export.Code;

/// <summary>The part of a Julia module that holds the events and runs across them.</summary>
internal static class JuliaEvents
{
    /// <param name="code">The program.</param>
    /// <param name="memory">The further argument of the model's functions, with its comma and its default.</param>
    /// <param name="solve">The statements with which they begin.</param>
    public static string Write(ProgramParts code, string memory, string solve)
    {
        const string Indent = "    ";
        var functions = code.Events.Select(
            (one, k) =>
                $"""

                    "The delay, the priority, and the targets' new values."
                    function {one.Name}(state, p, time{memory})
                        {solve}result = zeros({one.Results.Length})
                        {code.Body(code.EventResults[k])}
                        return result
                    end

                    """
        );
        var rows = code.Events.Select(one =>
            $"{Indent}(name = {code.Quoted([one.Source.Label])}, results = {one.Name}, "
            + $"targets = [{string.Join(", ", one.Targets.Select(place => place + 1))}], "
            + $"{string.Join(", ", one.Flags().Select(flag => $"{flag.Field} = {(flag.Holds ? "true" : "false")}"))}),\n"
        );
        return $"""

            "Which conditions of the EVENTS hold. An event is triggered when its own turns true."
            function triggers(state, p, time{memory})
                {solve}result = zeros({code.Events.Length})
                {code.Body(code.Triggers)}
                return result .!= 0
            end
            {string.Concat(functions)}
            {string.Concat(ProgramEvent.Legend.Select(line => $"# {line}\n"))}const EVENTS = [
            {string.Concat(rows)}]

            "The state once all that is due has been executed. It updates the triggers and the pending events."
            function execute!(held, pending, state, p, time)
                for _ in 1:{ProgramEvent.LongestCascade}
                    now = triggers(state, p, time)
                    for k in findall(now .& .!held)
                        results = EVENTS[k].results(state, p, time)
                        push!(pending, (at = time + results[1], k, results))
                    end
                    held .= now
                    filter!(one -> EVENTS[one.k].lasts || now[one.k], pending)
                    due = findall(one -> one.at <= time, pending)
                    isempty(due) && return state
                    fresh = [EVENTS[pending[j].k].results(state, p, time) for j in due]
                    j = argmax([results[2] for results in fresh])
                    next = popat!(pending, due[j])
                    state = copy(state)
                    state[EVENTS[next.k].targets] = (EVENTS[next.k].keeps_values ? next.results : fresh[j])[3:end]
                end
                error("the events at time $time never end")
            end

            "The VARIABLES at each time. At the time of an event, they are those after it."
            function run_events(start, times, rtol, atol, p)
                stop, state, states = float(times[end]), float.(start), Vector{"{Float64}"}[]
                held, pending = [!one.at_start for one in EVENTS], []
                for (time, limit) in {(code.Switches == 0 ? "[(0.0, stop)]" : "smooth_pieces(stop, p)")}
                    advance(u, a, b) = integrate(p, u, [b - a], rtol, atol, Inf, a, limit)[1]
                    while true
                        state = execute!(held, pending, state, p, time)
                        append!(states, fill(state, searchsortedlast(times, time) - length(states)))
                        time < limit || break
                        next = minimum([limit; time + stop/{code.FewestSteps
                ?? 1}; times[length(states) + 1]; [one.at for one in pending]])
                        ahead = advance(state, time, next)
                        while next - time > {ProgramEvent.Resolution}*stop && triggers(ahead, p, next) != held
                            middle = (time + next)/2
                            there = advance(state, time, middle)
                            if triggers(there, p, middle) == held
                                time, state = middle, there
                            else
                                next, ahead = middle, there
                            end
                        end
                        time, state = next, ahead
                    end
                end
                return states
            end

            """;
    }
}
