using System.Text;
using System.Xml.Linq;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>The words of XHTML notes, for the formats whose comments are plain lines.</summary>
internal static class NotesText
{
    private const int Width = 110;

    private static readonly HashSet<string> Blocks =
    [
        .. "p div br hr pre li dt dd tr table blockquote center h1 h2 h3 h4 h5 h6".Split(' '),
    ];

    /// <summary>Null if there are none.</summary>
    public static string? Of(XElement? notes)
    {
        var text = new StringBuilder();
        Append(notes, text, keepsLines: false);
        var lines = text.ToString().Split('\n').SelectMany(Wrapped).ToList();
        return lines.Count == 0 ? null : string.Join('\n', lines);
    }

    private static void Append(XNode? node, StringBuilder text, bool keepsLines)
    {
        if (node is XText words)
        {
            text.Append(words.Value.ReplaceLineEndings(keepsLines ? "\n" : " "));
        }
        else if (node is XElement { Tag: not ("head" or "script" or "style") } element)
        {
            var border =
                Blocks.Contains(element.Tag) ? "\n"
                : element.Tag is "td" or "th" ? " "
                : "";
            text.Append(border);
            foreach (var child in element.Nodes())
            {
                Append(child, text, keepsLines || element.Tag == "pre");
            }

            text.Append(border);
        }
    }

    private static IEnumerable<string> Wrapped(string paragraph)
    {
        var line = "";
        foreach (var word in Printable.Line(paragraph).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + word.Length >= Width)
            {
                yield return line;
                line = "";
            }

            line += line.Length == 0 ? word : " " + word;
        }

        if (line.Length > 0)
        {
            yield return line;
        }
    }
}
