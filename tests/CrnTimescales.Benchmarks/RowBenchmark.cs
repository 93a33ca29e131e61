using System.CommandLine;

namespace CrnTimescales.Benchmarks;

/// <summary>Times the installed tool on a row of enzymes, to show how a run's cost grows with the network.</summary>
internal static class RowBenchmark
{
    private static readonly int[] Lengths = [100, 1000];

    public static Command Command()
    {
        var (tool, runs) = (Workload.ToolOption(), Workload.RunsOption(3));
        var command = new Command("row", "Times the full and the reduced run of a row of 100 and of 1,000 enzymes.")
        {
            tool,
            runs,
        };
        command.SetAction(result => Measure(result.GetRequiredValue(tool), result.GetValue(runs)));
        return command;
    }

    /// <summary>Each enzyme binds its substrate fast, and slowly turns it into the next one's.</summary>
    public static string Row(int enzymes) =>
        "init S1 = 1\neps = 0.01\n"
        + string.Concat(
            Enumerable
                .Range(1, enzymes)
                .Select(i => $"S{i} + E{i} <-> C{i} @ 1, 1 fast\nC{i} -> S{i + 1} + E{i} @ 1 slow\ninit E{i} = 1\n")
        );

    private static void Measure(string tool, int runs)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var paths = Lengths
                .Select(enzymes =>
                {
                    var path = Path.Combine(folder.FullName, $"row-{enzymes}.crn");
                    File.WriteAllText(path, Row(enzymes));
                    return path;
                })
                .ToList();
            Console.WriteLine("| Run | 301 species (s) | 3,001 species (s) | Growth | Memory (MB) |");
            Console.WriteLine("|---|--:|--:|--:|--:|");
            foreach (
                var (name, options) in new[]
                {
                    ("full", Array.Empty<string>()),
                    ("`--reduced --order 2`", ["--reduced", "--order", "2"]),
                }
            )
            {
                var all = Enumerable
                    .Range(0, runs)
                    .Select(_ =>
                        paths.ConvertAll(path => Run.Of(tool, ["simulate", path, "--until", "400", .. options]))
                    )
                    .ToList();
                var (small, large) = (
                    Run.Median(all.Select(pair => pair[0].Seconds)),
                    Run.Median(all.Select(pair => pair[1].Seconds))
                );
                Console.WriteLine(
                    $"| {name} | {small:F2} | {large:F2} | {large / small:F1} | "
                        + $"{all.Max(pair => pair[1].PeakBytes) / 1e6:F0} |"
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
