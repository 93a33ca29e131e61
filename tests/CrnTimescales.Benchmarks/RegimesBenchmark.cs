using System.CommandLine;

namespace CrnTimescales.Benchmarks;

/// <summary>Times <c>crn regimes</c> on three variables and eight parameters, beside the same on one core.</summary>
internal static class RegimesBenchmark
{
    private const string CoreCount = "DOTNET_PROCESSOR_COUNT";

    public static Command Command()
    {
        var (tool, runs) = (Workload.ToolOption(), Workload.RunsOption(3));
        var command = new Command("regimes", "Times the search through 255 sets of small parameters.") { tool, runs };
        command.SetAction(result => Measure(result.GetRequiredValue(tool), result.GetValue(runs)));
        return command;
    }

    private static void Measure(string tool, int runs)
    {
        Run Search(string file, string? cores)
        {
            Environment.SetEnvironmentVariable(CoreCount, cores);
            return Run.Of(tool, "regimes", file);
        }

        Console.WriteLine("| Model | Regimes | Every core (s) | One core (s) | Memory (MB) |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var file in Directory.GetFiles(Path.Combine(Workload.Folder, "Regimes")).Order(StringComparer.Ordinal))
        {
            var pairs = Enumerable
                .Range(0, runs)
                .Select(_ => (All: Search(file, null), One: Search(file, "1")))
                .ToList();
            var report = pairs[0].All.Head;
            var summary = Array.Find(
                report.Split('\n'),
                line => line.Contains(" in 255 sets ", StringComparison.Ordinal)
            );
            if (summary is null || report.Contains("Warning:", StringComparison.Ordinal) || report != pairs[0].One.Head)
            {
                throw new RunFailedException($"the search of {file} is incomplete, or depends on the number of cores");
            }

            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(file)} | {summary.Split(' ')[0]} "
                    + $"| {Run.Median(pairs.Select(pair => pair.All.Seconds)):F2} "
                    + $"| {Run.Median(pairs.Select(pair => pair.One.Seconds)):F2} "
                    + $"| {pairs.Max(pair => pair.All.PeakBytes) >> 20} |"
            );
        }
    }
}
