using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>Spells laid-out mathematics in MathML Core, which browsers draw without a script.</summary>
internal static class MathMl
{
    /// <summary>
    /// Browsers break no lines within a formula, so each piece is a formula of its own, and lines break between them.
    /// </summary>
    public static string Write(IReadOnlyList<MathNode> pieces, string punctuation = "") =>
        string.Join(
            "<wbr>",
            pieces
                .Select(piece => $"<math{(piece.IsTall ? " displaystyle=\"true\"" : "")}>{Node(piece)}</math>")
                .Select(
                    (math, i) =>
                        i == pieces.Count - 1 && punctuation.Length > 0
                            ? $"<span class=\"tied\">{math}{punctuation}</span>"
                            : math
                )
        );

    private static string Node(MathNode node) =>
        node switch
        {
            Glyphs glyphs => Token(glyphs, Markup.Escape(glyphs.Text)),
            MathRow row => $"<mrow>{string.Concat(row.Items.Select(Node))}</mrow>",
            Unbroken unit => Node(unit.Inner),
            Scripted { Lower: { } lower, Upper: { } upper } both =>
                $"<msubsup>{WithoutDepth(both.Base)}{Node(lower)}{Node(upper)}</msubsup>",
            Scripted { Lower: { } lower } index => $"<msub>{WithoutDepth(index.Base)}{Node(lower)}</msub>",
            Scripted power => $"<msup>{Node(power.Base)}{Node(power.Upper!)}</msup>",
            Hatted hatted => $"<mover accent=\"true\">{Node(hatted.Letters)}<mo stretchy=\"false\">ˆ</mo></mover>",
            MathFraction fraction => $"<mfrac>{Node(fraction.Above)}{Node(fraction.Below)}</mfrac>",

            // Over a low letter, the root's sign would hang below the line.
            Radical root => $"<msqrt><mrow><mspace height=\"0.65em\"></mspace>{Node(root.Radicand)}</mrow></msqrt>",
            Fenced fenced =>
                $"<mrow>{Sign(fenced.Open, fenced.IsTall)}{Node(fenced.Inner)}{Sign(fenced.Close, fenced.IsTall)}</mrow>",

            // The style sheet draws a matrix's brackets, because those of a font grow only if it is a mathematical one.
            MatrixNode matrix =>
                $"<mtable>{string.Concat(matrix.Rows.Select(row => $"<mtr>{string.Concat(row.Select(entry => $"<mtd>{Node(entry)}</mtd>"))}</mtr>"))}</mtable>",
            _ => throw new ArgumentOutOfRangeException(nameof(node)),
        };

    // Browsers hang a subscript from the foot of a bracket or a descender, which is too low.
    private static string WithoutDepth(MathNode basis) =>
        basis is Glyphs { Text: [var sign] } && "]fgjpqyβγζημξρφχψ".Contains(sign, StringComparison.Ordinal)
            ? $"<mpadded depth=\"0\">{Node(basis)}</mpadded>"
            : Node(basis);

    private static string Sign(string sign, bool grows) =>
        $"<mo lspace=\"0\" rspace=\"0\" stretchy=\"{(grows ? "true" : "false")}\">{sign}</mo>";

    private static string Token(Glyphs glyphs, string text) =>
        glyphs.Face switch
        {
            Face.Italic when glyphs.Text.Length > 1 => $"<mi class=\"word\">{text}</mi>",
            Face.Italic => $"<mi>{text}</mi>",
            Face.Upright => $"<mi mathvariant=\"normal\">{text}</mi>",
            Face.Number => $"<mn>{text}</mn>",
            Face.Words => $"<mtext>{text.Replace(' ', '\u00A0')}</mtext>",
            Face.Operator => $"<mo form=\"infix\" stretchy=\"false\">{text}</mo>",
            Face.TallBracket =>
                $"<mo lspace=\"0\" rspace=\"0\" stretchy=\"true\" symmetric=\"true\" minsize=\"1.9em\">{text}</mo>",
            Face.ThinSpace => "<mspace width=\"0.17em\"></mspace>",
            _ => Sign(text, grows: false),
        };
}
