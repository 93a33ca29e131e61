using System.CommandLine;
using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;

namespace CrnTimescales.Benchmarks;

/// <summary>
/// Reduces published models for ranges of two initial values and two constants, and runs what is written at points
/// that the search has not seen, for docs/ranges.md.
/// </summary>
internal sealed class RangesBenchmark(int seed)
{
    private const int MostDimensions = 20;
    private const int Points = 8;
    private const double Factor = 3;

    // Between the points that the search has measured, the error may be a little larger.
    private const double Allowed = 0.075;

    private readonly List<double> removed = [];

    public static Command Command()
    {
        var (folder, every) = (Tally.FolderArgument(), Tally.EveryOption());
        var runs = new Option<FileInfo>("--runs") { Description = "As for 'models'", Required = true };
        var seed = new Option<int>("--seed") { Description = "It chooses what is varied, and the points" };
        var only = new Option<string>("--only") { Description = "The endings of some models' names, with commas" };
        var command = new Command("ranges", "Reduces SBML models for ranges of values, and tries them at fresh points.")
        {
            folder,
            every,
            seed,
            only,
            runs.AcceptExistingOnly(),
        };
        command.SetAction(result =>
        {
            var (benchmark, tally) = (new RangesBenchmark(result.GetValue(seed)), new Tally());
            var endings = (result.GetValue(only) ?? "").Split(',');
            var models = ModelsBenchmark
                .Read(result.GetRequiredValue(runs))
                .Values.Where(run => run is { FastModes: > 0, Dimension: <= MostDimensions })
                .Where(run => endings.Any(ending => run.Id.EndsWith(ending, StringComparison.Ordinal)))
                .Where((_, k) => k % Math.Max(1, result.GetValue(every)) == 0);
            foreach (var run in models)
            {
                var file = new FileInfo(Path.Combine(result.GetRequiredValue(folder).FullName, run.Id + ".xml"));
                var before = Environment.CpuUsage.TotalTime;
                tally.Count("Over ranges", file, () => benchmark.Holds(ReactionNetwork.Load(file.FullName), run));
                Console.Error.WriteLine($"  {(Environment.CpuUsage.TotalTime - before).TotalSeconds:F1} s of CPU");
            }

            tally.Print();
            Console.WriteLine(
                $"\nA median of {Run.Median([.. benchmark.removed.DefaultIfEmpty()]):P0} of the dimensions go."
            );
        });
        return command;
    }

    /// <summary>The ranges of a model, as <c>--vary</c> takes them.</summary>
    public static IEnumerable<string> RangesOf(Network network, int seed) => Varied(network, new(seed)).Select(Around);

    public static int SeedOf(ModelsBenchmark.KnownRun run) => int.Parse(run.Id[^5..], CultureInfo.InvariantCulture);

    private static string Around((string Name, double Value) one) =>
        $"\"{one.Name}\"={Text(one.Value / Factor)}..{Text(one.Value * Factor)}";

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static SimulationResult Simulate(
        ReactionNetwork network,
        IEnumerable<string> values,
        ModelsBenchmark.KnownRun run
    ) =>
        ModelsBenchmark.Simulate(
            network.Change(new() { Set = [.. values] }),
            new()
            {
                Until = run.Until,
                Steps = 20,
                Columns = [.. run.End.Keys],
            }
        );

    private bool Holds(ReactionNetwork network, ModelsBenchmark.KnownRun run)
    {
        var random = new Random(seed + SeedOf(run));
        var varied = Varied(network.Model, random);
        var reduced = network.Reduce(
            new()
            {
                Auto = true,
                Until = run.Until,
                Vary = [.. varied.Select(Around)],
                Implicit = true,
            }
        );
        if (reduced.Variables.Count >= run.Dimension)
        {
            throw new NoReductionException($"{reduced.Variables.Count} equations for {run.Dimension} dimensions");
        }

        Console.Error.WriteLine(
            $"{run.Id}: {reduced.Variables.Count} of {run.Dimension}, order {reduced.Order}, {reduced.Error:P1}, --fast {reduced.Fast}"
        );
        var (written, starts) = (ReactionNetwork.Parse(reduced.Text), InitialNames.Of(network.Model));
        for (var k = 0; k < Points; k++)
        {
            var point = varied.ConvertAll(one =>
                (one.Name, Value: Text(one.Value * Math.Pow(Factor, (2 * random.NextDouble()) - 1)))
            );
            var full = Simulate(network, point.Select(one => $"\"{one.Name}\"={one.Value}"), run);
            var own = point.Select(one => $"\"{starts.GetValueOrDefault(one.Name, one.Name)}\"={one.Value}");
            if (!ModelsBenchmark.Agrees(Simulate(written, own, run), full, Allowed))
            {
                return false;
            }
        }

        removed.Add(1 - ((double)reduced.Variables.Count / run.Dimension));
        return true;
    }

    private static List<(string Name, double Value)> Varied(Network network, Random random)
    {
        var (model, sides) = (new NumericModel(network), network.RightHandSides());
        var used = sides
            .SelectMany(side => side.Symbols())
            .Except(network.Species.SelectMany(one => one.Volume?.Symbols() ?? []));
        IEnumerable<string>[] kinds =
        [
            model.Names.Where((_, i) => !sides[i].IsZero),
            network.Parameters.Select(one => one.Name).Intersect(used),
        ];
        return
        [
            .. kinds.SelectMany(names =>
                names
                    .Select(name => (Name: name, Value: model.ValueOf(Expr.Symbol(name))))
                    .Where(one => one.Value > 0)
                    .OrderBy(_ => random.Next())
                    .Take(2)
            ),
        ];
    }
}
