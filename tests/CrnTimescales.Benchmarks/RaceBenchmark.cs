using System.CommandLine;
using System.Globalization;

namespace CrnTimescales.Benchmarks;

/// <summary>Races the C of reduced models against the C of the full ones under CVODE, for docs/performance.md.</summary>
/// <param name="tool">It writes both.</param>
/// <param name="models">The folder of their SBML.</param>
/// <param name="kept">The folder of the C. What is there already is not written again.</param>
/// <param name="varies">Whether they are reduced for the ranges of <see cref="RangesBenchmark"/>.</param>
internal sealed class RaceBenchmark(string tool, DirectoryInfo models, DirectoryInfo kept, bool varies)
{
    private const int MostDimensions = 20;

    private static readonly CpuTimer Timer = new(Batch: 0.002, Spent: 0.03);
    private static readonly double[] Converged = [1e-11, 1e-10, 1e-9];
    private static readonly double[] SolverErrors = [1e-3, 1e-6];
    private static readonly double[] Tolerances = [.. Enumerable.Range(4, 37).Select(k => Math.Pow(10, -k / 4.0))];

    public static Command Command()
    {
        var (folder, every, tool) = (Tally.FolderArgument(), Tally.EveryOption(), Workload.ToolOption());
        var runs = new Option<FileInfo>("--runs") { Description = "As for 'models'", Required = true };
        var vary = new Option<bool>("--vary") { Description = "Reduce for the ranges that 'ranges' takes" };
        var keep = new Option<DirectoryInfo>("--keep")
        {
            Description = "A folder in which to keep the C and the refusals, so that a repeat needs no search",
        };
        var command = new Command(
            "race",
            "Races reduced C against full C under CVODE, which is under $SUNDIALS or /usr."
        )
        {
            folder,
            every,
            tool,
            runs.AcceptExistingOnly(),
            vary,
            keep,
        };
        command.SetAction(result =>
        {
            var known = ModelsBenchmark
                .Read(result.GetRequiredValue(runs))
                .Values.Where(run => run is { FastModes: > 0, Dimension: <= MostDimensions })
                .Where((_, k) => k % Math.Max(1, result.GetValue(every)) == 0);
            var kept = result.GetValue(keep) ?? Directory.CreateTempSubdirectory("crn-race-");
            kept.Create();
            new RaceBenchmark(
                result.GetRequiredValue(tool),
                result.GetRequiredValue(folder),
                kept,
                result.GetValue(vary)
            ).Measure(known);
            if (result.GetValue(keep) is null)
            {
                kept.Delete(recursive: true);
            }
        });
        return command;
    }

    private static string Cells(IEnumerable<double> ratios) =>
        string.Join(" | ", ratios.Select(ratio => double.IsNaN(ratio) ? "" : $"{ratio:F2}"));

    /// <summary>
    /// The reduced model's time over the full one's. First each is held to its own exact solution. Then both are held to
    /// the full model's, within twice the reduction's error. Where the full model cannot reach an accuracy there is no
    /// race, and where only the reduced one cannot, it has lost.
    /// </summary>
    private static double[] Race(string id, ExportedC full, ExportedC reduced)
    {
        if (full.Solve(1e-8, 1e-20) is not { } rough)
        {
            Console.WriteLine($"| {id} | The full model's run fails | | | | | |");
            return [.. SolverErrors.Select(_ => double.NaN), double.NaN];
        }

        var peaks = Enumerable
            .Range(0, full.Species)
            .Select(i => rough.Chunk(full.Species).Max(row => Math.Abs(row[i])))
            .ToArray();
        var floor = 1e-9 * peaks.Max();
        var smallest = peaks.Where(peak => peak > floor).Min();
        double[]? Solve(ExportedC model, double rtol) => model.Solve(rtol, rtol * smallest);
        double Error(double[]? rows, double[]? exact) =>
            rows is null || exact is null
                ? double.PositiveInfinity
                : Enumerable
                    .Range(full.Species, rows.Length - full.Species)
                    .Select(k => Math.Abs(rows[k] - exact[k]) / (peaks[k % full.Species] + floor))
                    .Aggregate(Math.Max);

        // The loosest tolerance that meets the target and is no lucky one: the next two meet it too.
        Action? Cheapest(ExportedC model, double[]? exact, double target) =>
            Tolerances
                .Where((_, k) => Tolerances.Skip(k).Take(3).All(rtol => Error(Solve(model, rtol), exact) <= target))
                .Select(rtol => (Action)(() => Solve(model, rtol)))
                .FirstOrDefault();

        double[]? Exact(ExportedC model) =>
            Converged.Select(rtol => Solve(model, rtol)).FirstOrDefault(rows => rows is not null);
        var (truth, own) = (Exact(full), Exact(reduced));
        double[] Times(double[]? exact, double target) =>
            truth is null || Cheapest(full, truth, target) is not { } first ? [double.NaN, double.NaN]
            : own is null || Cheapest(reduced, exact, target) is not { } second
                ? [Timer.Least([first])[0], double.PositiveInfinity]
            : Timer.Least([first, second]);

        var times = SolverErrors
            .Select(target => Times(own, target))
            .Append(Times(truth, Math.Max(2 * Error(own, truth), SolverErrors[^1])))
            .ToList();
        double[] ratios = [.. times.Select(pair => pair[1] / pair[0])];
        Console.WriteLine(
            $"| {id} | {reduced.Variables} of {full.Variables} | {Error(own, truth):P2} | {1e6 * times[0][0]:F0} | {Cells(ratios)} |"
        );
        return ratios;
    }

    private void Measure(IEnumerable<ModelsBenchmark.KnownRun> runs)
    {
        Console.WriteLine(
            "| Model | Equations | Error | Full, µs | Solver error 1e-3 | Solver error 1e-6 | Total error |"
        );
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|");
        var (ratios, declined) = (new List<double[]>(), 0);
        foreach (var run in runs)
        {
            if (Exports(run) is var (full, reduced))
            {
                ratios.Add(Race(run.Id, new(full, run.Until), new(reduced, run.Until)));
            }
            else
            {
                declined++;
            }
        }

        var columns = Enumerable
            .Range(0, SolverErrors.Length + 1)
            .Select(k => ratios.Select(row => row[k]).Where(ratio => !double.IsNaN(ratio)).ToList())
            .ToList();
        Console.WriteLine(
            $"| Median | | | | {Cells(columns.Select(one => Run.Median(one.DefaultIfEmpty(double.NaN))))} |"
        );
        var slower = columns.Select(one => $"{one.Count(ratio => ratio > 1)} of {one.Count}");
        Console.WriteLine($"| Slower | | | | {string.Join(" | ", slower)} |\n\n{declined} more were not reduced.");
    }

    /// <summary>The two files, or null if the model is not reduced.</summary>
    private (string Full, string Reduced)? Exports(ModelsBenchmark.KnownRun run)
    {
        var (model, stem) = (Path.Combine(models.FullName, run.Id + ".xml"), Path.Combine(kept.FullName, run.Id));
        var name = stem + (varies ? "-ranges" : "-reduced");
        var (full, reduced, refusal) = (stem + ".c", name + ".c", name + ".txt");
        if (!File.Exists(reduced) && !File.Exists(refusal))
        {
            var ranges = varies
                ? RangesBenchmark.RangesOf(ReactionNetwork.Load(model).Model, RangesBenchmark.SeedOf(run))
                : [];
            string[] options =
            [
                "--until",
                run.Until.ToString("R", CultureInfo.InvariantCulture),
                .. ranges.SelectMany(range => new[] { "--vary", range }),
            ];
            var search = Run.Of(tool, ["reduce", model, "--auto", .. options, "--output", reduced], mayRefuse: true);
            if (search.IsRefusal)
            {
                File.WriteAllText(refusal, search.Messages);
            }
        }

        if (File.Exists(reduced) && !File.Exists(full))
        {
            Run.Of(tool, "convert", model, "--output", full);
        }

        return File.Exists(reduced) ? (full, reduced) : null;
    }
}
