using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Sympy;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales;

/// <summary>The formats of a report.</summary>
public enum ReportFormat
{
    /// <summary>Plain text.</summary>
    Text,

    /// <summary>Markdown, with TeX formulas.</summary>
    Markdown,

    /// <summary>A document for pdflatex.</summary>
    Latex,

    /// <summary>One page with its pictures, which works offline.</summary>
    Html,

    /// <summary>For programs.</summary>
    Json,
}

/// <summary>What the report of an analysis holds beyond the answer.</summary>
public sealed class ReportOptions : WorkOptions
{
    /// <summary>The derivation, step by step. JSON has no place for it.</summary>
    public bool Explain { get; init; }

    /// <summary>Long formulas too.</summary>
    public bool Full { get; init; }

    /// <summary>Pictures, for which the model is run. Of the formats, only HTML shows them.</summary>
    public bool Pictures { get; init; }
}

/// <summary>A picture of a report.</summary>
/// <param name="Name">A name for its file, without the extension.</param>
/// <param name="Svg">The whole file.</param>
public sealed record ReportPicture(string Name, string Svg);

/// <summary>A result as the tool writes it, in any format. It is safe to use from several threads.</summary>
public sealed class Report
{
    private readonly Func<Document> compose;
    private readonly Action<Stream> writeJson;
    private readonly object gate;
    private Document? document;

    // Printing factors formulas, and the ring that remembers the factors is for one thread: the gate guards it.
    internal Report(Func<Document> compose, Action<Stream> writeJson, object? gate = null) =>
        (this.compose, this.writeJson, this.gate) = (compose, writeJson, gate ?? new());

    /// <summary>Whether a cancellation has cost it some pictures.</summary>
    public bool WasCancelled { get; internal init; }

    /// <summary>Its pictures, if they were asked for.</summary>
    public IReadOnlyList<ReportPicture> Pictures =>
        [.. Gallery().OfType<Figure>().Select(figure => new ReportPicture(figure.Name, figure.Svg))];

    /// <summary>Sentences on the pictures, such as why one is missing.</summary>
    public IReadOnlyList<string> PictureRemarks =>
        [.. Gallery().OfType<Paragraph>().Select(remark => PlainText.Write(remark.Text))];

    /// <summary>Whether it has a <see cref="ToSympy"/>, as an analysis, a rate law and a list of regimes do.</summary>
    public bool HasSympy => Module is not null;

    internal SympySource? Module { get; init; }

    /// <summary>
    /// Writes it in UTF-8 with line feeds, and leaves the stream open. JSON is written as it is made.
    /// </summary>
    public void Write(Stream output, ReportFormat format = ReportFormat.Text)
    {
        ArgumentNullException.ThrowIfNull(output);
        if (format == ReportFormat.Json)
        {
            Exclusively(() =>
            {
                writeJson(output);
                return output;
            });
        }
        else
        {
            output.Write(Encoding.UTF8.GetBytes(ToString(format)));
        }
    }

    /// <summary>The whole file.</summary>
    public string ToString(ReportFormat format)
    {
        if (format != ReportFormat.Json)
        {
            return Exclusively(() => DocumentWriter.Write(document ??= compose(), (DocumentFormat)format));
        }

        using var bytes = new MemoryStream();
        Write(bytes, format);
        return Encoding.UTF8.GetString(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }

    /// <summary>A Python module of SymPy objects, with all that the JSON holds.</summary>
    /// <exception cref="InputException">It has none: see <see cref="HasSympy"/>.</exception>
    public string ToSympy() =>
        Module is { } source
            ? Exclusively(() => SympyModule.Write(source))
            : throw new InputException(
                "only an analysis, a rate law and a list of regimes are written for SymPy",
                "choose another format"
            );

    /// <summary>LaTeX for another document to \input: it has no preamble, and each equation has a label.</summary>
    /// <param name="labelPrefix">What the labels start with, which keeps two fragments in one document apart.</param>
    /// <exception cref="InputException">The prefix is empty, or holds more than letters, digits and - _ : .</exception>
    public string ToLatexFragment(string labelPrefix = "crn")
    {
        ArgumentNullException.ThrowIfNull(labelPrefix);
        var prefix = EquationLabels.Checked(labelPrefix);
        return Exclusively(() => DocumentWriter.WriteFragment(document ??= compose(), prefix));
    }

    /// <summary>HTML for another page to hold: MathML and still pictures, with no style and no script.</summary>
    public string ToHtmlFragment() => Exclusively(() => Html.WriteFragment(document ??= compose()));

    /// <summary>As plain text.</summary>
    public override string ToString() => ToString(ReportFormat.Text);

    internal static Report ForPeople(Document document) =>
        new(() => document, _ => throw new InputException("a preview has no JSON", "take it from the whole result"));

    private IEnumerable<Block> Gallery() =>
        Exclusively(() => document ??= compose()).Blocks.OfType<Gallery>().SelectMany(gallery => gallery.Blocks);

    private T Exclusively<T>(Func<T> job) => DeepStack.Run(gate, job);
}
