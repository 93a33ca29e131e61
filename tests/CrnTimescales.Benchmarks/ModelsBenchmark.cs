using System.CommandLine;
using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Splitting;

namespace CrnTimescales.Benchmarks;

/// <summary>Reads, runs, splits and reduces a folder of SBML models, for docs/published-models.md.</summary>
internal sealed class ModelsBenchmark
{
    private const int Rows = 20;
    private const int MostDimensionsToWrite = 10;

    // The tolerance of a split, and a hundredth of it for the solver.
    private const double Tolerance = 1.01 * SearchOptions.DefaultTolerance;

    private readonly Tally tally = new();
    private readonly List<double> removed = [];
    private readonly List<double> fewerEquations = [];
    private readonly List<double> seconds = [];
    private int partial;

    public static Command Command()
    {
        var (folder, every) = (Tally.FolderArgument(), Tally.EveryOption());
        var runs = new Option<FileInfo>("--runs") { Description = "Another simulator's runs, as JSON lines" };
        var until = new Option<double?>("--until") { Description = "Only read each model, and run it to this time" };
        var command = new Command("models", "Reads, runs, splits and reduces a folder of SBML models.")
        {
            folder,
            every,
            until,
            runs.AcceptExistingOnly(),
        };
        command.SetAction(result =>
            new ModelsBenchmark().Measure(
                Tally.Models(result.GetRequiredValue(folder), "*.xml", result.GetValue(every)),
                result.GetValue(runs) is { } file ? Read(file) : null,
                result.GetValue(until)
            )
        );
        return command;
    }

    public static Dictionary<string, KnownRun> Read(FileInfo file) =>
        File.ReadLines(file.FullName)
            .Select(line => JsonSerializer.Deserialize<KnownRun>(line, JsonSerializerOptions.Web)!)
            .ToDictionary(run => run.Id);

    public static SimulationResult Simulate(ReactionNetwork network, SimulateOptions options) =>
        network.Simulate(options) is var result && result.Failure is { } failure ? throw failure : result;

    /// <summary>Whether each column, after time 0, is within a share of its peak of what is expected.</summary>
    public static bool Agrees(SimulationResult found, SimulationResult expected, double share)
    {
        var peaks = expected.Columns.ToDictionary(name => name, name => expected[name].Max(Math.Abs));
        var floor = 1e-12 * peaks.Values.Max();
        return peaks.All(peak =>
            found[peak.Key]
                .Zip(expected[peak.Key], (a, b) => a.Equals(b) || Math.Abs(a - b) <= (share * peak.Value) + floor)
                .Skip(1)
                .All(holds => holds)
        );
    }

    private void Measure(IEnumerable<FileInfo> files, Dictionary<string, KnownRun>? known, double? until)
    {
        foreach (var file in files)
        {
            ReactionNetwork? network = null;
            var run = known?.GetValueOrDefault(Path.GetFileNameWithoutExtension(file.Name));
            if (
                tally.Count("Reading", file, () => (network = ReactionNetwork.Load(file.FullName)) is not null)
                && (known is null || run is not null)
            )
            {
                if (until is { } end)
                {
                    tally.Count(
                        "Running",
                        file,
                        () => Simulate(network!, new() { Until = end, Steps = Rows }) is not null
                    );
                }
                else
                {
                    Measure(file, network!, run);
                }
            }
        }

        tally.Print();
        if (removed.Count > 0)
        {
            Console.WriteLine($"\nA split removes a median of {Run.Median(removed):P0} of the dimensions.");
            Console.WriteLine($"{partial} of the splits hold for only part of the run.");
            Console.WriteLine(
                $"The search takes a median of {Run.Median(seconds):F1} s, and at most {seconds.Max():F1} s."
            );
        }

        if (fewerEquations.Count > 0)
        {
            Console.WriteLine($"The SBML has a median of {Run.Median(fewerEquations):P0} fewer equations.");
        }
    }

    private void Measure(FileInfo file, ReactionNetwork network, KnownRun? known)
    {
        SimulationResult? full = null;
        bool Runs()
        {
            var until = known?.Until ?? Horizon.Of(new(network.Model)) ?? 1;
            string[] columns = [.. known?.End.Keys ?? Enumerable.Empty<string>()];
            full = Simulate(
                network,
                new()
                {
                    Until = until,
                    Steps = Rows,
                    RelativeTolerance = 1e-9,
                    Columns = columns,
                }
            );
            var floor = 1e-12 * known?.End.Values.Max(end => end[1]);
            return known?.End.All(end => Math.Abs(full[end.Key][^1] - end.Value[0]) <= (1e-3 * end.Value[1]) + floor)
                ?? true;
        }

        if (!tally.Count("Running", file, Runs) || known?.FastModes == 0)
        {
            return;
        }

        var (end, start) = (full!.Times[^1], Environment.CpuUsage.TotalTime);
        var search = SplitFinder.Find(new(network.Model), new(end));
        if (known is null && !(search.Value?.Fast?.Modes > 0))
        {
            return;
        }

        seconds.Add((Environment.CpuUsage.TotalTime - start).TotalSeconds);
        var dimension = Math.Min(search.Value?.Dimension ?? int.MaxValue, known?.Dimension ?? int.MaxValue);
        bool Splits() =>
            search.OrThrow().Splits is [var first, ..] && first.Dimension < dimension
                ? Agrees(
                    Simulate(
                        network,
                        new()
                        {
                            Until = end,
                            Steps = Rows,
                            Columns = full.Columns,
                            Reduced = new() { Auto = true },
                        }
                    ),
                    full,
                    Tolerance
                )
                : throw new NoReductionException("no split");
        if (tally.Count("Finding a split", file, Splits))
        {
            var best = search.Value!.Splits[0];
            removed.Add(1 - ((double)best.Dimension / dimension));
            partial += best.Candidate is { HandOvers: null, LateChangeOver: null } ? 0 : 1;
        }

        if ((known?.Dimension ?? dimension) <= MostDimensionsToWrite)
        {
            Write(file, network, full);
        }
    }

    /// <summary>Code is tried where SBML is refused, since it can hold a manifold without a closed form.</summary>
    private void Write(FileInfo file, ReactionNetwork network, SimulationResult full)
    {
        var end = full.Times[^1];
        ReductionResult Reduce(ModelFormat format) =>
            network.Reduce(
                new()
                {
                    Auto = true,
                    Until = end,
                    Format = format,
                }
            );
        bool Sbml()
        {
            var written = Reduce(ModelFormat.Sbml);
            using var text = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(written.Text));
            var reduced = ReactionNetwork.Read(text, "reduced.xml");
            fewerEquations.Add(1 - ((double)written.Variables.Count / network.Species.Count));
            return Agrees(
                Simulate(
                    reduced,
                    new()
                    {
                        Until = end,
                        Steps = Rows,
                        Columns = full.Columns,
                    }
                ),
                full,
                Tolerance
            );
        }

        var isWritten = tally.Count("Writing SBML", file, Sbml);
        tally.Count("Writing code", file, () => isWritten || Reduce(ModelFormat.Python).Error <= Tolerance);
    }

    /// <param name="Id">The file's name, without its ending.</param>
    /// <param name="Until">The end of the run.</param>
    /// <param name="Dimension">The directions that move.</param>
    /// <param name="FastModes">How many modes decay ten times faster than the rest.</param>
    /// <param name="End">Each species' last value and its peak.</param>
    internal sealed record KnownRun(
        string Id,
        double Until,
        int Dimension,
        int FastModes,
        Dictionary<string, double[]> End
    );
}
