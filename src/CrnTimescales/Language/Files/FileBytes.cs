using System.Buffers.Binary;
using System.IO.Compression;
using CrnTimescales.Foundation;

namespace CrnTimescales.Language.Files;

/// <summary>Reads and unpacks bytes, in memory. The limit counts what arrives, whatever a header promises.</summary>
internal static class FileBytes
{
    public const int Most = 40_000_000;

    private static ReadOnlySpan<byte> EndMark => "the end of the packed file"u8;

    /// <exception cref="InputException">The stream fails, or is too long.</exception>
    public static byte[] Read(Stream stream, string name, bool isPacked = false)
    {
        using var bytes = new MemoryStream();
        var chunk = new byte[1 << 16];
        try
        {
            for (int count; bytes.Length <= Most && (count = stream.Read(chunk)) > 0;)
            {
                bytes.Write(chunk, 0, count);
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged(name);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw isPacked ? Damaged(name) : Unreadable(name, failure);
        }

        return bytes.Length <= Most ? bytes.ToArray() : throw TooLarge($"'{name}'{(isPacked ? ", unpacked," : "")}");
    }

    /// <summary>What a gzip file holds. Other bytes are given back as they are.</summary>
    public static byte[] Unzipped(byte[] bytes, string name)
    {
        if (bytes is not [0x1F, 0x8B, ..])
        {
            return bytes;
        }

        // GZipStream takes a file that is cut short for a whole one. A member that we add is reached only after a whole.
        using var stream = new GZipStream(new MemoryStream([.. bytes, .. Zipped(EndMark)]), CompressionMode.Decompress);
        var content = Read(stream, name, isPacked: true);
        return content.AsSpan().EndsWith(EndMark) ? content[..^EndMark.Length] : throw Damaged(name);
    }

    /// <summary>The CRC-32, which .NET offers only as the last word but one of a gzip file.</summary>
    public static uint Checksum(byte[] bytes) =>
        bytes.Length == 0 ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(Zipped(bytes).AsSpan(^8));

    public static InputException Damaged(string name) =>
        new($"'{name}' cannot be unpacked: it is damaged or cut short", "download it, or pack it, again");

    public static InputException TooLarge(string what) =>
        new($"{what} is larger than {Most / 1_000_000} MB", "remove its notes and annotations, or split the model");

    public static InputException Unreadable(string name, Exception failure) =>
        new(
            $"'{name}' cannot be read: "
                + $"{(failure is UnauthorizedAccessException ? "permission is denied" : failure.Message.TrimEnd('.'))}"
        );

    private static byte[] Zipped(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }
}
