namespace CrnTimescales.Export.Code;

/// <summary>The part of a C file that needs SUNDIALS: CVODE's callbacks, a whole run, and a main function.</summary>
internal static class CvodePart
{
    private const string Signs = $$"""

            double lowest = 0, highest = 0;
            for (int i = 0; !flag && i < N_SPECIES; i++) lowest = fmin(lowest, rows[i]), highest = fmax(highest, rows[i]);
            if (lowest < -1e-6*highest && !p->quiet) fprintf(stderr, "warning: {{ProgramParts.BelowZero}}\n");
        """;

    public static string Write(ProgramParts code) =>
        $$"""
            {{Roots(code)}}#if defined(__has_include) && !defined(MODEL_PLAIN) && !defined(MODEL_MAIN)
            #if !__has_include(<cvode/cvode.h>)
            #define MODEL_PLAIN
            #endif
            #endif

            #ifndef MODEL_PLAIN
            #include <cvode/cvode.h>
            #include <nvector/nvector_serial.h>
            #include <sunlinsol/sunlinsol_dense.h>
            #include <sunmatrix/sunmatrix_dense.h>

            // Without user data, each call makes a Model of its own, which is slow.
            static int call(int (*function)(Model *, double, const double *, double *), void *data, double time, N_Vector y, double *out) {
                if (data) return function(data, time, N_VGetArrayPointer(y), out);
                Model *p = model_new();
                int flag = p ? function(p, time, N_VGetArrayPointer(y), out) : -1;
                model_free(p);
                return flag;
            }

            // For CVodeInit.
            MODEL_API int rates(sunrealtype time, N_Vector y, N_Vector ydot, void *data) {
                return call(model_rates, data, time, y, N_VGetArrayPointer(ydot));
            }

            // For CVodeSetJacFn, with a dense matrix.
            MODEL_API int jacobian(sunrealtype time, N_Vector y, N_Vector ydot, SUNMatrix J, void *data, N_Vector a, N_Vector b, N_Vector c) {
                (void)ydot, (void)a, (void)b, (void)c;
                return SUNMatGetID(J) == SUNMATRIX_DENSE ? call(model_jacobian, data, time, y, SUNDenseMatrix_Data(J)) : -1;
            }

            // For CVodeRootInit, with N_ROOTS.
            MODEL_API int roots(sunrealtype time, N_Vector y, sunrealtype *signs, void *data) {
                return call(model_roots, data, time, y, signs);
            }
            {{Simulate(code)}}
            #ifdef MODEL_MAIN
            int main(int argc, char **argv) {
                static const char *const headings[] = {{{code.Listed(code.Headings)}}NULL};
                double end = argc > 1 ? atof(argv[1]) : {{code.End}};
                int steps = argc > 2 ? atoi(argv[2]) : 100;
                if (!(end > 0 && isfinite(end)) || steps < 1) return fputs("the arguments are [END [STEPS [NAME=VALUE ...]]]\n", stderr), 2;
                Model *p = model_new();
                double *times = calloc((size_t)steps + 1, sizeof(double)*(N_SPECIES + 1));
                int failed = !p || !times;
                for (int k = 3; k < argc && !failed; k++) {
                    char *sign = strrchr(argv[k], '='), *rest = NULL;
                    double value = sign ? strtod(sign + 1, &rest) : 0;
                    if (!sign || rest == sign + 1 || *rest) failed = 1, fprintf(stderr, "%s is not NAME=VALUE\n", argv[k]);
                    else *sign = 0, failed = model_set(p, argv[k], value) < 0;
                }
                for (int k = 0; k <= steps && !failed; k++) times[k] = k == steps ? end : end*k/steps;
                failed = failed || simulate(p, steps + 1, times, NULL, 1e-8, {{code.AbsoluteTolerance}}, times + steps + 1);
                for (int i = 0; headings[i] && !failed; i++) printf("%s%c", headings[i], headings[i + 1] ? ',' : '\n');
                for (int k = 0; k <= steps && !failed; k++) {
                    printf("%.12g", times[k]);
                    for (int i = 0; i < N_SPECIES; i++) printf(",%.12g", times[steps + 1 + (size_t)N_SPECIES*k + i]);
                    putchar('\n');
                }
                free(times);
                model_free(p);
                return failed;
            }
            #endif
            #endif
            """;

    /// <summary>The lines, if the model needs them. Each part of a run is written only for a model that has it.</summary>
    private static string If(bool isNeeded, string lines) => isNeeded ? lines : "";

    private static string Roots(ProgramParts code) =>
        $$"""
            // N_ROOTS signs: first one for each of the EVENTS, which is 1 while its trigger holds, then one for each jump of the rates.
            MODEL_API int model_roots(Model *p, double time, const double *state, double *signs) {
                (void)p, (void)time, (void)state, (void)signs;{{If(!code.Events.IsEmpty, """

                    if (evaluate(triggers, p, time, state, signs, NULL)) return 1;
                    for (int k = 0; k < N_EVENTS; k++) signs[k] = signs[k] != 0 ? 1 : -1;
                """)}}{{If(code.Roots > code.Events.Length, """

                    if (evaluate(jump_values, p, time, state, signs + N_EVENTS, NULL)) return 1;
                    for (int k = N_EVENTS; k < N_ROOTS; k++) signs[k] = fmod(signs[k], 2) != 0 ? 1 : -1;
                """)}}
                return 0;
            }
            {{Pieces(code)}}

            """;

    private static string Pieces(ProgramParts code) =>
        If(
            code.Switches > 0,
            $$"""

            static int is_unchanged(Model *p, double time, const double *before) {
                double after[{{code.Switches}}];
                switch_values(p, time, NULL, NULL, after, NULL);
                for (int k = 0; k < {{code.Switches}}; k++) if (after[k] != before[k] && !(isnan(after[k]) && isnan(before[k]))) return 0;
                return 1;
            }

            // The last time, up to the end of the run, before what depends on time jumps or turns. A solver must start afresh at *next.
            MODEL_API double model_smooth_until(Model *p, double time, double end, double *next) {
                double before[{{code.Switches}}];
                switch_values(p, time, NULL, NULL, before, NULL);
                for (*next = end; time < end; time = *next) {
                    if (is_unchanged(p, *next = fmin(end, time + end/1000), before)) continue;
                    for (double middle; middle = (time + *next)/2, time + 1e-30*end < middle && middle < *next;)
                        *(is_unchanged(p, middle, before) ? &time : next) = middle;
                    break;
                }
                return time;
            }

            """
        );

    private static string Simulate(ProgramParts code)
    {
        var (hasEvents, hasPieces, isImplicit) = (!code.Events.IsEmpty, code.Switches > 0, code.Implicit is not null);
        return $$"""

            // A span in which nothing jumps. Its clock starts at 0, where the steps through a fast layer can be shortest.
            typedef struct { Model *model; double first, last; } Span;

            static double time_in(const Span *span, double t) { return span->first + t < span->last ? span->first + t : span->last; }

            static int span_rates(sunrealtype t, N_Vector y, N_Vector ydot, void *span) {
                return model_rates(((Span *)span)->model, time_in(span, t), NV_DATA_S(y), NV_DATA_S(ydot));
            }

            static int span_jacobian(sunrealtype t, N_Vector y, N_Vector ydot, SUNMatrix J, void *span, N_Vector a, N_Vector b, N_Vector c) {
                return jacobian(time_in(span, t), y, ydot, J, ((Span *)span)->model, a, b, c);
            }
            {{If(hasEvents, """

                static int span_triggers(sunrealtype t, N_Vector y, sunrealtype *signs, void *span) {
                    if (evaluate(triggers, ((Span *)span)->model, time_in(span, t), NV_DATA_S(y), signs, NULL)) return 1;
                    for (int k = 0; k < N_EVENTS; k++) signs[k] = signs[k] != 0 ? 1 : -1;
                    return 0;
                }

                """)}}
            static int run_spans(void *cvode, Span *span, N_Vector y, int count, const double *times, double *rows) {
                Model *p = span->model;
                double time = 0, end = times[count - 1], last = end, next = end, *state = NV_DATA_S(y);{{If(hasPieces, "\n    last = model_smooth_until(p, time, end, &next);")}}
                for (int row = 0, spans = 0; spans < {{10 * ProgramParts.MostPieces}}; spans++) {{{If(hasEvents, "\n        if (model_execute(p, time, state)) return CV_RTFUNC_FAIL;")}}
                    for (; row < count && times[row] <= time; row++)
                        if (model_species(p, time, state, rows + (size_t)N_SPECIES*row)) return CV_RHSFUNC_FAIL;
                    if (row == count) return 0;
                    if (time >= last) {
                        time = next;{{If(hasPieces, "\n            last = model_smooth_until(p, time, end, &next);")}}
                        continue;
                    }
                    span->first = time, span->last = {{(hasEvents ? "fmin(last, model_next_due(p))" : "last")}};
                    CVodeReInit(cvode, 0, y);
                    CVodeSetStopTime(cvode, span->last - span->first);
                    for (;; row++) {
                        sunrealtype reached;
                        time = fmin(times[row], span->last);
                        int flag = CVode(cvode, time - span->first, y, &reached, CV_NORMAL);
                        if (flag < 0) return flag;
                        if (flag == CV_ROOT_RETURN) time = time_in(span, reached);
                        if (flag == CV_ROOT_RETURN || time == span->last) break;
                        if (model_species(p, time, state, rows + (size_t)N_SPECIES*row)) return CV_RHSFUNC_FAIL;
                    }
                }
                return CV_TOO_MUCH_WORK;
            }

            {{If(code.Parameters.Any(one => one.Value is null), """
                static int lacks_value(const Model *p, int k) {
                    if (isnan(p->given[k]) && !p->quiet) fprintf(stderr, "%s has no value\n", PARAMETERS[k]);
                    return isnan(p->given[k]);
                }


                """)}}// Writes a row of SPECIES for each of the rising times, from the VARIABLES start at time 0, or the model's own if that is NULL.
            // At the time of an event, the values are those after it. Returns 0, or one of CVODE's negative flags.
            MODEL_API int simulate(Model *p, int count, const double *times, const double *start, double rtol, double atol, double *rows) {
                SUNContext context;
                Span span = {p, 0, 0};
                {{string.Concat(code.Parameters.Index().Where(one => one.Item.Value is null).Select(one => $"if (lacks_value(p, {one.Index})) return CV_ILL_INPUT;\n    "))}}for (int k = 0; k < count; k++) if (!(times[k] >= (k ? times[k - 1] : 0) && isfinite(times[k]))) return CV_ILL_INPUT;
                if (count < 1) return 0;
                if (SUNContext_Create(0, &context)) return CV_MEM_FAIL;
                N_Vector y = N_VNew_Serial(N_VARIABLES, context);
                SUNMatrix J = SUNDenseMatrix(N_VARIABLES, N_VARIABLES, context);
                SUNLinearSolver linear = y && J ? SUNLinSol_Dense(y, J, context) : NULL;
                void *cvode = CVodeCreate(CV_BDF, context);
                int flag = linear && cvode ? 0 : CV_MEM_FAIL;
                if (!flag) {
                    model_start(p, NV_DATA_S(y));
                    if (start) memcpy(NV_DATA_S(y), start, sizeof(double)*N_VARIABLES);
                    flag = CVodeInit(cvode, span_rates, 0, y);
                }
                if (!flag) flag = CVodeSStolerances(cvode, rtol, atol);
                if (!flag) flag = CVodeSetUserData(cvode, &span);
                if (!flag) flag = CVodeSetLinearSolver(cvode, linear, J);
                if (!flag) flag = CVodeSetJacFn(cvode, span_jacobian);
                if (!flag) flag = CVodeSetMaxHnilWarns(cvode, -1);
                if (!flag) flag = CVodeSetMaxNumSteps(cvode, 1000000);{{If(code.FewestSteps is not null, $"\n    if (!flag) flag = CVodeSetMaxStep(cvode, times[count - 1]/{code.FewestSteps});")}}{{If(hasEvents, "\n    if (!flag) flag = CVodeRootInit(cvode, N_EVENTS, span_triggers);")}}
                {{If(isImplicit, "double own_rtol = p->solver_rtol;\n    p->solver_rtol = rtol;\n    ")}}if (!flag) flag = run_spans(cvode, &span, y, count, times, rows);{{If(isImplicit, "\n    p->solver_rtol = own_rtol;")}}{{If(code.ChecksSigns, Signs)}}
                if (flag && !p->quiet) fprintf(stderr, "the run failed with CVODE's flag %d\n", flag);
                CVodeFree(&cvode);
                SUNLinSolFree(linear);
                SUNMatDestroy(J);
                N_VDestroy(y);
                SUNContext_Free(&context);
                return flag;
            }

            """;
    }
}
