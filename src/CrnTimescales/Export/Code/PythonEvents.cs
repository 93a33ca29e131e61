namespace CrnTimescales.Export.Code;

/// <summary>The part of a Python module that holds the events and runs across them.</summary>
internal static class PythonEvents
{
    /// <param name="code">The program.</param>
    /// <param name="memory">The further argument of the model's functions, with its comma and its default.</param>
    /// <param name="solve">The statements with which they begin.</param>
    public static string Write(ProgramParts code, string memory, string solve)
    {
        const string Indent = "    ";
        var functions = code.Events.Select(
            (one, k) =>
                $""""

                    def {one.Name}(time, state, p{memory}):
                        """The delay, the priority, and the targets' new values."""
                        {solve}result = np.empty({one.Results.Length})
                        {code.Body(code.EventResults[k])}
                        return result


                    """"
        );
        var rows = code.Events.Select(one =>
            $"{Indent}SimpleNamespace(name={code.Quoted([one.Source.Label])}, results={one.Name}, "
            + $"targets=[{string.Join(", ", one.Targets)}], "
            + $"{string.Join(", ", one.Flags().Select(flag => $"{flag.Field}={flag.Holds}"))}),\n"
        );
        return $$""""

            def triggers(time, state, p{{memory}}):
                """Which conditions of the EVENTS hold. An event is triggered when its own turns true."""
                {{solve}}result = np.empty({{code.Events.Length}})
                {{code.Body(code.Triggers)}}
                return result != 0

            {{string.Concat(functions)}}
            {{string.Concat(ProgramEvent.Legend.Select(line => $"# {line}\n"))}}EVENTS = [
            {{string.Concat(rows)}}]


            def execute(time, state, held, pending, p):
                """The state, the triggers and the pending events, once all that is due has been executed."""
                for _ in range({{ProgramEvent.LongestCascade}}):
                    now = triggers(time, state, p)
                    for k in np.flatnonzero(now & ~held):
                        results = EVENTS[k].results(time, state, p)
                        pending = pending + [(time + results[0], k, results)]
                    held, pending = now, [one for one in pending if EVENTS[one[1]].lasts or now[one[1]]]
                    due = {j: EVENTS[k].results(time, state, p) for j, (at, k, _) in enumerate(pending) if at <= time}
                    if not due:
                        return state, held, pending
                    j = max(due, key=lambda j: due[j][1])
                    _, k, earlier = pending.pop(j)
                    state = np.array(state, dtype=float)
                    state[EVENTS[k].targets] = (earlier if EVENTS[k].keeps_values else due[j])[2:]
                raise RuntimeError(f"the events at time {time} never end")


            def run_events(times, state, p, **options):
                """The VARIABLES at each time. At the time of an event, they are those after it."""
                end, states = times[-1], []
                held, pending = np.array([not one.at_start for one in EVENTS]), []
                for time, last in {{(code.Switches == 0 ? "[(0.0, end)]" : "smooth_pieces(end, p)")}}:
                    while True:
                        state, held, pending = execute(time, state, held, pending, p)
                        states += [state]*(np.searchsorted(times, time, "right") - len(states))
                        if time >= last:
                            break
                        solver = Radau(
                            lambda time, state: rates(min(time, last), state, p),
                            time, state, min([last] + [one[0] for one in pending]), max_step=end/{{code.FewestSteps
                ?? 1}},
                            jac=lambda time, state: jacobian(min(time, last), state, p), **options
                        )
                        changed = False
                        while solver.status == "running" and not changed:
                            message = solver.step()
                            if solver.status == "failed":
                                raise RuntimeError(message)
                            at, before, time = solver.dense_output(), solver.t_old, solver.t
                            changed = np.any(triggers(time, at(time), p) != held)
                            while changed and time - before > {{ProgramEvent.Resolution}}*end:
                                middle = (before + time)/2
                                same = np.all(triggers(middle, at(middle), p) == held)
                                before, time = (middle, time) if same else (before, middle)
                            states += [at(t) for t in times[len(states):np.searchsorted(times, time)]]
                            state = at(time)
                return states


            """";
    }
}
