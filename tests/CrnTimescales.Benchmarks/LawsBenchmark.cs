using System.CommandLine;
using System.Globalization;

namespace CrnTimescales.Benchmarks;

/// <summary>Times <c>crn rate-law --explain</c>, beside <c>crn check</c>, which only starts and reads.</summary>
internal static class LawsBenchmark
{
    private static readonly string[] RandomBiBi =
    [
        "E + A <-> EA",
        "E + B <-> EB",
        "EA + B <-> EAB",
        "EB + A <-> EAB",
        "EAB <-> EPQ",
        "EPQ <-> EP + Q",
        "EPQ <-> EQ + P",
        "EP <-> E + P",
        "EQ <-> E + Q",
    ];

    public static Command Command()
    {
        var (tool, runs) = (Workload.ToolOption(), Workload.RunsOption(3));
        var command = new Command("laws", "Times rate laws. Run it in the repository.") { tool, runs };
        command.SetAction(result => Measure(result.GetRequiredValue(tool), result.GetValue(runs)));
        return command;
    }

    private static void Measure(string tool, int runs)
    {
        (double Check, double Law) Time(string file) =>
            (
                Run.Median(Enumerable.Range(0, runs).Select(_ => Run.Of(tool, "check", file).Seconds)),
                Run.Median(Enumerable.Range(0, runs).Select(_ => Run.Of(tool, "rate-law", file, "--explain").Seconds))
            );
        static void Row(string name, (double Check, double Law) times) =>
            Console.WriteLine($"| {name} | {times.Check:F2} | {times.Law:F2} |");

        Console.WriteLine("| Mechanism | check (s) | rate-law (s) |");
        Console.WriteLine("|---|--:|--:|");
        var course = Directory
            .GetFiles("tests/CrnTimescales.Tests/Mechanisms/Textbook")
            .Concat(
                Directory
                    .GetFiles("networks/course")
                    .Where(file => File.ReadAllText(file).Contains("\nintermediate", StringComparison.Ordinal))
            )
            .Select(file => (Name: Path.GetFileNameWithoutExtension(file), Times: Time(file)))
            .OrderBy(one => one.Times.Law)
            .ToList();
        Row($"The median of {course.Count} course mechanisms", course[course.Count / 2].Times);
        Row($"The slowest, {course[^1].Name}", course[^1].Times);

        var scratch = Path.GetTempFileName();
        try
        {
            foreach (var (name, steps) in new[] { ("A cycle of 12 states", Cycle(12)), ("Random bi-bi", RandomBiBi) })
            {
                File.WriteAllLines(
                    scratch,
                    steps.Select(
                        (step, i) => string.Create(CultureInfo.InvariantCulture, $"{step} @ k{i + 1}, k-{i + 1}")
                    )
                );
                Row($"{name}, every step reversible", Time(scratch));
            }
        }
        finally
        {
            File.Delete(scratch);
        }
    }

    // Every fourth step binds a substrate, and every fourth releases a product.
    private static string[] Cycle(int states) =>
        [
            .. Enumerable
                .Range(0, states)
                .Select(i =>
                    $"E{i}{(i % 4 == 0 ? $" + S{i}" : "")} <-> E{(i + 1) % states}{(i % 4 == 3 ? $" + P{i}" : "")}"
                ),
        ];
}
