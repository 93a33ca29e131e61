using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace CrnTimescales.Language.Text;

/// <summary>
/// <see cref="StreamReader"/>, and what it cannot tell: UTF-16 without a byte-order mark, and text that is not UTF-8.
/// An XML declaration counts only for the latter, since editors leave it as it is when they save a file as Unicode.
/// </summary>
internal static class TextDecoder
{
    public static string Decode(byte[] bytes)
    {
        Encoding unmarked =
            IsUtf16(bytes, zeroAt: 1) ? new UnicodeEncoding(bigEndian: false, byteOrderMark: false)
            : IsUtf16(bytes, zeroAt: 0) ? new UnicodeEncoding(bigEndian: true, byteOrderMark: false)
            : Encoding.UTF8;
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked);
        var text = reader.ReadToEnd();
        return reader.CurrentEncoding is UTF8Encoding && !Utf8.IsValid(bytes)
            ? Declared(text)?.GetString(bytes) ?? LineByLine(bytes)
            : text;
    }

    private static bool IsUtf16(byte[] bytes, int zeroAt)
    {
        var (pairs, zeros) = (Math.Min(bytes.Length / 2, 1000), 0);
        for (var i = 0; i < pairs; i++)
        {
            zeros += bytes[2 * i + zeroAt] == 0 && bytes[2 * i + 1 - zeroAt] != 0 ? 1 : 0;
        }

        return 3 * zeros > pairs;
    }

    // Null for UTF-8, ASCII and Latin-1 too, under which Windows writes its own code page.
    private static Encoding? Declared(string text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(
            Regex.Match(text, """\A\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)""").Groups[1].Value
        );

    // One line pasted from an older editor must not spoil the arrows and Greek letters of the others.
    private static string LineByLine(ReadOnlySpan<byte> bytes)
    {
        var (lines, windows) = (new List<string>(), CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        foreach (var line in bytes.Split((byte)'\n'))
        {
            lines.Add((Utf8.IsValid(bytes[line]) ? Encoding.UTF8 : windows).GetString(bytes[line]));
        }

        return string.Join('\n', lines);
    }
}
