namespace CrnTimescales.Language.Files;

/// <summary>The folder of a model, with its subfolders.</summary>
internal sealed class DiskFolder(string folder) : FileSet("folder")
{
    private const int MostLinks = 40;

    private readonly string top = Path.GetFullPath(Path.Join(folder, "."));

    /// <summary>The folder in which a file really lies, which for a link is that of its target.</summary>
    public static DiskFolder Of(string file) =>
        new(
            Path.GetDirectoryName(new FileInfo(file).ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file) ?? ""
        );

    protected override string NameOf(string path) => Path.Join(folder, path);

    protected override byte[]? Read(string path)
    {
        try
        {
            var file = new FileInfo(WithoutLinks(path));
            if (file is not { Exists: true, Length: > 0 })
            {
                // A pipe or a device has no length, and opening one may wait for ever.
                return file.Exists ? [] : null;
            }

            using var stream = file.OpenRead();
            return FileBytes.Read(stream, NameOf(path));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw FileBytes.Unreadable(NameOf(path), failure);
        }
    }

    private string WithoutLinks(string path)
    {
        var (reached, ahead, links) = (top, path.Split('/'), 0);
        while (ahead is [var next, .. var rest])
        {
            if (new FileInfo(Path.Join(reached, next)).LinkTarget is not { } target)
            {
                (reached, ahead) = (Path.Join(reached, next), rest);
                continue;
            }

            var inside = Path.GetRelativePath(top, Path.GetFullPath(target, reached));
            (reached, ahead) =
                ++links > MostLinks ? throw new IOException("its links form a loop")
                : Path.IsPathRooted(inside) || Resolve("", inside) is not { } resolved ? throw Outside(path)
                : (top, (string[])[.. resolved.Split('/'), .. rest]);
        }

        return reached;
    }
}
