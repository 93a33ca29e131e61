using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Writers;

internal enum DocumentFormat
{
    Text,
    Markdown,
    Latex,
    Html,
}

internal static class DocumentWriter
{
    /// <summary>The whole file, with a line feed after each line.</summary>
    public static string Write(Document document, DocumentFormat format) =>
        format switch
        {
            DocumentFormat.Text => PlainText.Write(PlainBrackets.In(document)),
            DocumentFormat.Markdown => Markdown.Write(document),
            DocumentFormat.Latex => Latex.Write(document),
            DocumentFormat.Html => Html.Write(document),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
}
