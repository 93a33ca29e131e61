using System.Xml;
using System.Xml.Linq;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>The text of an XML file. Its document keeps it, so that a diagnostic can show an element's line.</summary>
internal sealed class XmlSource(string text, string file)
{
    // A whole model may stand on one line, which a diagnostic must not print.
    private const int LongestLineShown = 400;

    private readonly string text = text.TrimStart('\uFEFF');
    private string[]? lines;

    /// <summary>Whether a text starts as XML does. A reaction can start with '&lt;' too, as in "&lt;-> A".</summary>
    public static bool IsXml(string text) =>
        text.AsSpan().TrimStart('\uFEFF').TrimStart()
            is ['<', '?' or '!' or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z'), ..];

    /// <summary>Where an element stands. One that the reader made stands where its original or its parent does.</summary>
    public static SourceSpan SpanOf(XElement element)
    {
        var written = element.AncestorsAndSelf().Select(OriginalOf).First(one => ((IXmlLineInfo)one).HasLineInfo());
        return written.Document!.Annotation<XmlSource>()!.SpanOfName(written);
    }

    public static void MarkAsCopy(XElement copy, XElement original) => copy.AddAnnotation(OriginalOf(original));

    public static XElement OriginalOf(XElement element) => element.Annotation<XElement>() ?? element;

    /// <summary>The root element. No DTD and no entity is loaded.</summary>
    /// <exception cref="InputException">The text is not well-formed, or is past a limit.</exception>
    public XElement Load()
    {
        var body = WithoutLateDeclaration(text).TrimEnd('\0', '\u001A');
        try
        {
            return Parse(body);
        }
        catch (XmlException error)
        {
            var doctype = error.LineNumber == 0 ? text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) : -1;
            var before = text.AsSpan(0, Math.Max(doctype, 0));
            var cause = error.Message.LastIndexOf(" Line ", StringComparison.Ordinal) is > 0 and var at
                ? error.Message[..at]
                : error.Message;
            var refusal =
                doctype >= 0
                    ? SbmlProblems
                        .Doctype()
                        .At(Span(before.Count('\n') + 1, doctype - before.LastIndexOf('\n'), "<!DOCTYPE".Length))
                    : SbmlProblems
                        .Malformed(cause.TrimEnd('.'))
                        .At(Span(Math.Max(error.LineNumber, 1), Math.Max(error.LinePosition, 1), 1));
            return ParseRetyped(body) ?? throw new InputException([refusal]);
        }
    }

    // XML allows nothing before its declaration, but a pasted file often starts with blank lines. So it is blanked.
    private static string WithoutLateDeclaration(string text)
    {
        var start = text.Length - text.AsSpan().TrimStart().Length;
        var end =
            start > 0
            && text.AsSpan(start).StartsWith("<?xml")
            && text.IndexOf("?>", StringComparison.Ordinal) is > 0 and var close
                ? close + 2
                : start;
        return string.Concat(text[..end].Select(letter => letter is '\r' or '\n' ? letter : ' ')) + text[end..];
    }

    // A word processor puts its own spaces and quotes into the markup.
    private XElement? ParseRetyped(string body)
    {
        try
        {
            var spaced = body.Replace('\u00A0', ' ').Replace('\u202F', ' ');
            return Parse(
                spaced.Contains("=\"", StringComparison.Ordinal) ? spaced : spaced.Replace('“', '"').Replace('”', '"')
            );
        }
        catch (XmlException)
        {
            return null;
        }
    }

    private XElement Parse(string body)
    {
        using var reader = new LimitedReader(body, this)
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            Normalization = true,
            EntityHandling = EntityHandling.ExpandEntities,
            WhitespaceHandling = WhitespaceHandling.None,
        };
        var document = XDocument.Load(reader, LoadOptions.SetLineInfo);
        document.AddAnnotation(this);
        return document.Root!;
    }

    private string Line(int number) =>
        (lines ??= text.Split(["\r\n", "\r", "\n"], StringSplitOptions.None)).ElementAtOrDefault(number - 1) ?? "";

    private SourceSpan Span(int line, int column, int length) =>
        new(file, line, column, length, Line(line).Length <= LongestLineShown ? Line(line) : "");

    private SourceSpan SpanOfName(IXmlLineInfo tag)
    {
        var name = Line(tag.LineNumber)
            .Skip(tag.LinePosition - 1)
            .TakeWhile(letter => letter == ':' || XmlConvert.IsNCNameChar(letter));
        return Span(tag.LineNumber, tag.LinePosition, name.Count());
    }

    /// <summary>Refuses an element that is past a limit as soon as it is met, before the document has grown.</summary>
    private sealed class LimitedReader(string body, XmlSource source) : XmlTextReader(new StringReader(body))
    {
        private int? notesDepth;

        public override bool Read()
        {
            var hasNode = base.Read();

            // In notes, a blank between two elements parts two words.
            if (LocalName == "notes" && !IsEmptyElement && (notesDepth ?? Depth) == Depth)
            {
                notesDepth = NodeType == XmlNodeType.Element ? Depth : null;
                WhitespaceHandling = notesDepth is null ? WhitespaceHandling.None : WhitespaceHandling.All;
            }

            if (
                NodeType == XmlNodeType.Element
                && (Depth >= SbmlLimits.Nesting || AttributeCount > SbmlLimits.Attributes)
            )
            {
                var problem = Depth >= SbmlLimits.Nesting ? SbmlProblems.TooDeep() : SbmlProblems.TooManyAttributes();
                throw new InputException([problem.At(source.SpanOfName(this))]);
            }

            return hasNode;
        }
    }
}
