using System.Globalization;
using System.Text;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics;

namespace CrnTimescales.Benchmarks;

/// <summary>
/// Gives CVODE the very formulas that our solver interprets, as straight-line C. An export would not do, since its
/// Jacobian cannot be banded.
/// </summary>
internal static class CvodeRival
{
    private const int LargestDense = 100;

    /// <summary>With a banded Jacobian, and for a small model with a dense one too.</summary>
    public static List<Cvode> Of(NumericModel model)
    {
        var builder = new TapeBuilder(model.Names.Length);
        var outputs = model.WriteEquations(builder, TapeValue.Constant(model.Eps));
        var (rates, jacobian) = (builder.Build(outputs), builder.Jacobian(outputs, outputs.Length));
        var entries = (
            from row in Enumerable.Range(0, outputs.Length)
            from column in jacobian.Columns[jacobian.Starts[row]..jacobian.Starts[row + 1]]
            select (Row: row, Column: column)
        ).ToList();
        var offsets = entries.Select(entry => entry.Row - entry.Column).Append(0).ToList();
        string Source(string kind, string first, Func<int, int, int> place) =>
            $$"""
                #include <nvector/nvector_serial.h>
                #include <sunmatrix/sunmatrix_band.h>
                #include <sunmatrix/sunmatrix_dense.h>
                static int rates(double t, N_Vector y, N_Vector f, void *data) {
                const double *restrict x = NV_DATA_S(y); double *restrict out = NV_DATA_S(f);
                {{Body(rates, k => $"out[{k}]")}} }
                static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix J, void *data, N_Vector a, N_Vector b, N_Vector c) {
                const double *restrict x = NV_DATA_S(y); double **out = SM_COLS_{{kind}}(J); const long first = {{first}};
                {{Body(
                    jacobian.Tape,
                    k => $"out[{entries[k].Column}][first + {place(entries[k].Row, entries[k].Column)}]"
                )}} }

                """;
        Cvode banded = new(Source("B", "SM_SUBAND_B(J)", (row, column) => row - column))
        {
            Band = (offsets.Max(), -offsets.Min()),
        };
        return outputs.Length > LargestDense ? [banded] : [banded, new(Source("D", "0", (row, _) => row))];
    }

    private static string Body(Tape tape, Func<int, string> target)
    {
        string Register(int index) =>
            index == 0 ? "1"
            : index == Tape.TimeRegister ? "t"
            : index < tape.FirstResult ? $"x[{index - Tape.FirstInput}]"
            : $"r{index}";
        string Term(TapeValue term) =>
            string.Create(CultureInfo.InvariantCulture, $"{term.Coefficient:E17} * {Register(term.Register)}");
        var (text, next) = (new StringBuilder(), tape.FirstResult);
        foreach (var step in tape.Instructions)
        {
            var value = step.Operation switch
            {
                Operation.Linear => string.Join(" + ", tape.Terms[step.A..step.B].ToArray().Select(Term)),
                Operation.Multiply => $"{Register(step.A)} * {Register(step.B)}",
                _ => throw new NotSupportedException("the benchmark's problems are of mass action"),
            };
            text.AppendLine(CultureInfo.InvariantCulture, $"const double {Register(next++)} = {value};");
        }

        return text.AppendJoin('\n', tape.Outputs.ToArray().Select((output, k) => $"{target(k)} = {Term(output)};"))
            .Append("\nreturn 0;")
            .ToString();
    }
}
