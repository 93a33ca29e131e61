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
        var passed = code.Implicit is null ? "" : ", manifold";
        var functions = code.Events.Select(one =>
            $"""

                "The delay, the priority, and the targets' new values."
                function {one.Name}(state, p, time{memory})
                    {solve}result = zeros({one.Results.Length})
                    {code.Body(one.Results, Indent)}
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
                {code.Body(code.Events.Select(one => one.Source.Trigger), Indent)}
                return result .!= 0
            end
            {string.Concat(functions)}
            {string.Concat(ProgramEvent.Legend.Select(line => $"# {line}\n"))}const EVENTS = [
            {string.Concat(rows)}]

            "The state once all that is due has been executed. It updates the triggers and the pending events."
            function execute!(held, pending, state, p, time{passed})
                for _ in 1:{ProgramEvent.LongestCascade}
                    now = triggers(state, p, time{passed})
                    for k in findall(now .& .!held)
                        results = EVENTS[k].results(state, p, time{passed})
                        push!(pending, (at = time + results[1], k, results))
                    end
                    held .= now
                    filter!(one -> EVENTS[one.k].lasts || now[one.k], pending)
                    due = findall(one -> one.at <= time, pending)
                    isempty(due) && return state
                    fresh = [EVENTS[pending[j].k].results(state, p, time{passed}) for j in due]
                    j = argmax([results[2] for results in fresh])
                    next = popat!(pending, due[j])
                    state = copy(state)
                    state[EVENTS[next.k].targets] = (EVENTS[next.k].keeps_values ? next.results : fresh[j])[3:end]
                end
                error("the events at time $time never end")
            end

            "The VARIABLES at each time. At the time of an event, they are those after it."
            function run_events(slope!, start, times, rtol, atol, p{passed})
                stop, state, states = float(times[end]), float.(start), Vector{"{Float64}"}[]
                held, pending = [!one.at_start for one in EVENTS], []
                for (time, limit) in {(code.Switches.IsEmpty ? "[(0.0, stop)]" : "smooth_pieces(stop, p)")}
                    advance(u, a, b) = integrate((du, v, t) -> slope!(du, v, min(a + t, limit)), u, [b - a], rtol, atol, Inf)[1]
                    while true
                        state = execute!(held, pending, state, p, time{passed})
                        append!(states, fill(state, searchsortedlast(times, time) - length(states)))
                        time < limit || break
                        next = minimum([limit; time + stop/{ProgramEvent.FewestLooks}; times[length(states) + 1]; [one.at for one in pending]])
                        ahead = advance(state, time, next)
                        while next - time > {ProgramEvent.Resolution}*stop && triggers(ahead, p, next{passed}) != held
                            middle = (time + next)/2
                            there = advance(state, time, middle)
                            if triggers(there, p, middle{passed}) == held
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
