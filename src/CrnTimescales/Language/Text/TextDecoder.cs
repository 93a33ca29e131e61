using System.Text;
using System.Text.Unicode;

namespace CrnTimescales.Language.Text;

/// <summary>Reads bytes as the text that an editor would show.</summary>
internal static class TextDecoder
{
    /// <summary>UTF-8, UTF-16 or UTF-32 by the byte-order mark; without one UTF-16 by its zero bytes, then UTF-8, then Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, .. var rest] => Encoding.UTF32.GetString(rest),
            [0, 0, 0xFE, 0xFF, .. var rest] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(rest),
            [0xFF, 0xFE, .. var rest] => Encoding.Unicode.GetString(rest),
            [0xFE, 0xFF, .. var rest] => Encoding.BigEndianUnicode.GetString(rest),
            [0xEF, 0xBB, 0xBF, .. var rest] => EightBit(rest),
            _ when HasZeros(bytes, 1) => Encoding.Unicode.GetString(bytes),
            _ when HasZeros(bytes, 0) => Encoding.BigEndianUnicode.GetString(bytes),
            _ => EightBit(bytes),
        };

    private static bool HasZeros(ReadOnlySpan<byte> bytes, int parity)
    {
        var (pairs, zeros) = (Math.Min(bytes.Length / 2, 1000), 0);
        for (var i = 0; i < pairs; i++)
        {
            zeros += bytes[2 * i + parity] == 0 && bytes[2 * i + 1 - parity] != 0 ? 1 : 0;
        }

        return 3 * zeros > pairs;
    }

    private static string EightBit(ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : LineByLine(bytes);

    // One line pasted from an older editor must not spoil the arrows and Greek letters of the others.
    private static string LineByLine(ReadOnlySpan<byte> bytes)
    {
        var (text, windows) = (new StringBuilder(bytes.Length), CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
        foreach (var line in bytes.Split((byte)'\n'))
        {
            text.Append((Utf8.IsValid(bytes[line]) ? Encoding.UTF8 : windows).GetString(bytes[line])).Append('\n');
        }

        return text.ToString(0, text.Length - 1);
    }
}
