using CrnTimescales.Foundation;
using CrnTimescales.GasFiles;
using CrnTimescales.Language;
using CrnTimescales.Language.Files;
using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Sbml;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales;

/// <summary>
/// Reads a network from a path, a stream or a text. What a file holds decides whether it is packed, and its format,
/// never its name.
/// </summary>
internal static class NetworkFile
{
    /// <exception cref="InputException">The file cannot be read, or has errors.</exception>
    public static ReadResult Load(string path, ReadOptions options, Budget? budget = null)
    {
        using var stream = Open(path);

        // A pipe has a path, and no folder of its own.
        return Read(stream, path, options, budget, stream.CanSeek ? DiskFolder.Of(path) : null);
    }

    public static ReadResult Read(
        Stream stream,
        string file,
        ReadOptions options,
        Budget? budget = null,
        FileSet? folder = null
    )
    {
        var bytes = FileBytes.Unzipped(FileBytes.Read(stream, file), file);
        var input =
            ZipFolder.IsArchive(bytes)
            && new ZipFolder(bytes, file) is var archive
            && !ArchivedModel.IsDocument(archive)
                ? ArchivedModel.Open(archive, options.Entry)
            : options.Entry is null ? new(file, InputFile.Decode(bytes), folder)
            : throw new InputException(
                $"'{file}' is no zip or COMBINE archive, so it has no entries",
                "leave out --entry"
            );
        return Read(input, options, budget);
    }

    public static ReadResult Read(
        string text,
        string file,
        bool ignoreEvents = false,
        Budget? budget = null,
        Action<FileSyntax, FileContents>? onGathered = null
    ) => Read(new InputFile(file, text), new() { IgnoreEvents = ignoreEvents }, budget, onGathered);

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

    private static ReadResult Read(
        InputFile file,
        ReadOptions options,
        Budget? budget,
        Action<FileSyntax, FileContents>? onGathered = null
    )
    {
        if (!XmlSource.IsXml(file.Text) && GasFile.IsMechanism(file.Text))
        {
            var (mechanism, warnings) = GasFile.Read(file, options.Thermo is { } path ? Text(path) : null, budget);
            var start = GasOptions.StartOf(mechanism, options);
            return new(GasNetwork.Of(mechanism, start, options.Isothermal, budget), warnings);
        }

        try
        {
            var read = XmlSource.IsXml(file.Text)
                ? SbmlReader.Read(file, options.IgnoreEvents)
                : CrnReader.Read(file.Text, file.Name, budget, onGathered, options.IgnoreEvents);
            GasOptions.RequireNone(options, file.Name);
            return read with { Network = read.Network.WithIntermediates(read.Network.Intermediates, budget) };
        }
        catch (InputException refusal)
            when (OtherFormats.Recognise(file.Text, file.Name, refusal.Diagnostics) is { } named)
        {
            throw new InputException([named]);
        }
    }

    private static InputFile Text(string path)
    {
        using var stream = Open(path);
        return new(path, InputFile.Decode(FileBytes.Unzipped(FileBytes.Read(stream, path), path)));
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
            throw Directory.Exists(path)
                ? new InputException($"'{path}' is a folder, not a file")
                : FileBytes.Unreadable(path, failure);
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
                ? $"to get the example of that name, run: crn examples {example.Name} > {example.FileName}"
            : null;
    }
}
