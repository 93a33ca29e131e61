using System.CommandLine;
using System.Globalization;
using System.Text;
using CrnTimescales.Language;
using CrnTimescales.Numerics;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Benchmarks;

/// <summary>Times networks that are coupled at random, beside the same solver when it is kept to the LU.</summary>
internal static class TangleBenchmark
{
    private const double End = 10;

    private static readonly int[] Sizes = [300, 1000, 3000];

    // The highest powers of ten in the constants of first and of second order. The lowest is -1.
    // The baseline's time grows as the cube of the species, so it stops at some tens of seconds.
    private static readonly (string Name, int First, int Second, int LargestForLu)[] Kinds =
    [
        ("4 decades", 3, 2, 1000),
        ("8 decades", 7, 6, 300),
    ];

    public static Command Command()
    {
        var (tool, runs) = (Workload.ToolOption(), Workload.RunsOption(3));
        var command = new Command("tangle", "Times random networks of 300, 1,000 and 3,000 species, beside the LU.")
        {
            tool,
            runs,
        };
        command.SetAction(result => Measure(result.GetRequiredValue(tool), result.GetValue(runs)));
        return command;
    }

    /// <summary>Each species turns into one other, and trades partners reversibly with three more.</summary>
    public static string Tangle(int size, int first, int second)
    {
        var (random, text) = (new Random(1), new StringBuilder());
        double Constant(int highest) => Math.Pow(10, (random.NextDouble() * (highest + 1)) - 1);
        for (var i = 0; i < size; i++)
        {
            var others = new List<int>();
            while (others.Count < 4)
            {
                var other = random.Next(size);
                others.AddRange(other == i || others.Contains(other) ? [] : [other]);
            }

            text.Append(
                CultureInfo.InvariantCulture,
                $"""
                X{i} -> X{others[0]} @ {Constant(first):G3}
                X{i} + X{others[1]} <-> X{others[2]} + X{others[3]} @ {Constant(second):G3}, {Constant(second):G3}
                init X{i} = {0.1 + (0.9 * random.NextDouble()):G3}

                """
            );
        }

        return text.ToString();
    }

    private static void Measure(string tool, int runs)
    {
        Console.WriteLine(
            "| Constants | Species | Process (s) | Growth | Memory (MB) | Solver (s) | With the LU (s) | Difference |"
        );
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var path = Path.Combine(folder.FullName, "tangle.crn");
            foreach (var (name, first, second, largestForLu) in Kinds)
            {
                double? smallest = null;
                foreach (var size in Sizes)
                {
                    var text = Tangle(size, first, second);
                    File.WriteAllText(path, text);
                    var all = Enumerable
                        .Range(0, runs)
                        .Select(_ => Run.Of(tool, "simulate", path, "--until", $"{End}"))
                        .ToList();
                    var seconds = Run.Median(all.Select(run => run.Seconds));
                    smallest ??= seconds;
                    Console.WriteLine(
                        $"| {name} | {size:N0} | {seconds:F2} | {seconds / smallest:F1} | "
                            + $"{all.Max(run => run.PeakBytes) / 1e6:F0} | "
                            + $"{SolverCells(new(CrnReader.Parse(text)), runs, size <= largestForLu)} |"
                    );
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string SolverCells(NumericModel model, int runs, bool withLu)
    {
        // The first run pays for compiling.
        var all = Enumerable.Range(0, runs + 1).Select(_ => Solve(model, mayIterate: true)).ToList();
        var least = all.Min(run => run.Seconds);
        if (!withLu)
        {
            return $"{least:F2} | | ";
        }

        var (seconds, right) = Solve(model, mayIterate: false);
        var floor = 1e-9 * model.Scale;
        var difference = all[0].Values.Zip(right, (a, b) => Math.Abs(a - b) / (Math.Abs(b) + floor)).Max();
        return $"{least:F2} | {seconds:F2} | {difference:0e0}";
    }

    private static (double Seconds, double[] Values) Solve(NumericModel model, bool mayIterate)
    {
        var (system, tolerances) = (model.NewSystem(), new Tolerances { Scale = model.Scale, MayIterate = mayIterate });
        var start = Environment.CpuUsage.TotalTime;
        var run = new Integrator(system, 0, [.. model.Initial], End, tolerances, model.Budget);
        double[] values = [.. SampleTimes.Even(End, 100).SelectMany(run.At)];
        return ((Environment.CpuUsage.TotalTime - start).TotalSeconds, values);
    }
}
