using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace CrnTimescales.Benchmarks;

/// <summary>
/// Runs the installed tool and a baseline in turn on each workload, and prints the ratios of their times.
/// </summary>
internal static partial class BaselineBenchmark
{
    public static Command Command()
    {
        var baseline = new Argument<string>("command")
        {
            Description =
                "The baseline's command line. It is given a file and an order, "
                + "and its output must end with its own time, as in `1.25 s`.",
        };
        var files = new Argument<FileInfo[]>("files")
        {
            Description = "Workloads, each with a line `#order N`. The default is the five standard ones.",
        };
        var (tool, runs) = (Workload.ToolOption(), Workload.RunsOption(5));
        var command = new Command("baseline", "Times the tool beside a baseline.")
        {
            baseline,
            files.AcceptExistingOnly(),
            tool,
            runs,
        };
        command.SetAction(result =>
        {
            var paths = result.GetValue(files) is { Length: > 0 } given
                ? given.Select(file => file.FullName)
                : Directory.GetFiles(Workload.Folder).Order();
            Compare(
                result.GetRequiredValue(tool),
                result.GetRequiredValue(baseline),
                [.. paths.Select(Workload.Read)],
                result.GetValue(runs)
            );
        });
        return command;
    }

    private static void Compare(string tool, string baseline, List<Workload> workloads, int runs)
    {
        Console.WriteLine("| Workload | Order | Baseline (s) | crn (s) | Ratio | Memory (MB) | Output (MB) |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        var ratios = new List<double>();
        foreach (var workload in workloads)
        {
            // In turn, so that a change in the machine's load falls on both.
            var pairs = Enumerable
                .Range(0, runs)
                .Select(_ => (Theirs: OwnTime(baseline, workload), Ours: workload.Expand(tool)))
                .ToList();
            var (theirs, ours) = (
                Run.Median(pairs.Select(pair => pair.Theirs)),
                Run.Median(pairs.Select(pair => pair.Ours.Seconds))
            );
            var (memory, output) = (pairs.Max(pair => pair.Ours.PeakBytes) / 1e6, pairs[0].Ours.OutputBytes / 1e6);
            ratios.Add(ours / theirs);
            Console.WriteLine(
                $"| {workload.Name} | {workload.Order} | {theirs:F2} | {ours:F2} | {ratios[^1]:F3} | {memory:F0} | "
                    + $"{output:F1} |"
            );
        }

        Console.WriteLine();
        Console.WriteLine(
            $"Geometric mean of the ratios: {Math.Exp(ratios.Average(Math.Log)):F3}. Largest: {ratios.Max():F3}."
        );
    }

    /// <summary>The time that the baseline reports, which leaves out its start-up, reading and printing.</summary>
    private static double OwnTime(string baseline, Workload workload)
    {
        var output = Run.Of(baseline, workload.Path, $"{workload.Order}").Head;
        return ReportedTime().Match(output) is { Success: true } match
            ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : throw new RunFailedException(
                $"the baseline's output does not end with a time, such as `1.25 s`:\n{output}"
            );
    }

    [GeneratedRegex(@"([0-9]+(?:\.[0-9]+)?) s\s*$")]
    private static partial Regex ReportedTime();
}
