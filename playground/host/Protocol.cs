using System.Text.Json.Serialization;
using CrnTimescales.Foundation;

namespace CrnTimescales.Playground;

/// <summary>The shapes that ../src/engine/protocol.ts declares for the page.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Serialization,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(RunSummary))]
[JsonSerializable(typeof(ToolCatalogue))]
internal sealed partial class Protocol : JsonSerializerContext;

internal sealed class RunSummary
{
    public Failure? Failure { get; set; }

    public List<Diagnostic> Diagnostics { get; } = [];

    public List<Notice> Notices { get; } = [];

    public NetworkSummary? Network { get; set; }

    public double? Until { get; set; }
}

internal sealed record NetworkSummary(
    string? Title,
    IReadOnlyList<OutlinedSpecies> Species,
    IReadOnlyList<OutlinedStep> Steps,
    IReadOnlyList<OutlinedConstant> Constants,
    double? Eps,
    string? TimeUnit
);

internal sealed record Failure(string Kind, string Message, string? Remedy)
{
    public static Failure Of(Exception thrown) =>
        thrown switch
        {
            AggregateException { InnerException: { } inner } => Of(inner),
            InputException { Diagnostics: [_, ..] all } when all.FirstOrDefault(one => one.IsError) is { } first => new(
                "input",
                first.Message,
                first.Remedy
            ),
            InputException input => new("input", input.Message, input.Remedy),
            NoReductionException none => new("noReduction", none.Message, none.Remedy),
            CrnException limit => new("limit", limit.Message, limit.Remedy),
            StackOverflowException or InsufficientExecutionStackException => new(
                "limit",
                "the formulas nest too deeply for a browser",
                "use the installed tool, which has a deeper stack"
            ),
            OutOfMemoryException => new(
                "limit",
                "the browser's memory ran out",
                "ask for less, such as a lower order, or use the installed tool"
            ),
            _ => new(
                "fault",
                $"{thrown.GetType().Name}: {thrown.Message}",
                "this is a fault of crn; please report it, with the network"
            ),
        };
}
