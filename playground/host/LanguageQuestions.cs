using System.Text.Json;
using System.Text.Json.Serialization;
using CrnTimescales.Editing;

namespace CrnTimescales.Playground;

/// <summary>The language service, for ../src/engine/language.ts. The last text is kept, and read only once.</summary>
internal static class LanguageQuestions
{
    private static (string Text, SourceDocument Document)? last;

    public static string Answer(string question, string text, int offset, string name)
    {
        var document = (last = last?.Text == text ? last : (text, SourceDocument.Parse(text))).Value.Document;
        object? answer = question switch
        {
            "read" => new Reading(document.Problems, document.Colours),
            "complete" => document.Complete(offset).ToList(),
            "describe" => document.Describe(offset),
            "findName" => document.FindName(offset),
            "findDefinition" => document.FindDefinition(offset),
            "findReferences" => document.FindReferences(offset).ToList(),
            "rename" => document.Rename(offset, name),
            "format" => document.Format().ToList(),
            _ => throw new ArgumentOutOfRangeException(nameof(question)),
        };
        return answer is null ? "null" : JsonSerializer.Serialize(answer, answer.GetType(), LanguageAnswers.Default);
    }
}

internal sealed record Reading(IReadOnlyList<SourceProblem> Problems, IReadOnlyList<ColouredRange> Colours);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true
)]
[JsonSerializable(typeof(Reading))]
[JsonSerializable(typeof(Hover))]
[JsonSerializable(typeof(RenameResult))]
[JsonSerializable(typeof(List<Completion>))]
[JsonSerializable(typeof(List<TextRange>))]
[JsonSerializable(typeof(List<TextChange>))]
internal sealed partial class LanguageAnswers : JsonSerializerContext;
