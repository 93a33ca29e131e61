using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// A C99 file in three parts: the formulas, functions on plain arrays, and functions for CVODE. Users' names stand only
/// in the first, before any header but math.h. All that changes is in one struct.
/// </summary>
internal static class CWriter
{
    public static string Write(ProgramModel model)
    {
        var c = new CDialect();
        var code = new ProgramParts(model, c);
        CodeLine Given((Expr Leaf, Expr? Value) one, int i) =>
            new(
                c.Field(code.Identifier(one.Leaf)),
                one.Value is null ? $"p->given[{i}]" : $"either(p->given[{i}], {code.Formula(one.Value)})"
            );
        string?[] routines =
        [
            c.Define(
                "set_parameters",
                "Each parameter as it was given, or as the model has it.",
                new([.. code.Parameters.Select(Given)])
            ),
            c.Define("set_constants", "What follows from the parameters alone.", code.Constants),
            c.Define("initial_state", "The VARIABLES at time 0.", code.Initial),
            code.CoefficientCount == 0
                ? null
                : c.Define("coefficients", NewtonCoefficients.Comment, code.CoefficientValues),
            code.Implicit is null ? null : c.Define("constraints", code.Residuals, code.Constraints),
            c.Define("rate_values", "The rates of change of the VARIABLES.", code.Rates),
            c.Define("derivatives", code.Derivatives, code.Slopes, isRare: true),
            c.Define("species_values", "The SPECIES of the full model.", code.AllSpecies),
            code.Switches == 0
                ? null
                : c.Define(
                    "switch_values",
                    "Step functions that change at each jump and turning point of what depends on time.",
                    code.SwitchValues
                ),
            code.Roots == code.Events.Length
                ? null
                : c.Define("jump_values", "Whole numbers that change where the rates jump or turn.", code.Jumps),
            code.Events.IsEmpty ? null : c.Define("triggers", "Which conditions of the EVENTS hold.", code.Triggers),
            .. code.Events.Select(
                (one, k) =>
                    c.Define(one.Name, "The delay, the priority, and the targets' new values.", code.EventResults[k])
            ),
        ];
        var formulas = string.Join("\n\n", routines.OfType<string>());
        return $$"""
            // {{code.Kind}} in C99, for SUNDIALS' CVODE (version 6 or 7) or any other solver. To print CSV:
            //     cc -O2 -DMODEL_MAIN FILE -lsundials_cvode -lsundials_core -lm    (version 6 has no sundials_core)
            //     ./a.out [END [STEPS [NAME=VALUE ...]]]
            // Or include it: make a Model with model_new, and call simulate, or give CVODE rates and jacobian with the Model as
            // its user data. Without CVODE's headers, or with -DMODEL_PLAIN, it has only the functions named model_..., on arrays.
            // Nothing changes but the Model, so threads need only have one each.
            //
            {{code.Note}}

            #include <math.h>
            #include <stddef.h>

            // Define it as static to put several models into one program, each included by a file of its own.
            #ifndef MODEL_API
            #define MODEL_API
            #endif

            #define MODEL_MAY_IGNORE (void)p, (void)time, (void)state, (void)unknowns, (void)result, (void)slopes

            enum { N_VARIABLES = {{code.Size}}, N_SPECIES = {{code.Species.Length}}, N_PARAMETERS = {{code.Parameters.Length}}, N_UNKNOWNS = {{model.Unknowns.Length}}, N_EVENTS = {{code.Events.Length}}, N_ROOTS = {{code.Roots}} };

            // Each list ends with NULL.
            {{Names("VARIABLES", code.Variables, code)}}
            {{Names("SPECIES", code.Species, code)}}
            {{Names("PARAMETERS", code.Parameters.Select(one => NameOf(one.Leaf)), code)}}

            // Change a parameter only through model_set, so that what follows from it changes too.
            typedef struct Model {
            {{string.Concat(Fields(code).Select(field => $"    {field}\n"))}}} Model;

            typedef void Formulas{{CDialect.Signature}};
            {{CHelpers.For(formulas, code)}}
            {{formulas}}

            // Each parameter's place in the Model, and its name as the other code formats spell it.
            static const struct { size_t offset; const char *spelling; } PLACES[] = {
            {{string.Concat(code.Parameters.Select(one => Place(one.Leaf, code)))}}    {0, NULL},
            };

            #include <stdio.h>
            #include <stdlib.h>
            #include <string.h>

            {{Interface(code)}}
            {{CNumerics.Write(code)}}{{CEvents.Write(code)}}
            {{CvodePart.Write(code)}}

            """;
    }

    private static string NameOf(Expr leaf) => leaf.Kind == ExprKind.Eps ? "eps" : leaf.Name;

    private static string Place(Expr leaf, ProgramParts code) =>
        $"    {{offsetof(Model, {code.Identifier(leaf)}), \"{Networks.Identifiers.Spell(NameOf(leaf))}\"}},\n";

    private static string Names(string list, IEnumerable<string> names, ProgramParts code) =>
        $"MODEL_API const char *const {list}[] = {{{code.Listed(names)}NULL}};";

    private static IEnumerable<string> Fields(ProgramParts code)
    {
        string?[] own =
        [
            "double given[N_PARAMETERS + 1];  // NAN for a parameter that was not set.",
            code.Implicit is null ? null : "double unknowns[N_UNKNOWNS];  // The last solution of the constraints.",
            code.Implicit is null
                ? null
                : "double solver_rtol;  // If it is set, the unknowns are found only to about its square, which is faster.",
            code.SlopesSize == code.Size ? null : $"double matrix[{code.SlopesSize}*{code.SlopesSize}];",
            code.Writer.WorkSize == 0 ? null : $"double work[{code.Writer.WorkSize}];",
            code.Events.IsEmpty
                ? null
                : "int held[N_EVENTS], waiting;  // The triggers, and the number of pending events.",
            "struct Pending *pending;",
            "int quiet;  // Set it to have nothing printed.",
        ];
        return code
            .Parameters.Select(one => $"double {code.Identifier(one.Leaf)};{code.NameComment(one.Leaf)}")
            .Concat(code.ConstantNames.Chunk(10).Select(names => $"double {string.Join(", ", names)};"))
            .Concat(own.OfType<string>());
    }

    private static string Interface(ProgramParts code)
    {
        var ranges = code.Ranges.Select(one => $"{{{code.Quoted([one.Leaf.Name])}, {one.Low}, {one.High}}}, ");
        var reset =
            (code.Implicit is null ? "" : "\n    memcpy(p->unknowns, GUESSES, sizeof GUESSES);")
            + (
                code.Events.IsEmpty
                    ? ""
                    : "\n    p->waiting = 0;\n    for (int k = 0; k < N_EVENTS; k++) p->held[k] = !EVENTS[k].at_start;"
            );
        return $$"""
            // The ranges over which the error was measured, if any.
            static const struct { const char *name; double low, high; } RANGES[] = { {{string.Concat(
                ranges
            )}}{NULL, 0, 0} };
            {{(
                code.Implicit is null ? "" : $"\nstatic const double GUESSES[] = {{{CDialect.List(code.Guesses)}}};\n"
            )}}{{CEvents.Table(code)}}
            static int place_of(const char *name) {
                for (int k = 0; PARAMETERS[k]; k++) if (!strcmp(name, PARAMETERS[k])) return k;
                for (int k = 0; PARAMETERS[k]; k++) if (!strcmp(name, PLACES[k].spelling)) return k;
                return -1;
            }

            static double value_at(const Model *p, int k) {
                return k < 0 ? (double)NAN : *(const double *)(const void *)((const char *)p + PLACES[k].offset);
            }

            // A parameter's value, or NAN if it has none or there is none of that name.
            MODEL_API double model_get(const Model *p, const char *name) {
                return value_at(p, place_of(name));
            }

            // Begins a run: forgets all of the last one, and writes the VARIABLES at time 0 unless state is NULL.
            MODEL_API void model_start(Model *p, double *state) {
                if (state) initial_state(p, 0, NULL, NULL, state, NULL);{{reset}}
            }

            static void update(Model *p) {
                set_parameters(p, 0, NULL, NULL, NULL, NULL);
                set_constants(p, 0, NULL, NULL, NULL, NULL);
            }

            // The model at its own values, or NULL if memory has run out.
            MODEL_API Model *model_new(void) {
                Model *p = calloc(1, sizeof *p);
                if (!p) return NULL;
                for (int k = 0; k <= N_PARAMETERS; k++) p->given[k] = NAN;
                update(p);
                model_start(p, NULL);
                return p;
            }

            MODEL_API void model_free(Model *p) {
                if (p) free(p->pending);
                free(p);
            }

            // Sets one of the PARAMETERS, and all that follows from it. NAN gives it the model's own value again.
            // Returns 0; or 1 if a parameter is now outside its range; or -1 if there is none of that name.
            MODEL_API int model_set(Model *p, const char *name, double value) {
                int place = place_of(name), outside = 0;
                double before[sizeof RANGES/sizeof *RANGES];
                if (place < 0) {
                    if (!p->quiet) fprintf(stderr, "no parameter is named %s\n", name);
                    return -1;
                }
                for (int k = 0; RANGES[k].name; k++) before[k] = model_get(p, RANGES[k].name);
                p->given[place] = value;
                update(p);
                for (int k = 0; RANGES[k].name; k++) {
                    double now = model_get(p, RANGES[k].name);
                    if (RANGES[k].low <= now && now <= RANGES[k].high) continue;
                    outside = 1;
                    if (!p->quiet && (now != before[k] || place == place_of(RANGES[k].name)))
                        fprintf(stderr, "warning: %s = %g is outside %g to %g, {{ProgramParts.Unmeasured}}\n",
                                RANGES[k].name, now, RANGES[k].low, RANGES[k].high);
                }
                return outside;
            }

            """;
    }
}
