namespace CrnTimescales.Cli.Shell;

internal static class Paths
{
    private const int MostLinks = 40;

    /// <summary>The full path with every symbolic link followed, those of its folders too.</summary>
    public static string Real(string path)
    {
        var links = 0;
        string Follow(string full)
        {
            if (Path.GetDirectoryName(full) is not { } folder)
            {
                return full;
            }

            var direct = Path.Join(folder = Follow(folder), Path.GetFileName(full));
            return new FileInfo(direct).LinkTarget is { } target && ++links <= MostLinks
                ? Follow(Path.GetFullPath(target, folder))
                : direct;
        }

        return Follow(Path.GetFullPath(path));
    }

    public static bool AreSame(string real, string other) =>
        string.Equals(
            real,
            other,
            OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
        );
}
