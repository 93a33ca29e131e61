using CrnTimescales.Foundation;

namespace CrnTimescales.Reports.Writers;

/// <summary>
/// A time course as CSV, by RFC 4180 but with plain line feeds. No cell can be taken for a spreadsheet formula.
/// </summary>
internal static class Csv
{
    private const int Digits = 15;

    public static void Write(
        Stream output,
        IEnumerable<string> columns,
        IEnumerable<(double Time, double[] Values)> rows
    )
    {
        using var writer = new StreamWriter(output, bufferSize: 1 << 14, leaveOpen: true);
        writer.Write(string.Join(',', columns.Select(CsvText.Cell).Prepend("time")) + "\n");
        foreach (var (time, values) in rows)
        {
            writer.Write(Number(time));
            foreach (var value in values)
            {
                writer.Write(',');
                writer.Write(Number(value));
            }

            writer.Write('\n');
        }
    }

    // A spreadsheet would evaluate -Inf. This overflows to the same value in any reader.
    private static string Number(double value) =>
        double.IsNegativeInfinity(value) ? "-1e999" : Figures.Write(value, Digits);
}
