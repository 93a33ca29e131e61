using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;
using CrnTimescales.Sbml;

namespace CrnTimescales;

/// <summary>
/// Reads a network from a path, a stream or a text. What the text holds decides between .crn and SBML, never the file's
/// name.
/// </summary>
internal static class NetworkFile
{
    public const int MostBytes = 40_000_000;

    private const char DosEndOfFile = '\u001A';

    /// <exception cref="InputException">The file cannot be read, or has errors.</exception>
    public static ReadResult Load(string path, bool ignoreEvents = false, Budget? budget = null)
    {
        using var stream = Open(path);
        return Read(stream, path, ignoreEvents, budget);
    }

    public static ReadResult Read(Stream stream, string file, bool ignoreEvents = false, Budget? budget = null) =>
        Read(Decode(stream, file), file, ignoreEvents, budget);

    public static ReadResult Read(
        string text,
        string file,
        bool ignoreEvents = false,
        Budget? budget = null,
        Action<FileSyntax, FileContents>? onGathered = null
    )
    {
        try
        {
            // A reaction can start with '<' too, as in "<-> A".
            var read = text.AsSpan().TrimStart('\uFEFF').TrimStart()
                is ['<', '?' or '!' or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z'), ..]
                ? SbmlReader.Read(text.TrimStart('\uFEFF'), file, ignoreEvents)
                : CrnReader.Read(text, file, budget, onGathered);
            return read with { Network = read.Network.WithIntermediates(read.Network.Intermediates, budget) };
        }
        catch (InputException refusal) when (OtherFormats.Recognise(text, file, refusal.Diagnostics) is { } named)
        {
            throw new InputException([named]);
        }
    }

    /// <summary>
    /// The text that a writer gave, if it can be read again. Brackets and exact numbers can take it past a limit that
    /// its source kept.
    /// </summary>
    /// <exception cref="LimitException">It cannot.</exception>
    public static string Readable(string text)
    {
        try
        {
            Read(text, "output");
            return text;
        }
        catch (InputException refusal)
        {
            var cause = refusal.Diagnostics.FirstOrDefault(found => found.IsError)?.Message ?? refusal.Message;
            throw new LimitException(
                $"the model was not written, because it could not be read again: {cause}",
                "keep it in its present format"
            );
        }
    }

    private static FileStream Open(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"there is no file '{path}'", RemedyForMissing(path));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"'{path}' is a folder, not a file" : Unreadable(path, failure)
            );
        }
    }

    private static string? RemedyForMissing(string path)
    {
        var (folder, name) = (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path));
        var neighbours = Directory.Exists(Path.Join(folder, "."))
            ? Directory
                .EnumerateFiles(Path.Join(folder, "."), "*", new EnumerationOptions())
                .Take(10_000)
                .Select(file => Path.GetFileName(file))
                .ToList()
            : [];
        var meant =
            neighbours.Find(file => Path.GetFileNameWithoutExtension(file) == name)
            ?? Spelling.Nearest(name, neighbours);
        return meant is not null ? $"did you mean '{Path.Join(folder, meant)}'?"
            : path.Contains("://") ? "crn never uses the network: download the file first"
            : ExampleLibrary.Find(Path.GetFileNameWithoutExtension(name)) is { } example
                ? $"to get the example of that name, run: crn examples {example.Name} > {example.Name}.crn"
            : null;
    }

    private static string Unreadable(string file, Exception failure) =>
        $"'{file}' cannot be read: "
        + $"{(failure is UnauthorizedAccessException ? "permission is denied" : failure.Message.TrimEnd('.'))}";

    private static string Decode(Stream stream, string file)
    {
        using var bytes = new MemoryStream();
        var chunk = new byte[1 << 16];
        try
        {
            for (int count; bytes.Length <= MostBytes && (count = stream.Read(chunk)) > 0; )
            {
                bytes.Write(chunk, 0, count);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Unreadable(file, failure));
        }

        return bytes.Length <= MostBytes
            ? TextDecoder.Decode(bytes.ToArray()).TrimEnd(DosEndOfFile)
            : throw new InputException(
                $"'{file}' is larger than {MostBytes / 1_000_000} MB",
                "remove its notes and annotations, or split the model"
            );
    }
}
