using System.Text;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>
/// Spells laid-out mathematics in LaTeX. For Markdown it keeps to what MathJax, KaTeX and Pandoc share, and avoids
/// whatever a Markdown reader could take for emphasis, a link or a tag. GitHub removes a backslash before punctuation,
/// so there is none but the double one at a line's end.
/// </summary>
internal sealed class LatexMath
{
    private readonly StringBuilder text = new();
    private readonly bool forMarkdown;
    private bool isInMatrix;

    private LatexMath(bool forMarkdown) => this.forMarkdown = forMarkdown;

    public static string Write(MathNode node, bool forMarkdown = false)
    {
        var writer = new LatexMath(forMarkdown);
        writer.Node(node);
        return writer.text.ToString().Trim();
    }

    /// <summary>The lines of an alignment, each with its ampersand and without its line end.</summary>
    public static IEnumerable<string> Lines(
        BrokenEquation equation,
        double room,
        bool forMarkdown,
        string? label = null
    )
    {
        var lines = LineBreaker
            .Lines(equation.Pieces, room)
            .Select(
                (line, i) =>
                    i > 0
                        ? $@"&\qquad {{}}{Write(line, forMarkdown)}"
                        : $"{(equation.Left is null ? "" : $"{{{Write(equation.Left, forMarkdown)}}} ")}&{Write(line, forMarkdown)}"
            )
            .ToList();

        if (label is not null)
        {
            return [.. lines[..^1].Select(line => line + @" \notag"), $@"{lines[^1]} \label{{{label}}}"];
        }

        // Markdown's readers allow one tag in a display, so there the numbers are a column.
        lines[^1] +=
            equation.Tag is "" ? ""
            : forMarkdown ? $" && {equation.Tag}"
            : $@" \tag*{{{equation.Tag}}}";
        return lines;
    }

    private void Node(MathNode node)
    {
        switch (node)
        {
            case Glyphs glyphs:
                Token(glyphs);
                break;
            case MathRow row:
                row.Items.ToList().ForEach(Node);
                break;
            case Unbroken unit:
                Node(unit.Inner);
                break;
            case Scripted scripted:
                Scripts(scripted);
                break;
            case MathFraction fraction:
                // Markdown has no way to part the rows of a matrix, whose full-sized fractions would touch.
                Group(forMarkdown && isInMatrix ? @"\frac" : @"\dfrac", fraction.Above);
                Group("", fraction.Below);
                break;
            case Hatted hatted:
                Group(@"\widehat", hatted.Letters);
                break;
            case Radical root:
                Group(@"\sqrt", root.Radicand);
                break;
            case Fenced fenced:
                Bracket(fenced.IsTall ? @"\left" : "", fenced.Open);
                Node(fenced.Inner);
                Bracket(fenced.IsTall ? @"\right" : "", fenced.Close);
                break;
            case MatrixNode matrix:
                Matrix(matrix);
                break;
        }
    }

    private void Scripts(Scripted scripted)
    {
        // An underscore opens emphasis in Markdown unless a letter is before it or a space after it.
        var isBare =
            scripted.Base is Glyphs { Text.Length: > 0 } or Hatted or Fenced or MathRow { Items: [.., Glyphs] };
        if (isBare)
        {
            Node(scripted.Base);
        }
        else
        {
            Group("", scripted.Base);
        }

        if (scripted.Lower is { } lower)
        {
            Group(forMarkdown && !char.IsAsciiLetterOrDigit(text[^1]) ? "_ " : "_", lower);
        }

        if (scripted.Upper is { } upper)
        {
            Group("^", upper);
        }
    }

    private void Matrix(MatrixNode matrix)
    {
        // Fractions in neighbouring rows would touch.
        bool IsTall(int i) => matrix.Rows[i].Any(entry => entry.IsTall);
        text.Append(@"\begin{pmatrix} ");
        isInMatrix = true;
        foreach (var (i, row) in matrix.Rows.Index())
        {
            text.Append(
                i == 0 ? ""
                : forMarkdown ? " \\\\\n"
                : !IsTall(i - 1) && !IsTall(i) ? @" \\ "
                : @" \\ \noalign{\vskip 5pt} "
            );
            foreach (var (j, entry) in row.Index())
            {
                Group(j == 0 ? "" : " & ", entry);
            }
        }

        isInMatrix = false;
        text.Append(@" \end{pmatrix}");
    }

    private void Group(string command, MathNode node)
    {
        text.Append(command).Append('{');
        Node(node);
        text.Length -= text[^1] == ' ' ? 1 : 0;
        text.Append('}');
    }

    private void Bracket(string size, string bracket)
    {
        text.Append(size);
        Characters(bracket);
    }

    private void Token(Glyphs glyphs)
    {
        var hasLetters = glyphs.Text.Any(char.IsAsciiLetter);
        switch (glyphs.Face)
        {
            case Face.ThinSpace:
                text.Append(forMarkdown ? @"{\ }" : @"\,");
                break;
            case Face.TallBracket:
                Bracket(@"\Big", glyphs.Text);
                break;
            case Face.Operator:
                text.Append(text.Length > 0 && text[^1] != ' ' ? " " : "");
                Characters(glyphs.Text);
                text.Append(text[^1] == ' ' ? "" : " ");
                break;
            case Face.Words:
                Words(glyphs.Text);
                break;
            case Face.Upright when hasLetters:
            case Face.Italic when hasLetters && glyphs.Text.Length > 1:
                text.Append(glyphs.Face == Face.Upright ? @"\mathrm{" : @"\mathit{");
                Characters(glyphs.Text);
                text.Append('}');
                break;
            default:
                Characters(glyphs.Text);
                break;
        }
    }

    private void Characters(string characters)
    {
        foreach (var rune in characters.EnumerateRunes())
        {
            if (LatexText.MathCommand(rune.Value) is { } command)
            {
                text.Append(command).Append(command.Length > 1 ? " " : "");
            }
            else if (rune.Value is '<' or '>' || (rune.Value == '_' && !forMarkdown))
            {
                text.Append(
                    rune.Value == '_' ? @"\_"
                    : !forMarkdown ? rune.ToString()
                    : rune.Value == '<' ? @"\lt "
                    : @"\gt "
                );
            }
            else if (
                rune.IsAscii
                && (Rune.IsLetterOrDigit(rune) || "()[]+=/.,".Contains((char)rune.Value, StringComparison.Ordinal))
            )
            {
                text.Append(forMarkdown && rune.Value is '(' or '[' && text.Length > 0 && text[^1] == ']' ? " " : "")
                    .Append((char)rune.Value);
            }
            else
            {
                Words(rune.ToString());
            }
        }
    }

    // No escape inside \text is read alike by every Markdown reader, so there a special character gives way to its
    // full-width twin.
    private void Words(string words) =>
        text.Append(@"\text{")
            .Append(
                forMarkdown
                    ? string.Concat(
                        words.Select((c, i) => IsSpecial(c) || Markdown.StartsLink(words, i) ? (char)(c + 0xFEE0) : c)
                    )
                    : LatexText.Escape(words)
            )
            .Append('}');

    private static bool IsSpecial(char c) => @"\{}$%#&^_~`*<>|[]@".Contains(c, StringComparison.Ordinal);
}
