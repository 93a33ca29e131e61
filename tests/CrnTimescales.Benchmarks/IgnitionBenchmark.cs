using System.CommandLine;
using System.Globalization;

namespace CrnTimescales.Benchmarks;

/// <summary>Races the C of a reduced gas against the C of the full one under CVODE, for docs/gases.md.</summary>
internal sealed class IgnitionBenchmark(ExportedC full, ExportedC reduced)
{
    private const double Rise = 400;
    private const double DelayError = 1e-3;

    // In mol/m³, for each unit of the relative tolerance.
    private const double Absolute = 1e-6;

    private static readonly CpuTimer Timer = new(Batch: 0.01, Spent: 0.1);
    private static readonly double[] Tolerances = [.. Enumerable.Range(6, 14).Select(k => Math.Pow(10, -k / 2.0))];

    public static Command Command()
    {
        var (file, tool) = (new Argument<FileInfo>("FILE") { Description = "A mechanism" }, Workload.ToolOption());
        var mixture = new Option<string>("--mixture") { Description = "As for the tool", Required = true };
        var vary = new Option<string[]>("--vary")
        {
            Description = "Ranges in K and Pa, with those of temperature and pressure",
            Required = true,
        };
        var keep = new Option<DirectoryInfo>("--keep")
        {
            Description = "A folder for the C, so that a repeat needs no search",
            Required = true,
        };
        var command = new Command("ignition", "Races a reduced gas against the full one, at the corners of its ranges.")
        {
            file.AcceptExistingOnly(),
            tool,
            mixture,
            vary,
            keep,
        };
        command.SetAction(result =>
        {
            var (ranges, folder) = (result.GetRequiredValue(vary), result.GetRequiredValue(keep));
            folder.Create();
            ExportedC Export(string name, params string[] options)
            {
                var path = Path.Combine(folder.FullName, name + ".c");
                if (!File.Exists(path))
                {
                    var run = Run.Of(
                        result.GetRequiredValue(tool),
                        [
                            name,
                            result.GetRequiredValue(file).FullName,
                            "--mixture",
                            result.GetRequiredValue(mixture),
                            .. options,
                            "--output",
                            path,
                        ]
                    );
                    Console.WriteLine($"crn {name} took {run.Seconds:F1} s.\n{run.Messages}");
                }

                return new(path, 1);
            }

            new IgnitionBenchmark(
                Export("convert", "--temperature", "1000", "--pressure", "1e5"),
                Export(
                    "reduce",
                    ["--auto", "--targets", "ignition,T", .. ranges.SelectMany(range => new[] { "--vary", range })]
                )
            ).Measure(Corners(ranges));
        });
        return command;
    }

    private static IEnumerable<(string Name, double Value)[]> Corners(string[] ranges) =>
        ranges.Aggregate<string, IEnumerable<(string, double)[]>>(
            [
                [],
            ],
            (corners, range) =>
                from corner in corners
                let name = range.Split('=')[0]
                from end in range.Split('=')[1].Split("..")
                select corner
                    .Append(
                        (
                            name is "temperature" or "pressure" ? name : name + "_0",
                            double.Parse(end, CultureInfo.InvariantCulture)
                        )
                    )
                    .ToArray()
        );

    /// <summary>When T has risen, from rows at these times. It is NaN if the run fails, or T does not.</summary>
    private static double Delay(ExportedC model, double rtol, double[] times)
    {
        model.Times = [0, .. times];
        if (model.Solve(rtol, Absolute * rtol) is not { } rows)
        {
            return double.NaN;
        }

        double[] heat = [.. rows.Chunk(model.Species).Select(row => row[^1] - rows[model.Species - 1] - Rise)];
        return Array.FindIndex(heat, rise => rise >= 0) is > 0 and var k
            ? double.Lerp(model.Times[k - 1], model.Times[k], heat[k - 1] / (heat[k - 1] - heat[k]))
            : double.NaN;
    }

    private static double[] Around(double time, double factor) =>
        [.. Enumerable.Range(-500, 1001).Select(k => time * Math.Pow(factor, k / 500.0))];

    /// <summary>A model's own delay, and the loosest tolerance that gives it and is no lucky one.</summary>
    private static (double Delay, double Tolerance) Converged(ExportedC model)
    {
        var near = Around(Delay(model, 1e-6, Around(1e-4, 1e4)), 1.05);
        var delay = Delay(model, Tolerances[^1], near);
        bool[] holds = [.. Tolerances.Select(rtol => Math.Abs((Delay(model, rtol, near) / delay) - 1) <= DelayError)];
        return (
            delay,
            Tolerances.Where((_, k) => holds.Skip(k).Take(3).All(one => one)).DefaultIfEmpty(double.NaN).First()
        );
    }

    private void Measure(IEnumerable<(string Name, double Value)[]> corners)
    {
        Console.WriteLine(
            $"{reduced.Variables} equations in place of {full.Variables}. Each run lasts three delays.\n"
        );
        Console.WriteLine(
            "| At | Delay, s | Its error | Full, ms | Reduced, ms | Gain | Gain at rtol 1e-8 |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        var gains = new List<double[]>();
        foreach (var corner in corners)
        {
            foreach (var (name, value) in corner)
            {
                full.Set(name, value);
                reduced.Set(name, value);
            }

            var (truth, own) = (Converged(full), Converged(reduced));
            full.Times = reduced.Times = [.. Enumerable.Range(0, 21).Select(k => 3 * truth.Delay * k / 20)];
            double[] Times(double first, double second) =>
                full.Solve(first, Absolute * first) is null || reduced.Solve(second, Absolute * second) is null
                    ? [double.NaN, double.NaN]
                    : Timer.Least([
                        () => full.Solve(first, Absolute * first),
                        () => reduced.Solve(second, Absolute * second),
                    ]);
            var (cheapest, tight) = (Times(truth.Tolerance, own.Tolerance), Times(1e-8, 1e-8));
            gains.Add([cheapest[0] / cheapest[1], tight[0] / tight[1]]);
            Console.WriteLine(
                $"| {string.Join(", ", corner.Select(one => one.Value))} | {truth.Delay:G3} | {(own.Delay / truth.Delay) - 1:P1} "
                    + $"| {1e3 * cheapest[0]:F2} | {1e3 * cheapest[1]:F2} | {gains[^1][0]:F1} | {gains[^1][1]:F1} |"
            );
        }

        Console.WriteLine(
            $"| Median | | | | | {Run.Median(gains.Select(one => one[0])):F1} | {Run.Median(gains.Select(one => one[1])):F1} |"
        );
    }
}
