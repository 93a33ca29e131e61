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
            DocumentFormat.Text => PlainText.Write(PlainBrackets.In(WithoutPictures(document))),
            DocumentFormat.Markdown => Markdown.Write(WithoutPictures(document)),
            DocumentFormat.Latex => Latex.Write(WithoutPictures(document)),
            DocumentFormat.Html => Html.Write(document),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };

    public static string WriteFragment(Document document, string labelPrefix) =>
        Latex.WriteFragment(WithoutPictures(document), labelPrefix);

    private static Document WithoutPictures(Document document) =>
        document with
        {
            Blocks = [.. document.Blocks.SelectMany(block => block is Gallery gallery ? gallery.WithoutSvg : [block])],
        };
}
