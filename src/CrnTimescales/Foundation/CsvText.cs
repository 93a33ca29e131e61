namespace CrnTimescales.Foundation;

internal static class CsvText
{
    /// <summary>A text as a cell of RFC 4180, which no spreadsheet takes for a formula.</summary>
    public static string Cell(string name)
    {
        var text = name.TrimStart() is ['=' or '+' or '-' or '@', ..] || name is ['\t' or '\r', ..] ? "'" + name : name;
        return text.Any(letter => letter is ',' or ';' or '"' or '\t' or '\r' or '\n')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
