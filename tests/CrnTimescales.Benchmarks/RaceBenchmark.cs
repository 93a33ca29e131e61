using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using CrnTimescales.Foundation;

namespace CrnTimescales.Benchmarks;

/// <summary>Races the C of reduced models against the C of the full ones under CVODE, for docs/performance.md.</summary>
internal static class RaceBenchmark
{
    private const int MostDimensions = 20;
    private const int Rows = 21;
    private const double Converged = 1e-10;
    private const double SecondsOfTiming = 0.2;

    private static readonly double[] SolverErrors = [1e-3, 1e-6];
    private static readonly double[] Tolerances = [.. Enumerable.Range(4, 33).Select(k => Math.Pow(10, -k / 4.0))];

    public static Command Command()
    {
        var (folder, every) = (Tally.FolderArgument(), Tally.EveryOption());
        var runs = new Option<FileInfo>("--runs")
        {
            Description = "The models' horizons and gaps, as JSON lines",
            Required = true,
        };
        var keep = new Option<DirectoryInfo>("--keep")
        {
            Description = "A folder in which to keep the C, or to find it",
        };
        var command = new Command(
            "race",
            "Races reduced C against full C under CVODE, which is under $SUNDIALS or /usr."
        )
        {
            folder,
            every,
            runs.AcceptExistingOnly(),
            keep,
        };
        command.SetAction(result =>
        {
            var known = File.ReadLines(result.GetRequiredValue(runs).FullName)
                .Select(line => JsonSerializer.Deserialize<ModelsBenchmark.KnownRun>(line, JsonSerializerOptions.Web)!)
                .Where(run => run.FastModes > 0 && run.Dimension <= MostDimensions)
                .Where((_, k) => k % result.GetValue(every) == 0);
            var scratch = result.GetValue(keep) ?? Directory.CreateTempSubdirectory("crn-race-");
            scratch.Create();
            Measure(known, result.GetRequiredValue(folder), scratch);
            if (result.GetValue(keep) is null)
            {
                scratch.Delete(recursive: true);
            }
        });
        return command;
    }

    private static void Measure(IEnumerable<ModelsBenchmark.KnownRun> runs, DirectoryInfo models, DirectoryInfo scratch)
    {
        Console.WriteLine(
            "| Model | Equations | Error | Full, µs | Solver error 1e-3 | Solver error 1e-6 | Total error |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        var (ratios, declined) = (new List<double[]>(), 0);
        foreach (var run in runs)
        {
            var (full, reduced) = (
                Path.Combine(scratch.FullName, run.Id + ".c"),
                Path.Combine(scratch.FullName, run.Id + "-reduced.c")
            );
            try
            {
                if (!File.Exists(reduced))
                {
                    var network = ReactionNetwork.Load(Path.Combine(models.FullName, run.Id + ".xml"));
                    File.WriteAllText(full, network.Convert(ModelFormat.C));
                    File.WriteAllText(
                        reduced,
                        network
                            .Reduce(
                                new()
                                {
                                    Auto = true,
                                    Until = run.Until,
                                    Format = ModelFormat.C,
                                }
                            )
                            .Text
                    );
                }
            }
            catch (CrnException)
            {
                declined++;
                continue;
            }

            ratios.Add(Race(run, new(full, run.Until), new(reduced, run.Until)));
        }

        var medians = Enumerable
            .Range(0, SolverErrors.Length + 1)
            .Select(k => Run.Median(ratios.Select(row => row[k])));
        Console.WriteLine(
            $"| Median of {ratios.Count} | | | | {Cells(medians)} |\n\n{declined} more were not reduced."
        );
    }

    private static string Cells(IEnumerable<double> ratios) =>
        string.Join(" | ", ratios.Select(ratio => $"{ratio:F2}"));

    /// <summary>
    /// The reduced model's time over the full one's. A reduced model that cannot reach an accuracy has lost. First each
    /// is held to its own exact solution. Then both are held to the full model's, within twice the reduction's error.
    /// </summary>
    private static double[] Race(ModelsBenchmark.KnownRun run, Rival full, Rival reduced)
    {
        var rough = full.Solve(1e-8, 1e-20) ?? throw new RunFailedException($"the full model {run.Id} does not run");
        var peaks = Enumerable
            .Range(0, full.Species)
            .Select(i => rough.Chunk(full.Species).Max(row => Math.Abs(row[i])))
            .ToArray();
        var floor = 1e-9 * peaks.Max();
        var smallest = peaks.Where(peak => peak > floor).Min();
        double Error(double[]? rows, double[]? exact) =>
            rows is null || exact is null
                ? double.PositiveInfinity
                : Enumerable
                    .Range(full.Species, rows.Length - full.Species)
                    .Select(k => Math.Abs(rows[k] - exact[k]) / (peaks[k % full.Species] + floor))
                    .Aggregate(Math.Max);

        // The loosest tolerance that meets the target and is no lucky one: the next two meet it too.
        Action? Cheapest(Rival model, double[]? exact, double target) =>
            Tolerances
                .Where(
                    (_, k) =>
                        Tolerances
                            .Skip(k)
                            .Take(3)
                            .All(rtol => Error(model.Solve(rtol, rtol * smallest), exact) <= target)
                )
                .Select(rtol => (Action)(() => model.Solve(rtol, rtol * smallest)))
                .FirstOrDefault();

        var (truth, own) = (
            full.Solve(Converged, Converged * smallest),
            reduced.Solve(Converged, Converged * smallest)
        );
        var total = Math.Max(2 * Error(own, truth), SolverErrors[^1]);
        var times = SolverErrors
            .Select(target => BestTimes(Cheapest(full, truth, target), Cheapest(reduced, own, target)))
            .Append(BestTimes(Cheapest(full, truth, total), own is null ? null : Cheapest(reduced, truth, total)))
            .ToList();
        double[] ratios = [.. times.Select(pair => double.IsFinite(pair[1]) ? pair[1] / pair[0] : pair[1])];
        Console.WriteLine(
            $"| {run.Id} | {reduced.Variables} of {full.Variables} | {Error(own, truth):P2} | {1e6 * times[0][0]:F0} | {Cells(ratios)} |"
        );
        return ratios;
    }

    // In turn, so that both meet the same machine.
    private static double[] BestTimes(params Action?[] rivals)
    {
        double[] best = [.. rivals.Select(_ => double.PositiveInfinity)];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < SecondsOfTiming;)
        {
            foreach (var (k, rival) in rivals.Index().Where(one => one.Item is not null))
            {
                var start = Stopwatch.GetTimestamp();
                rival!();
                best[k] = Math.Min(best[k], Stopwatch.GetElapsedTime(start).TotalSeconds);
            }
        }

        return best;
    }

    /// <summary>An exported file, compiled and loaded.</summary>
    private sealed class Rival
    {
        private readonly Simulate simulate;
        private readonly nint model;
        private readonly double[] times;

        public Rival(string source, double until)
        {
            var (home, library) = (
                Environment.GetEnvironmentVariable("SUNDIALS") ?? "/usr",
                Path.ChangeExtension(source, ".so")
            );
            string[] core = File.Exists($"{home}/include/sundials/sundials_core.h") ? ["-lsundials_core"] : [];
            Run.Of(
                "cc -O2 -shared -fPIC -fno-semantic-interposition",
                [
                    source,
                    "-o",
                    library,
                    $"-I{home}/include",
                    $"-L{home}/lib",
                    $"-Wl,-rpath,{home}/lib",
                    "-lsundials_cvode",
                    .. core,
                    "-lm",
                ]
            );
            var handle = NativeLibrary.Load(library);
            int Count(string list) =>
                Enumerable
                    .Range(0, int.MaxValue)
                    .First(k => Marshal.ReadIntPtr(NativeLibrary.GetExport(handle, list), k * nint.Size) == 0);
            simulate = Marshal.GetDelegateForFunctionPointer<Simulate>(NativeLibrary.GetExport(handle, "simulate"));
            model = Marshal.GetDelegateForFunctionPointer<New>(NativeLibrary.GetExport(handle, "model_new"))();
            (Variables, Species) = (Count("VARIABLES"), Count("SPECIES"));
            times = [.. Enumerable.Range(0, Rows).Select(k => until * k / (Rows - 1))];
        }

        private delegate nint New();

        private delegate int Simulate(
            nint model,
            int count,
            double[] times,
            nint start,
            double rtol,
            double atol,
            [Out] double[] rows
        );

        public int Variables { get; }

        public int Species { get; }

        /// <summary>Every species at every time, row after row, or null if the run fails.</summary>
        public double[]? Solve(double rtol, double atol)
        {
            var rows = new double[Rows * Species];
            return simulate(model, Rows, times, 0, rtol, atol, rows) == 0 ? rows : null;
        }
    }
}
