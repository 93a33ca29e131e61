using CrnTimescales.Foundation;

namespace CrnTimescales.Language.Files;

/// <summary>A model's own folder or archive: all that it may read. Paths start at its top, and are parted by '/'.</summary>
internal abstract class FileSet(string kind)
{
    private readonly Dictionary<string, InputFile> opened = [];
    private long bytesRead;

    /// <summary>The path that a reference in a file stands for, or null if it leads out of the set.</summary>
    public static string? Resolve(string from, string reference)
    {
        var parts = from.Split('/')[..^1].ToList();
        foreach (var part in reference.Split('/', '\\').Where(part => part is not ("" or ".")))
        {
            if (part != "..")
            {
                parts.Add(part);
            }
            else if (parts.Count > 0)
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else
            {
                return null;
            }
        }

        return string.Join('/', parts);
    }

    /// <exception cref="InputException">It cannot be read, or the files read so far are too large together.</exception>
    public InputFile Open(string path)
    {
        if (!opened.TryGetValue(path, out var file))
        {
            var name = NameOf(path);
            var bytes = Read(path) ?? throw new InputException($"there is no file '{name}'", $"put it in the {kind}");
            bytes = FileBytes.Unzipped(bytes, name);
            file = opened[path] =
                (bytesRead += bytes.Length) <= FileBytes.Most
                    ? new(name, InputFile.Decode(bytes), this, path)
                    : throw FileBytes.TooLarge($"'{name}', with the files read before it,");
        }

        return file;
    }

    public InputException Outside(string reference) =>
        new(
            $"'{reference}' leads out of the model's own {kind}",
            $"put the file itself in that {kind}, and name it by a relative path"
        );

    protected abstract string NameOf(string path);

    /// <summary>Null if there is no such file.</summary>
    protected abstract byte[]? Read(string path);
}
