namespace CrnTimescales.Export.Code;

/// <summary>The part of a C file that solves the constraints, and gives the rates and the Jacobian in arrays.</summary>
internal static class CNumerics
{
    public static string Write(ProgramParts code) =>
        $$"""
            static int all_finite(const double *values, int count) {
                double nothing = 0;
                for (int i = 0; i < count; i++) nothing += 0*values[i];
                return nothing == 0;
            }
            {{Manifold(code, CSparseSolve.Write(code.Model.Unknowns.Length, code.ConstraintPattern))}}
            static int evaluate(Formulas *formulas, Model *p, double time, const double *state, double *result, double *slopes) {
                {{Evaluation(code)}}
                return 0;
            }

            // This and the next two return 0, or 1 where the model has no value: a solver should then try a shorter step.
            MODEL_API int model_rates(Model *p, double time, const double *state, double *result) {
                return evaluate(rate_values, p, time, state, result, NULL) || !all_finite(result, N_VARIABLES);
            }

            // The SPECIES of the full model.
            MODEL_API int model_species(Model *p, double time, const double *state, double *result) {
                return evaluate(species_values, p, time, state, result, NULL);
            }
            {{Elimination(code)}}
            // The derivative of rate i by variable j, in matrix[i + N_VARIABLES*j]. Where a formula overflows, a difference takes its place.
            MODEL_API int model_jacobian(Model *p, double time, const double *state, double *matrix) {
                {{Slopes(code)}}
                for (int j = 0; j < N_VARIABLES; j++) {
                    double *column = matrix + N_VARIABLES*j, moved[N_VARIABLES], here[N_VARIABLES], there[N_VARIABLES];
                    if (all_finite(column, N_VARIABLES)) continue;
                    memcpy(moved, state, sizeof moved);
                    moved[j] += 1e-8*fabs(moved[j]) + {{code.AbsoluteTolerance}};
                    if (model_rates(p, time, state, here) || model_rates(p, time, moved, there)) return 1;
                    for (int i = 0; i < N_VARIABLES; i++)
                        if (!isfinite(column[i])) column[i] = (there[i] - here[i])/(moved[j] - state[j]);
                }
                return 0;
            }

            """;

    private static string Evaluation(ProgramParts code) =>
        code.Implicit is null
            ? "formulas(p, time, state, NULL, result, slopes);"
            : $"""
                {Found(code)}
                    if (find_unknowns(p, time, state, found)) return 1;
                    formulas(p, time, state, found, result, slopes);
                """;

    private static string Found(ProgramParts code) =>
        $"double found[N_UNKNOWNS{(code.CoefficientCount == 0 ? "" : $" + {code.CoefficientCount}")}];";

    private static string Slopes(ProgramParts code) =>
        code.SlopesSize == code.Size
            ? """
                memset(matrix, 0, sizeof(double)*N_VARIABLES*N_VARIABLES);
                    evaluate(derivatives, p, time, state, NULL, matrix);
                """
            : $"""
                {(
                    code.Implicit is null
                        ? "const double *found = NULL;"
                        : Found(code) + "\n    if (find_unknowns(p, time, state, found)) return 1;"
                )}
                    memset(p->matrix, 0, sizeof p->matrix);
                    derivatives(p, time, state, found, NULL, p->matrix);
                    eliminate(p->matrix);
                    for (int j = 0; j < N_VARIABLES; j++)
                        memcpy(matrix + N_VARIABLES*j, p->matrix + {code.SlopesSize}*j, sizeof(double)*N_VARIABLES);
                """;

    private static string Elimination(ProgramParts code) =>
        code.SlopesSize == code.Size
            ? ""
            : $$"""

                // Gauss's elimination of the further rows and columns, which is the implicit function theorem.
                static void eliminate(double *a) {
                    enum { N = {{code.SlopesSize}} };
                    for (int k = N - 1; k >= N_VARIABLES; k--) {
                        int pivot = k, rows[N], count = 0;
                        for (int i = N_VARIABLES; i < k && k < N_VARIABLES + N_UNKNOWNS; i++)
                            if (fabs(a[i + N*k]) > fabs(a[pivot + N*k])) pivot = i;
                        for (int j = 0; j <= k && pivot != k; j++) {
                            double other = a[k + N*j];
                            a[k + N*j] = a[pivot + N*j], a[pivot + N*j] = other;
                        }
                        for (int i = 0; i < k; i++) if (a[i + N*k] != 0) rows[count++] = i;
                        for (int j = 0; j < k; j++) {
                            double factor = a[k + N*j]/a[k + N*k];
                            for (int i = 0; i < count && factor != 0; i++) a[rows[i] + N*j] -= factor*a[rows[i] + N*k];
                        }
                    }
                }

                """;

    private static string Manifold(ProgramParts code, string? sparse) =>
        code.Implicit is not { } part
            ? ""
            : $$"""

                // Overwrites b with the x of a x = b. Returns the sign of the determinant.
                static int solve_linear(double *restrict a, double *restrict b) {
                    enum { N = N_UNKNOWNS };
                    int sign = 1;
                    for (int k = 0; k < N; k++) {
                        int pivot = k;
                        for (int i = k + 1; i < N; i++) if (fabs(a[i + N*k]) > fabs(a[pivot + N*k])) pivot = i;
                        if (pivot != k) {
                            double other = b[k];
                            b[k] = b[pivot], b[pivot] = other, sign = -sign;
                            for (int j = k; j < N; j++) other = a[k + N*j], a[k + N*j] = a[pivot + N*j], a[pivot + N*j] = other;
                        }
                        if (a[k + N*k] < 0) sign = -sign;
                        a[k + N*k] = 1/a[k + N*k];
                        for (int i = k + 1; i < N; i++) {
                            double factor = a[i + N*k]*a[k + N*k];
                            if (factor == 0) continue;
                            for (int j = k + 1; j < N; j++) a[i + N*j] -= factor*a[k + N*j];
                            b[i] -= factor*b[k];
                        }
                    }
                    for (int k = N - 1; k >= 0; k--) {
                        b[k] *= a[k + N*k];
                        for (int i = 0; i < k; i++) b[i] -= a[i + N*k]*b[k];
                    }
                    return sign;
                }
                {{sparse}}
                // Newton's method, after so many steps along the flow of the residuals. Returns whether it found a root.
                static int newton(Model *p, double time, const double *state, double *guess, int damped) {
                    double step[N_UNKNOWNS], *slopes = p->matrix, largest = 0, before = 0, rtol = p->solver_rtol < 1e-3 ? p->solver_rtol : 1e-3;
                    for (int i = 0; i < N_VARIABLES; i++) if (fabs(state[i]) > largest) largest = fabs(state[i]);
                    for (int k = -damped; k < {{ProgramParts.Newton.Iterations}}; k++) {
                        double least = largest, steepest = 0, change = 0;
                        memset(slopes, 0, sizeof(double)*N_UNKNOWNS*N_UNKNOWNS);
                        constraints(p, time, state, guess, step, slopes);
                        for (int i = 0; k < 0 && i < N_UNKNOWNS*N_UNKNOWNS; i++) steepest = fmax(steepest, fabs(slopes[i]));
                        for (int i = 0; k < 0 && i < N_UNKNOWNS; i++) slopes[i + N_UNKNOWNS*i] -= ldexp(steepest, 1 - damped - k);
                        int sign = {{(sparse is null ? "" : "solve_sparse(slopes, step);\n        if (!sign) sign = ")}}solve_linear(slopes, step);
                        if (!all_finite(step, N_UNKNOWNS)) return 0;
                        for (int i = 0; i < N_UNKNOWNS; i++) if (fabs(guess[i]) > least) least = fabs(guess[i]);
                        least *= {{ProgramParts.Newton.Floor}};
                        for (int i = 0; i < N_UNKNOWNS; i++) {
                            // What is positive stays so, which keeps the iteration from a root that has no meaning.
                            guess[i] = guess[i] > least && step[i] > 0.9*guess[i] ? 0.1*guess[i] : guess[i] - step[i];
                            double share = fabs(step[i])/(fabs(guess[i]) + least/{{ProgramParts.Newton.Accuracy}});
                            if (share > change) change = share;
                        }
                        // Once the steps shrink quadratically, the next can be foreseen. {{(
                    part.IsFastFlow ? "A root of the other sign repels." : "Any root serves."
                )}}
                        int is_near = change <= 1e-4 + 10*rtol && change*change*change <= (1e-12 + rtol*rtol)*before*before;
                        if (k >= 0 && (change <= {{ProgramParts.Newton.Accuracy}} + rtol || is_near))
                            return {{(part.IsFastFlow ? "sign == (N_UNKNOWNS % 2 ? -1 : 1)" : "sign != 0")}};
                        before = k < 0 ? 0 : change;
                    }
                    return 0;
                }

                // {{ProgramParts.Restarts}}
                static int find_unknowns(Model *p, double time, const double *state, double *found) {{{(
                    code.CoefficientCount == 0 ? "" : "\n    coefficients(p, time, state, NULL, found + N_UNKNOWNS, NULL);"
                )}}
                    for (int attempt = 0; attempt < 4; attempt++) {
                        for (int i = 0; i < N_UNKNOWNS; i++) found[i] = attempt == 0 ? p->unknowns[i] : attempt == 2 ? 0 : GUESSES[i];
                        if (newton(p, time, state, found, attempt == 3 ? {{ProgramParts.Newton.Iterations}} : 0)) {
                            memcpy(p->unknowns, found, sizeof p->unknowns);
                            return 0;
                        }
                    }
                    return 1;
                }

                """;
}
