using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Faults;

namespace CrnTimescales.Tests.Mechanisms;

/// <summary>The JSON of <c>crn rate-law</c>, evaluated by code that shares nothing with the library.</summary>
internal sealed partial class LawReport
{
    private readonly Dictionary<string, string> symbols;

    public LawReport(string network, params string[] options)
    {
        var run = Crn.Pipe(network, ["rate-law", "-", "--format", "json", .. options]);
        Assert.True(run.Code == 0, $"{run.Error}\n{network}");
        Json = JsonNode.Parse(run.Output)!;
        symbols = Json["species"]!
            .AsArray()
            .Concat(Json["parameters"]!.AsArray())
            .ToDictionary(entry => (string)entry!["name"]!, entry => (string)entry!["symbol"]!);
        Totals = Json["conservationLaws"]!
            .AsArray()
            .ToDictionary(law => (string)law!["symbol"]!, law => (string)law!["expression"]!);
    }

    public JsonNode Json { get; }

    public Dictionary<string, string> Totals { get; }

    public static IEnumerable<string> NamesIn(string formula) => Word().Matches(formula).Select(word => word.Value);

    /// <summary>A formula as a chemist types it, in the report's symbols.</summary>
    public string Translate(string typed) =>
        Name()
            .Replace(
                Juxtaposed().Replace(typed, "*["),
                name =>
                    symbols.GetValueOrDefault(name.Groups[1].Success ? name.Groups[1].Value : name.Value, name.Value)
            );

    public string Symbol(string name) => symbols[name];

    public Dictionary<string, string> Map(string field) =>
        Json[field]!.AsObject().ToDictionary(entry => entry.Key, entry => (string)entry.Value!);

    public List<string> List(string field) => [.. Json[field]?.AsArray().Select(entry => (string)entry!) ?? []];

    public Dictionary<string, double> RandomPoint(Random random, double spread = 1) =>
        symbols
            .Values.Concat(Totals.Keys)
            .ToDictionary(name => name, _ => Math.Exp(spread * ((2 * random.NextDouble()) - 1)));

    public double Evaluate(string formula, Dictionary<string, double> point)
    {
        var values = new Dictionary<string, double>(point);
        foreach (var (name, value) in Map("definitions"))
        {
            values[name] = NaiveEvaluator.Evaluate(value, values);
        }

        return NaiveEvaluator.Evaluate(formula, values);
    }

    [GeneratedRegex(@"[A-Za-z_]\w*")]
    private static partial Regex Word();

    [GeneratedRegex(@"\[(.+?)\]|[kK]-\d\w*|[A-Za-z_]\w*")]
    private static partial Regex Name();

    [GeneratedRegex(@"(?<=[\w\])])\[")]
    private static partial Regex Juxtaposed();
}
