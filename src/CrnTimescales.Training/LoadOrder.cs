using System.Diagnostics;

namespace CrnTimescales.Training;

/// <summary>Records the order in which each command of the published tool first calls its methods, for its Preloader to replay.</summary>
internal static class LoadOrder
{
    public static void Record(string tool)
    {
        // A run that found a profile would replay it, and record nothing. So they all go to their place at the end.
        var destination = Path.Combine(Path.GetDirectoryName(tool)!, "startup");
        var folder = destination + ".new";
        foreach (var old in new[] { destination, folder }.Where(Directory.Exists))
        {
            Directory.Delete(old, recursive: true);
        }

        Directory.CreateDirectory(folder);
        foreach (var (profile, arguments) in Scenarios.Typical)
        {
            var start = new ProcessStartInfo(tool, arguments.Split(' ')) { RedirectStandardOutput = true, RedirectStandardError = true };
            start.Environment["DOTNET_MultiCoreJitProfile"] = Path.Combine(folder, "recorded");
            start.Environment["DOTNET_MultiCoreJitMinNumCpus"] = "1";
            using var process = Process.Start(start)!;
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            process.WaitForExit();

            // The runtime adds a suffix of its own to the name.
            File.Move(Directory.GetFiles(folder, "recorded*").Single(), Path.Combine(folder, profile + ".profile"));
        }

        Directory.Move(folder, destination);
    }
}
