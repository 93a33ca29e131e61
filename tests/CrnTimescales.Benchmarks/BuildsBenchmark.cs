using System.CommandLine;

namespace CrnTimescales.Benchmarks;

/// <summary>Runs two builds of the tool in turn on each kind of job, to show what a change has cost.</summary>
internal static class BuildsBenchmark
{
    private const string Enzyme = "networks/course/competitive-inhibition.crn";

    private static readonly string[] Everyday =
    [
        $"check {Enzyme}",
        "analyse networks/paper/valorani.crn",
        $"analyse {Enzyme} --format html",
        "simulate networks/course/oregonator.crn --until 1e5",
        $"simulate {Enzyme} --until 1000 --reduced",
        $"compare {Enzyme} --until 1000",
        $"suggest {Enzyme} --until 1000",
        $"suggest {Enzyme} --symbolic",
        $"reduce {Enzyme} --until 1000 --to python",
    ];

    public static Command Command()
    {
        var other = new Argument<string>("other") { Description = "The build to compare with." };
        var (tool, runs) = (Workload.ToolOption(), Workload.RunsOption(7));
        var command = new Command("builds", "Times the tool beside another build. Run it in the repository.")
        {
            other,
            tool,
            runs,
        };
        command.SetAction(result =>
            Compare(result.GetRequiredValue(tool), result.GetRequiredValue(other), result.GetValue(runs))
        );
        return command;
    }

    private static void Compare(string tool, string other, int runs)
    {
        var row = Path.GetTempFileName();
        try
        {
            File.WriteAllText(row, RowBenchmark.Row(1000));
            Console.WriteLine("| Job | Other (s) | crn (s) | Ratio |");
            Console.WriteLine("|---|--:|--:|--:|");
            foreach (var line in Everyday)
            {
                Time(line, build => Run.Of(build, line.Split(' ')));
            }

            foreach (var workload in Directory.GetFiles(Workload.Folder).Order().Select(Workload.Read))
            {
                Time($"{workload.Name} to order {workload.Order}", workload.Expand);
            }

            Time("a row of 3,001 species", build => Run.Of(build, "simulate", row, "--until", "400"));
            Time("the same, reduced", build => Run.Of(build, "simulate", row, "--until", "400", "--reduced"));
        }
        finally
        {
            File.Delete(row);
        }

        // In turn, so that a change in the machine's load falls on both.
        void Time(string name, Func<string, Run> job)
        {
            var pairs = Enumerable
                .Range(0, runs)
                .Select(_ => (Theirs: job(other).Seconds, Ours: job(tool).Seconds))
                .ToList();
            var (theirs, ours) = (
                Run.Median(pairs.Select(pair => pair.Theirs)),
                Run.Median(pairs.Select(pair => pair.Ours))
            );
            Console.WriteLine($"| {name} | {theirs:F3} | {ours:F3} | {ours / theirs:F2} |");
        }
    }
}
