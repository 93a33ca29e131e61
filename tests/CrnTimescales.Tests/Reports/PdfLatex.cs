namespace CrnTimescales.Tests.Reports;

internal static class PdfLatex
{
    /// <summary>Fails the test on any error. Gives what pdflatex said and, if asked, the text of the PDF.</summary>
    public static (string Log, string Text) Compile(string latex, bool readBack = false)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("report.tex"), latex);
        var log = Tools.Run(
            "pdflatex",
            folder.Path,
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "report.tex"
        );
        return (log, readBack ? Tools.Run("pdftotext", folder.Path, "report.pdf", "-") : "");
    }
}
