using System.CommandLine;
using System.Globalization;

namespace CrnTimescales.Benchmarks;

/// <summary>A network and the order to expand it to, which a line <c>#order N</c> in its file gives.</summary>
internal sealed record Workload(string Path, int Order)
{
    private const string Marker = "#order ";

    public static string Folder => System.IO.Path.Combine(AppContext.BaseDirectory, "Workloads");

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public static Option<string> ToolOption() =>
        new("--crn") { Description = "The installed tool.", DefaultValueFactory = _ => "crn" };

    public static Option<int> RunsOption(int runs)
    {
        var option = new Option<int>("--runs")
        {
            Description = "How often to run each command. The median counts.",
            DefaultValueFactory = _ => runs,
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out var count) && count < 1)
            {
                result.AddError("--runs must be at least 1.");
            }
        });
        return option;
    }

    public static Workload Read(string path)
    {
        var line = File.ReadLines(path).FirstOrDefault(line => line.StartsWith(Marker, StringComparison.Ordinal));
        return int.TryParse(line?[Marker.Length..], CultureInfo.InvariantCulture, out var order)
            ? new Workload(path, order)
            : throw new RunFailedException($"{path} has no line `{Marker}N`");
    }

    /// <summary>
    /// The job that the baseline does, the first level's manifold and flow, with start-up, checking and printing on
    /// top.
    /// </summary>
    public Run Expand(string tool) =>
        Run.Of(tool, "analyse", Path, "--order", $"{Order}", "--levels", "1", "--fibre-order", "0", "--format", "json");
}
