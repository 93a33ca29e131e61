using System.CommandLine;

namespace CrnTimescales.Benchmarks;

/// <summary>Times the installed tool's exact expansion as the order rises, and as the network grows.</summary>
internal static class GrowthBenchmark
{
    private static readonly (string Name, int[] Orders)[] Ladders =
    [
        ("parabola", [30, 120]),
        ("briggs-haldane", [12, 48]),
        ("valorani", [9, 27]),
        ("competitive-inhibition", [4, 10]),
    ];

    public static Command Command()
    {
        var (tool, runs) = (Workload.ToolOption(), Workload.RunsOption(3));
        var command = new Command("growth", "Times the exact expansion by order and by number of species.")
        {
            tool,
            runs,
        };
        command.SetAction(result => Measure(result.GetRequiredValue(tool), result.GetValue(runs)));
        return command;
    }

    /// <summary>An enzyme whose substrates compete for it, each with three rate constants of its own.</summary>
    private static string Competition(int substrates) =>
        "small E\n"
        + string.Concat(
            Enumerable
                .Range(1, substrates)
                .Select(i => $"small C{i}\nS{i} + E <-> C{i} @ a{i}, d{i}\nC{i} -> P{i} + E @ k{i}\n")
        );

    private static void Measure(string tool, int runs)
    {
        void Row(string name, Workload workload)
        {
            var all = Enumerable.Range(0, runs).Select(_ => workload.Expand(tool)).ToList();
            var (seconds, memory) = (Run.Median(all.Select(run => run.Seconds)), all.Max(run => run.PeakBytes) / 1e6);
            Console.WriteLine(
                $"| {name} | {workload.Order} | {seconds:F2} | {memory:F0} | {all[0].OutputBytes / 1e6:F2} |"
            );
        }

        Console.WriteLine("| Network | Order | Time (s) | Memory (MB) | Output (MB) |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var (name, orders) in Ladders)
        {
            Array.ForEach(orders, order => Row(name, new(Path.Combine(Workload.Folder, name + ".crn"), order)));
        }

        var path = Path.GetTempFileName();
        try
        {
            for (var substrates = 1; substrates <= 4; substrates++)
            {
                File.WriteAllText(path, Competition(substrates));
                Row($"competition, {(3 * substrates) + 1} species", new(path, 2));
            }
        }
        finally
        {
            File.Delete(path);
        }
    }
}
