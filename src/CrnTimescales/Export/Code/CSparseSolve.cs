using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Export.Code;

/// <summary>
/// The linear equations of Newton's step in C, by Doolittle's method written out for their own pattern. The pivots are
/// on the diagonal, which suits a fast flow. Where they do not, the program searches for others.
/// </summary>
internal static class CSparseSolve
{
    // Beyond this the text would be long, and slow to compile.
    private const int MostMultiplications = 3000;

    /// <summary>Null for a single unknown, for a gap in the diagonal, and for factors that fill in too much.</summary>
    /// <param name="size">The number of unknowns.</param>
    /// <param name="pattern">The entries that may not be zero.</param>
    public static string? Write(int size, IReadOnlySet<(int Row, int Column)> pattern)
    {
        var all = Enumerable.Range(0, size).ToList();
        var matrix = SparseMatrix.FromRows(
            size,
            all.Select(i => all.Where(j => pattern.Contains((i, j))).Select(j => KeyValuePair.Create(j, 1.0)))
        );
        if (
            size < 2
            || !all.TrueForAll(i => pattern.Contains((i, i)))
            || MinimumDegree.Order(matrix, MostMultiplications) is not { } order
        )
        {
            return null;
        }

        var (lines, filled) = (new List<string>(), new HashSet<(int, int)>());
        void Declare(string name, string value) => lines.Add($"double {name} = {CDialect.List(value)};");
        string Entry(int i, int j) => $"a[{i} + {size}*{j}]";
        foreach (var (step, k) in order.Index())
        {
            var (before, after) = (order[..step], order[(step + 1)..]);
            string? Remainder(int i, int j)
            {
                var terms = before.Where(m => filled.Contains((i, m)) && filled.Contains((m, j)));
                var rest = string.Concat(terms.Select(m => $" - l{i}_{m}*u{m}_{j}"));
                return pattern.Contains((i, j)) ? Entry(i, j) + rest
                    : rest.Length > 0 ? "-" + rest[3..]
                    : null;
            }

            var pivot = Remainder(k, k)!;
            Declare($"d{k}", $"1/{Bracketed(pivot)}");
            lines.Add(
                pivot == Entry(k, k)
                    ? $"if (!isfinite(d{k})) return 0;"
                    : $"if (!is_moderate(d{k}*{Entry(k, k)})) return 0;"
            );
            foreach (var other in after)
            {
                if (Remainder(k, other) is { } right && filled.Add((k, other)))
                {
                    Declare($"u{k}_{other}", right);
                }

                if (Remainder(other, k) is { } below && filled.Add((other, k)))
                {
                    Declare($"l{other}_{k}", $"{Bracketed(below)}*d{k}");
                }
            }
        }

        string Less(int k, IEnumerable<int> others, char factor, char vector) =>
            string.Concat(others.Where(m => filled.Contains((k, m))).Select(m => $" - {factor}{k}_{m}*{vector}{m}"));
        foreach (var (step, k) in order.Index())
        {
            Declare($"y{k}", $"b[{k}]{Less(k, order[..step], 'l', 'y')}");
        }

        foreach (var (step, k) in order.Index().Reverse())
        {
            Declare($"x{k}", $"{Bracketed($"y{k}{Less(k, order[(step + 1)..], 'u', 'x')}")}*d{k}");
        }

        lines.Add(CDialect.List(string.Join(", ", all.Select(k => $"b[{k}] = x{k}"))) + ";");
        lines.Add($"return ({CDialect.List(string.Join(" + ", all.Select(k => $"(d{k} < 0)")))}) % 2 ? -1 : 1;");
        var body = string.Join("\n    ", lines.Select(line => line.Replace("\n", "\n    ", StringComparison.Ordinal)));
        var test = body.Contains("is_moderate", StringComparison.Ordinal)
            ? "\nstatic int is_moderate(double ratio) { return 1e-6 < fabs(ratio) && fabs(ratio) < 1e6; }\n"
            : "";
        return $$"""
            {{test}}
            // The same by sparse factors l and u, with the pivots 1/d. Returns 0 and leaves b if one is far from its entry of a.
            static int solve_sparse(const double *restrict a, double *restrict b) {
                {{body}}
            }

            """;
    }

    private static string Bracketed(string formula) =>
        formula.Contains(" - ", StringComparison.Ordinal) ? $"({formula})" : formula;
}
