using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;

namespace CrnTimescales.Benchmarks;

/// <summary>Times the whole process of <c>crn simulate</c> on gas-phase mechanisms, beside Cantera's loading and run.</summary>
internal static class GasBenchmark
{
    private const string Relative = "1e-9";
    private const string Rows = "20";
    private const double GasConstant = 8.314462618;

    // As a share of the whole gas.
    private const double Absolute = 1e-15;

    public static Command Command()
    {
        var folder = new Argument<string>("folder") { Description = "Chemkin and YAML mechanisms." };
        var runs = new Option<string>("--runs")
        {
            Description =
                "A JSON object a line, with file, temperature, pressure, mixture and until, and perhaps thermo and isothermal.",
            Required = true,
        };
        var python = new Option<string>("--python")
        {
            Description = "A Python with Cantera.",
            DefaultValueFactory = _ => "python3",
        };
        var least = new Option<long>("--least-bytes")
        {
            Description = "Shorter files are left out.",
            DefaultValueFactory = _ => 40_000,
        };
        var repeats = new Option<int>("--repeats")
        {
            Description = "How often to run each. The best counts.",
            DefaultValueFactory = _ => 3,
        };
        var tool = Workload.ToolOption();
        var command = new Command("gas", "Times runs of gas-phase mechanisms, beside Cantera.")
        {
            folder,
            runs,
            tool,
            python,
            least,
            repeats,
        };
        command.SetAction(result =>
        {
            var place = result.GetRequiredValue(folder);
            var chosen = File.ReadLines(result.GetRequiredValue(runs))
                .Select(line => JsonNode.Parse(line)!)
                .Where(run => run["until"] is not null && Length(place, run) >= result.GetValue(least))
                .DistinctBy(run => run["file"]!.ToString())
                .OrderBy(run => Length(place, run));
            Console.WriteLine(
                "| Mechanism | Species | Reactions | crn (s) | Memory (MB) | Dense (s) | Sparse (s) | Ratio | Difference |"
            );
            Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
            foreach (var run in chosen)
            {
                Compare(
                    place,
                    run,
                    result.GetRequiredValue(tool),
                    result.GetRequiredValue(python),
                    Math.Max(1, result.GetValue(repeats))
                );
            }
        });
        return command;
    }

    private static long Length(string folder, JsonNode run) =>
        new FileInfo(Path.Combine(folder, run["file"]!.ToString())).Length;

    private static void Compare(string folder, JsonNode run, string tool, string python, int repeats)
    {
        var total = (double)run["pressure"]! / (GasConstant * (double)run["temperature"]!);
        var mixture = run["mixture"]!.AsObject();
        string[] arguments =
        [
            "simulate",
            Path.Combine(folder, run["file"]!.ToString()),
            .. run["thermo"] is { } thermo
                ? ["--thermo", Path.Combine(folder, thermo.ToString())]
                : Array.Empty<string>(),
            .. (bool?)run["isothermal"] == true ? ["--isothermal"] : Array.Empty<string>(),
            .. $"--temperature {run["temperature"]} --pressure {run["pressure"]} --until {run["until"]}".Split(' '),
            .. $"--steps {Rows} --rtol {Relative} --atol {Absolute * total:G3}".Split(' '),
            "--mixture",
            string.Join(',', mixture.Select(one => $"{one.Key}:{one.Value}")),
            "--columns",
            string.Join(',', mixture.Select(one => one.Key)),
        ];
        var ours = Enumerable.Range(0, repeats).Select(_ => Run.Of(tool, arguments)).MinBy(one => one.Seconds)!;
        var script = Path.Combine(AppContext.BaseDirectory, "cantera_reactor.py");
        var theirs = JsonNode.Parse(
            Run.Of(python, script, folder, run.ToJsonString(), Relative, $"{Absolute}", Rows, $"{repeats}").Head
        )!;
        var (dense, sparse) = ((double?)theirs["dense"], (double?)theirs["sparse"]);
        var last = ours.Head.TrimEnd().Split('\n')[^1].Split(',')[1..];
        var difference = theirs["end"]
            ?.AsArray()
            .Zip(last, (a, b) => Math.Abs((double)a! - double.Parse(b, CultureInfo.InvariantCulture)) / total)
            .Max();
        Console.WriteLine(
            $"| {run["file"]} | {theirs["species"]} | {theirs["reactions"]} | {ours.Seconds:F3} | {ours.PeakBytes >> 20} "
                + $"| {dense:F3} | {sparse:F3} | {ours.Seconds / new[] { dense, sparse }.Min():F2} | {difference:0e0} |"
        );
    }
}
