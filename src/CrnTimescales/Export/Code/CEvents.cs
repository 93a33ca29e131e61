namespace CrnTimescales.Export.Code;

/// <summary>The part of a C file that holds the events and executes them, whatever the solver.</summary>
internal static class CEvents
{
    public static string Table(ProgramParts code)
    {
        var rows = code.Events.Select(one =>
            $"    {{{code.Quoted([one.Source.Label])}, {one.Name}, (const int[]){{{string.Join(", ", one.Targets.Append(-1))}}}, "
            + $"{string.Join(", ", one.Flags().Select(flag => flag.Holds ? 1 : 0))}}},\n"
        );
        return code.Events.IsEmpty
            ? ""
            : $$"""

                {{string.Concat(
                    ProgramEvent.Legend.Select(line => $"// {line}\n")
                )}}static const struct { const char *name; Formulas *results; const int *targets; int at_start, lasts, keeps_values; } EVENTS[] = {
                {{string.Concat(rows)}}};

                struct Pending { double at, results[{{code.Events.Max(one => one.Results.Length)}}]; int event; };

                """;
    }

    public static string Write(ProgramParts code) =>
        code.Events.IsEmpty
            ? ""
            : $$"""

                // The time of the next event that has been triggered and not yet executed, or infinity.
                MODEL_API double model_next_due(const Model *p) {
                    double next = INFINITY;
                    for (int j = 0; j < p->waiting; j++) next = fmin(next, p->pending[j].at);
                    return next;
                }

                // Executes all that is due. Call it at time 0, where a trigger changes, and at model_next_due; then start the solver
                // afresh. Returns 0, or 1 if the events have no value or never end.
                MODEL_API int model_execute(Model *p, double time, double *state) {
                    for (int count = 0; count < {{ProgramEvent.LongestCascade}}; count++) {
                        double now[N_EVENTS];
                        struct Pending fresh = {0, {0}, 0}, best = fresh;
                        int kept = 0, first = -1;
                        if (evaluate(triggers, p, time, state, now, NULL)) return 1;
                        for (int k = 0; k < N_EVENTS; k++) {
                            if (now[k] != 0 && !p->held[k]) {
                                struct Pending *more = realloc(p->pending, sizeof *more*(size_t)(p->waiting + 1));
                                if (more) p->pending = more;
                                if (!more || evaluate(EVENTS[k].results, p, time, state, fresh.results, NULL)) return 1;
                                fresh.at = time + fresh.results[0], fresh.event = k;
                                p->pending[p->waiting++] = fresh;
                            }
                            p->held[k] = now[k] != 0;
                        }
                        for (int j = 0; j < p->waiting; j++)
                            if (EVENTS[p->pending[j].event].lasts || p->held[p->pending[j].event]) p->pending[kept++] = p->pending[j];
                        p->waiting = kept;
                        for (int j = 0; j < kept; j++) {
                            fresh = p->pending[j];
                            if (!(fresh.at <= time)) continue;
                            if (evaluate(EVENTS[fresh.event].results, p, time, state, fresh.results, NULL)) return 1;
                            if (first < 0 || fresh.results[1] > best.results[1]) first = j, best = fresh;
                        }
                        if (first < 0) return 0;
                        if (EVENTS[best.event].keeps_values) best = p->pending[first];
                        for (int i = 0; EVENTS[best.event].targets[i] >= 0; i++) state[EVENTS[best.event].targets[i]] = best.results[2 + i];
                        memmove(p->pending + first, p->pending + first + 1, sizeof best*(size_t)(--p->waiting - first));
                    }
                    return 1;
                }

                """;
}
