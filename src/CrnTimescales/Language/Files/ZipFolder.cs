using System.IO.Compression;
using CrnTimescales.Foundation;

namespace CrnTimescales.Language.Files;

/// <summary>A zip archive in memory. An entry's name is only ever a key, and is unpacked only when asked for.</summary>
internal sealed class ZipFolder : FileSet
{
    public const int MostEntries = 10_000;

    private const int StartLength = 8192;

    private readonly OrderedDictionary<string, ZipArchiveEntry> entries = [];

    /// <exception cref="InputException">It is damaged, or has too many entries.</exception>
    public ZipFolder(byte[] bytes, string name)
        : base("archive")
    {
        Name = name;
        var all = Unpack(name, () => new ZipArchive(new MemoryStream(bytes)).Entries);
        if (all.Count > MostEntries)
        {
            throw new InputException($"'{name}' has more than {MostEntries} entries", "pack only the model's files");
        }

        foreach (var entry in all.Where(entry => entry.FullName is not [.., '/' or '\\']))
        {
            // As when an archive is unpacked, an entry that was added later takes the place of its namesake.
            if (Resolve("", entry.FullName) is { } path)
            {
                entries[path] = entry;
            }
        }
    }

    public string Name { get; }

    public IEnumerable<string> Paths => entries.Keys;

    public static bool IsArchive(byte[] bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    public bool Has(string path) => entries.ContainsKey(path);

    /// <summary>The first few thousand characters of an entry, or none if it cannot be unpacked.</summary>
    public string StartOf(string path)
    {
        try
        {
            using var stream = entries[path].Open();
            var start = new byte[StartLength];
            return InputFile.Decode(start[..stream.ReadAtLeast(start, StartLength, throwOnEndOfStream: false)]);
        }
        catch (Exception failure) when (IsDamage(failure))
        {
            return "";
        }
    }

    protected override string NameOf(string path) => $"{Name}/{path}";

    protected override byte[]? Read(string path)
    {
        if (!entries.TryGetValue(path, out var entry))
        {
            return null;
        }

        var name = NameOf(path);
        using var stream = entry.IsEncrypted
            ? throw new InputException($"'{name}' is encrypted", "unpack it with its password first")
            : Unpack(name, entry.Open);
        var bytes = FileBytes.Read(stream, name, isPacked: true);

        // ZipArchive stops at the length that the header gives, and does not check what it has read.
        return FileBytes.Checksum(bytes) == entry.Crc32 ? bytes : throw FileBytes.Damaged(name);
    }

    private static bool IsDamage(Exception failure) =>
        failure is InvalidDataException or IOException or NotSupportedException or ArgumentException;

    private static T Unpack<T>(string name, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception failure) when (IsDamage(failure))
        {
            throw new InputException(
                $"'{name}' cannot be unpacked: it is damaged or cut short, or packed by a method other than deflate",
                "download it, or pack it, again"
            );
        }
    }
}
