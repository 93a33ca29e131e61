using System.Text;
using System.Xml;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Parses XML without recursion, and loads no DTD and no entity.</summary>
internal static class XmlLoader
{
    public static Element Load(string text, ProblemLog log)
    {
        // XML allows nothing before its declaration, but a pasted file often starts with blank lines.
        var body = text.AsSpan().TrimStart('\uFEFF').TrimStart().ToString();
        var skipped = text[..^body.Length].TrimStart('\uFEFF').ReplaceLineEndings("\n");
        var origin = (Lines: skipped.Count('\n'), Columns: skipped.Length - skipped.LastIndexOf('\n') - 1);
        body = body.TrimEnd('\0', '\u001A');
        try
        {
            return Parse(body, origin, log);
        }
        catch (XmlException error)
        {
            var doctype = error.LineNumber == 0 ? text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) : -1;
            return ParseRetyped(body, origin, log)
                ?? throw (
                    doctype >= 0
                        ? log.Fatal(PlaceOf(text, doctype), Problems.Doctype())
                        : log.Fatal(Shift(origin, error.LineNumber, error.LinePosition, 1), Problems.Malformed(WithoutPosition(error.Message)))
                );
        }
    }

    /// <summary>A word processor puts its own spaces and quotes into the markup.</summary>
    private static Element? ParseRetyped(string body, (int, int) origin, ProblemLog log)
    {
        try
        {
            var spaced = body.Replace('\u00A0', ' ').Replace('\u202F', ' ');
            return Parse(spaced.Contains("=\"", StringComparison.Ordinal) ? spaced : spaced.Replace('“', '"').Replace('”', '"'), origin, log);
        }
        catch (XmlException)
        {
            return null;
        }
    }

    private static Element Parse(string text, (int, int) origin, ProblemLog log)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreComments = true,
        };
        using var reader = XmlReader.Create(new StringReader(text), settings);
        var position = (IXmlLineInfo)reader;
        var open = new List<(Element Element, StringBuilder Text)> { (new("", "", default), new()) };
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                var place = Shift(origin, position.LineNumber, position.LinePosition, reader.Name.Length);
                var element = new Element(reader.LocalName, reader.NamespaceURI, place);
                if (open.Count > SbmlLimits.Nesting || reader.AttributeCount > SbmlLimits.Attributes)
                {
                    throw log.Fatal(place, open.Count > SbmlLimits.Nesting ? Problems.TooDeep() : Problems.TooManyAttributes());
                }

                open[^1].Element.Children.Add(element);
                if (element.Name == "sep")
                {
                    open[^1].Text.Append(Element.Separator);
                }

                if (!reader.IsEmptyElement)
                {
                    open.Add((element, new()));
                }

                while (reader.MoveToNextAttribute())
                {
                    element.Attributes.Add((reader.LocalName, reader.NamespaceURI, reader.Value));
                }
            }
            else if (reader.NodeType == XmlNodeType.EndElement)
            {
                open[^1].Element.Text = open[^1].Text.ToString();
                open.RemoveAt(open.Count - 1);
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                open[^1].Text.Append(reader.Value);
            }
        }

        return open[0].Element.Children[0];
    }

    private static Place Shift((int Lines, int Columns) origin, int line, int column, int length) =>
        new(Math.Max(line, 1) + origin.Lines, Math.Max(column, 1) + (line <= 1 ? origin.Columns : 0), length);

    private static Place PlaceOf(string text, int index)
    {
        var before = text.AsSpan(0, index);
        return new(before.Count('\n') + 1, index - before.LastIndexOf('\n'), "<!DOCTYPE".Length);
    }

    private static string WithoutPosition(string message) =>
        (message.LastIndexOf(" Line ", StringComparison.Ordinal) is > 0 and var at ? message[..at] : message).TrimEnd('.');
}
