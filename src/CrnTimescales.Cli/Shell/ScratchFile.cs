namespace CrnTimescales.Cli.Shell;

/// <summary>A hidden file beside a target, which either takes the target's place or is removed.</summary>
internal sealed class ScratchFile : IDisposable
{
    // Also the lock that keeps a signal's handler and the command apart.
    private static readonly HashSet<string> Paths = [];
    private static bool isEnding;

    private readonly string target;

    public ScratchFile(FileInfo target)
    {
        this.target = target.FullName;
        lock (Paths)
        {
            var path = isEnding
                ? throw new OperationCanceledException()
                : Path.Join(target.DirectoryName, ".crn-" + Path.GetRandomFileName());
            Stream = new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0);
            Paths.Add(Stream.Name);
        }

        if (target.Exists && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(Stream.SafeFileHandle, target.UnixFileMode);
        }
    }

    public FileStream Stream { get; }

    /// <summary>For a process that is about to be ended.</summary>
    public static void RemoveAll()
    {
        lock (Paths)
        {
            isEnding = true;
            Paths.ToList().ForEach(Remove);
        }
    }

    public void ReplaceTarget()
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        File.Move(Stream.Name, target, overwrite: true);
    }

    public void Dispose()
    {
        Stream.Dispose();
        lock (Paths)
        {
            Remove(Stream.Name);
        }
    }

    private static void Remove(string path)
    {
        Paths.Remove(path);
        try
        {
            File.Delete(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The folder has gone or been locked, and the scratch file with it.
        }
    }
}
