using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Numerics;

namespace CrnTimescales.Benchmarks;

/// <summary>Times <c>reduce --auto</c> on models of about a hundred species, for docs/performance.md.</summary>
internal static partial class SearchBenchmark
{
    private const int FewestSpecies = 70;
    private const int MostSpecies = 120;

    public static Command Command()
    {
        var (folder, every, tool) = (Tally.FolderArgument(), Tally.EveryOption(), Workload.ToolOption());
        var runs = new Option<FileInfo>("--runs") { Description = "As for 'models'", Required = true };
        var command = new Command("search", "Times reduce --auto on models of 70 to 120 species.")
        {
            folder,
            every,
            tool,
            runs.AcceptExistingOnly(),
        };
        command.SetAction(result =>
        {
            var scratch = Directory.CreateTempSubdirectory("crn-search-");
            try
            {
                var models = ModelsBenchmark
                    .Read(result.GetRequiredValue(runs))
                    .Values.Where(run => run.End.Count is >= FewestSpecies and <= MostSpecies)
                    .Select(run => (Path.Combine(result.GetRequiredValue(folder).FullName, run.Id + ".xml"), run.Until))
                    .Concat(Generated(scratch))
                    .Where((_, k) => k % Math.Max(1, result.GetValue(every)) == 0);
                Measure(result.GetRequiredValue(tool), models);
            }
            finally
            {
                scratch.Delete(recursive: true);
            }
        });
        return command;
    }

    private static IEnumerable<(string Path, double Until)> Generated(DirectoryInfo folder)
    {
        (string Name, string Text, double Until)[] networks =
        [
            ("row", RowBenchmark.Row(33), 6000),
            ("tangle", TangleBenchmark.Tangle(100, 3, 2), 10),
        ];
        foreach (var (name, text, until) in networks)
        {
            var path = Path.Combine(folder.FullName, name + ".crn");
            File.WriteAllText(path, text);
            yield return (path, until);
        }
    }

    private static void Measure(string tool, IEnumerable<(string Path, double Until)> models)
    {
        Console.WriteLine("| Model | Species | Plain | `--vary` | `--targets` | Both |\n|---|--:|--:|--:|--:|--:|");
        var all = new List<Run>();
        foreach (var (path, until) in models)
        {
            var network = ReactionNetwork.Load(path).Model;
            string[] plain = ["reduce", path, "--auto", "--until", until.ToString("R", CultureInfo.InvariantCulture)];
            string[] vary = [.. RangesBenchmark.RangesOf(network, seed: 0).SelectMany(one => new[] { "--vary", one })];
            string[] targets = ["--targets", $"\"{Target(new(network), until)}\""];
            var runs = new[] { [], vary, targets, [.. vary, .. targets] }
                .Select(options => Run.Of(tool, [.. plain, .. options, "--to", "c"], mayRefuse: true))
                .ToList();
            var cells = runs.Select(run =>
                $"{run.CpuSeconds:F0} s, {(run.IsRefusal ? "none" : Equations().Match(run.Messages).Groups[1].Value)}"
            );
            all.AddRange(runs);
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(path)} | {network.Species.Length} | {string.Join(" | ", cells)} |"
            );
        }

        Console.WriteLine(
            $"\nEach cell has the CPU time and the equations that are left. "
                + $"The longest search took {all.Max(run => run.Seconds):F0} s on the clock."
        );
    }

    /// <summary>A product from the later part of the file, which is usually far from the inputs.</summary>
    private static string Target(NumericModel model, double until)
    {
        var end = new Trajectory(model, until, new()).At(until);
        var rising = model
            .Names.Where((_, i) => end[i] > 2 * model.Initial[i])
            .DefaultIfEmpty(model.Names[^1])
            .ToList();
        return rising[2 * rising.Count / 3];
    }

    [GeneratedRegex(@"(\d+) differential equation")]
    private static partial Regex Equations();
}
