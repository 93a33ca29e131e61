namespace CrnTimescales.Export.Code;

/// <summary>The small functions that formulas in C call. Each is written only if it is called, or compilers warn.</summary>
internal static class CHelpers
{
    private static readonly (string Name, string Source)[] Own =
    [
        ("either", "static inline double either(double given, double own) { return isnan(given) ? own : given; }"),
        ("larger", "static inline double larger(double a, double b) { return a < b ? b : a; }"),
        ("smaller", "static inline double smaller(double a, double b) { return a > b ? b : a; }"),
        (
            "power",
            """
            // Hill coefficients are mostly small whole numbers, for which pow is slow.
            static inline double power(double x, double y) {
                double square = x*x;
                return y == 2 ? square : y == 1 ? x : y == 3 ? square*x : y == 4 ? square*square : pow(x, y);
            }
            """
        ),
    ];

    public static string For(string formulas, ProgramParts code) =>
        string.Concat(
            Own.Where(one => formulas.Contains(one.Name + "(", StringComparison.Ordinal))
                .Select(one => $"\n{one.Source}\n")
        ) + code.Helpers((helper, name) => Source(helper, name, code));

    private static string Source(Helper helper, string name, ProgramParts code) =>
        helper switch
        {
            Helper.Radicand => $$"""

                // The base of a broken power, which is 0 where the solver has taken it just below.
                static inline double {{name}}(double x, double exponent, const double *state) {
                    double largest = 0;
                    if (x > 0 || exponent == floor(exponent)) return x;
                    for (int i = 0; i < N_VARIABLES; i++) largest = fmax(largest, fabs(state[i]));
                    return -x <= {{code.Undershoot}} + 1e-6*largest ? (exponent > 0 ? 0 : 1e-100) : x;
                }

                """,
            Helper.Divisor => $$"""

                // A denominator, which is tiny where it would be 0, so that 0/0 is 0 once species have run out.
                static inline double {{name}}(double x) { return x == 0 ? 1e-100 : x; }

                """,
            Helper.Whole => $$"""

                // The whole number that x misses by a rounding error, as log(1000)/log(10) does, or else x.
                static inline double {{name}}(double x) { return fabs(x - rint(x)) <= 1e-15*fabs(x) ? rint(x) : x; }

                """,
            _ => $$"""

                // Whether something has left the range of floating-point numbers.
                static inline int {{name}}(int count, const double *results, int divisions, const double *denominators) {
                    for (int i = 0; i < count; i++) if (!isfinite(results[i])) return 1;
                    for (int i = 0; i < divisions; i++) if (!(isfinite(denominators[i]) && fabs(denominators[i]) > 1e-300)) return 1;
                    return 0;
                }

                """,
        };
}
