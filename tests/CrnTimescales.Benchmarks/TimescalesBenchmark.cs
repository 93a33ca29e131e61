using System.CommandLine;
using System.Text.Json;

namespace CrnTimescales.Benchmarks;

/// <summary>
/// Times <c>crn timescales</c> on a folder of SBML models and on large networks, beside one run of each.
/// </summary>
internal static class TimescalesBenchmark
{
    private const double Quick = 2;

    public static Command Command()
    {
        var (folder, every) = (Tally.FolderArgument(), Tally.EveryOption());
        var crn = new Option<string>("--crn")
        {
            Description = "The command that runs the tool",
            DefaultValueFactory = _ => "crn",
        };
        var runs = new Option<FileInfo>("--runs")
        {
            Description = "The models to take, as JSON lines with id and until",
            Required = true,
        };
        var large = new Option<FileInfo[]>("--large")
        {
            Description = "Networks to run until time 10",
            AllowMultipleArgumentsPerToken = true,
        };
        var command = new Command("timescales", "Times 'crn timescales', beside 'crn simulate'.")
        {
            folder,
            every,
            crn,
            runs.AcceptExistingOnly(),
            large,
        };
        command.SetAction(result =>
        {
            Console.WriteLine(
                "| Input | Files | Median (s) | 95% (s) | Longest (s) | Under 2 s | Memory (MB) | simulate, "
                    + "median (s) |"
            );
            Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
            var models = File.ReadLines(result.GetRequiredValue(runs).FullName)
                .Where((_, k) => k % Math.Max(1, result.GetValue(every)) == 0)
                .Select(line => JsonSerializer.Deserialize<JsonElement>(line))
                .Select(run =>
                    (
                        Path.Combine(result.GetRequiredValue(folder).FullName, $"{run.GetProperty("id")}.xml"),
                        run.GetProperty("until").GetRawText()
                    )
                );
            Row(result.GetRequiredValue(crn), "Published models", models);
            foreach (var file in result.GetValue(large) ?? [])
            {
                Row(result.GetRequiredValue(crn), file.Name, [(file.FullName, "10")]);
            }
        });
        return command;
    }

    private static void Row(string crn, string name, IEnumerable<(string File, string Until)> inputs)
    {
        var runs = inputs
            .Select(one =>
                (
                    Modes: Run.Of(crn, "timescales", one.File, "--until", one.Until),
                    Plain: Run.Of(crn, "simulate", one.File, "--until", one.Until)
                )
            )
            .ToList();
        var seconds = runs.Select(run => run.Modes.Seconds).Order().ToList();
        Console.WriteLine(
            $"| {name} | {runs.Count} | {Run.Median(seconds):F2} | "
                + $"{seconds[(int)Math.Ceiling(0.95 * runs.Count) - 1]:F2} "
                + $"| {seconds[^1]:F2} | {100.0 * seconds.Count(time => time < Quick) / runs.Count:F0}% "
                + $"| {runs.Max(run => run.Modes.PeakBytes) >> 20} | "
                + $"{Run.Median(runs.Select(run => run.Plain.Seconds)):F2} |"
        );
    }
}
