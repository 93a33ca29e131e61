using System.Runtime;

namespace CrnTimescales.Cli.Shell;

/// <summary>
/// Most of a short run goes on loading types and methods. A packed tool carries the order in which each command needs them,
/// and the runtime loads them on another core ahead of their use. Without such a profile, or a temporary folder, nothing happens.
/// </summary>
internal sealed class Preloader : IDisposable
{
    private const string Name = "profile";

    private readonly string folder;

    private Preloader(string folder) => this.folder = folder;

    public static Preloader? Start(string[] arguments)
    {
        if (arguments.Length < 2 || Environment.ProcessorCount < 2 || Find(arguments) is not { } profile)
        {
            return null;
        }

        Preloader? preloader = null;
        try
        {
            // The runtime rewrites the profile that it reads, and two runs at once could corrupt it. So it reads a private copy,
            // whose folder is gone by the time that it would write.
            preloader = new Preloader(Directory.CreateTempSubdirectory("crn").FullName);
            var root = Directory.CreateDirectory(Path.Join(preloader.folder, Name)).FullName;
            File.Copy(profile, Path.Join(root, Name));
            ProfileOptimization.SetProfileRoot(root);
            ProfileOptimization.StartProfile(Name);
            File.Delete(Path.Join(root, Name));
            Directory.Delete(root);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The run is only slower.
        }

        return preloader;
    }

    public void Dispose()
    {
        ProfileOptimization.StartProfile(null);
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // An empty temporary folder is no reason to fail a finished command.
        }
    }

    private static string? Find(string[] arguments)
    {
        var stem = Path.Join(AppContext.BaseDirectory, "startup", arguments[0] == "analyze" ? "analyse" : Path.GetFileName(arguments[0]));
        var isJson = Array.Exists(arguments, argument => argument.EndsWith("json", StringComparison.Ordinal));
        return isJson && File.Exists(stem + "-json.profile") ? stem + "-json.profile"
            : File.Exists(stem + ".profile") ? stem + ".profile"
            : null;
    }
}
