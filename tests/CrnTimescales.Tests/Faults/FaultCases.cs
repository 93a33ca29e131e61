using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CrnTimescales.Export;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Export.Code;
using CrnTimescales.Tests.Reports;
using Xunit.Sdk;

namespace CrnTimescales.Tests.Faults;

/// <summary>
/// Small inputs that are easy to get wrong. Each opens with a model-written comment that gives the right result and its
/// reason, and has <c>#expect</c> lines that are carried out in order. <c>#expect or</c> starts another way to be
/// right.
/// </summary>
public partial class FaultCases
{
    private static readonly string Folder = Repository.PathOf("tests/CrnTimescales.Tests/Faults/Cases");

    public static TheoryData<string> OfTheTool => Cases(needPython: false);

    public static TheoryData<string> OfExportedPython => Cases(needPython: true);

    [Theory]
    [MemberData(nameof(OfTheTool))]
    public void TheToolIsRight(string name) => Check(name);

    [PythonTheory]
    [MemberData(nameof(OfExportedPython))]
    public void ExportedPythonIsRight(string name) => Check(name);

    private static TheoryData<string> Cases(bool needPython) =>
        [
            .. Directory
                .GetFiles(Folder)
                .Where(path =>
                    File.ReadAllText(path).Contains("#expect python", StringComparison.Ordinal) == needPython
                )
                .Select(path => Path.GetFileName(path))
                .Order(StringComparer.Ordinal),
        ];

    private static void Check(string name)
    {
        var text = File.ReadAllText(Path.Combine(Folder, name));
        var comment = OpeningComment().Match(text).Value;
        var input = text.Replace(comment, "", StringComparison.Ordinal);
        var failures = comment
            .Split("#expect or\n")
            .Select(way => Record.Exception(() => CarryOut(way, input))?.Message);
        var reasons = failures.TakeWhile(reason => reason is not null).ToList();

        Assert.True(reasons.Count < comment.Split("#expect or\n").Length, string.Join("\nor\n", reasons));
    }

    private static void CarryOut(string way, string input)
    {
        var lines = Expectation()
            .Matches(way)
            .Select(line => (Word: line.Groups[1].Value, Text: line.Groups[2].Value))
            .ToList();
        var last = new ToolResult(0, "", "");
        Assert.NotEmpty(lines);
        foreach (var (i, (word, text)) in lines.Index())
        {
            // An XML comment cannot hold two dashes, so there an option has one.
            var parts = SingleDash().Replace(text, " --").Split(' ');
            switch (word)
            {
                case "run" or "then":
                    last = Crn.Pipe(word == "run" ? input : last.Output, [parts[0], "-", .. parts[1..]]);
                    Assert.True(
                        last.Code == 0 || lines.ElementAtOrDefault(i + 1).Word == "exit",
                        $"{text}: {last.Error}"
                    );
                    break;
                case "python":
                    last = new(0, RunPython(last.Output, parts), "");
                    break;
                case "exit":
                    Assert.Contains(last.Code.ToString(CultureInfo.InvariantCulture), parts);
                    break;
                case "out" or "err":
                    Assert.Matches("(?i)" + text, Spaces().Replace(word == "out" ? last.Output : last.Error, " "));
                    break;
                case "out-not" or "err-not":
                    Assert.DoesNotMatch(
                        "(?i)" + text,
                        Spaces().Replace(word == "out-not" ? last.Output : last.Error, " ")
                    );
                    break;
                case "value":
                    Assert.Equal(Number(parts[2]), Cell(last.Output, Number(parts[0]), parts[1]), Number(parts[3]));
                    break;
                case "field":
                    Assert.Contains(Field(last.Output, parts[0]).ToJsonString(), parts[1..]);
                    break;
                case "formula":
                    CheckFormula(last.Output, [.. text.Split("; ").Select(part => part.Split(" = "))]);
                    break;
                default:
                    throw new XunitException($"There is no expectation '{word}'.");
            }
        }
    }

    private static string RunPython(string program, string[] arguments)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("model.py"), program);
        return Tools.Run(Programs.NameOf(ExportFormat.Python), folder.Path, ["model.py", .. arguments]);
    }

    // The first pair is the field and its right value. Each later one puts a species on the manifold.
    private static void CheckFormula(string json, string[][] pairs)
    {
        var (report, random) = (JsonNode.Parse(json)!, new Random(1));
        var values = report["species"]!
            .AsArray()
            .Concat(report["parameters"]!.AsArray())
            .Select(entry => (string)entry!["symbol"]!)
            .Append("eps")
            .ToDictionary(symbol => symbol, _ => 0.5 + random.NextDouble());
        var totals = report["conservationLaws"]!
            .AsArray()
            .Select(law => ((string)law!["symbol"]!, (string)law["expression"]!));
        var definitions = (report["definitions"]?.AsObject() ?? []).Select(entry => (entry.Key, (string)entry.Value!));
        foreach (
            var (name, formula) in pairs[1..].Select(pair => (pair[0], pair[1])).Concat(totals).Concat(definitions)
        )
        {
            values[name] = NaiveEvaluator.Evaluate(formula, values);
        }

        var found = NaiveEvaluator.Evaluate((string)Field(json, pairs[0][0])!, values);
        Assert.Equal(NaiveEvaluator.Evaluate(pairs[0][1], values), found, 1e-12);
    }

    private static JsonNode Field(string json, string path) =>
        path.Split('.')
            .Aggregate(JsonNode.Parse(json)!, (node, key) => (node is JsonArray ? node[(int)Number(key)] : node[key])!);

    private static double Cell(string csv, double time, string column)
    {
        var rows = csv.ReplaceLineEndings("\n").TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        return Number(
            rows.Skip(1).First(row => Math.Abs(Number(row[0]) - time) <= 1e-9 * time)[Array.IndexOf(rows[0], column)]
        );
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\A(# .*\n)+(#expect .*\n)+|(?s:<!--.*?-->\n)")]
    private static partial Regex OpeningComment();

    [GeneratedRegex(@"^#expect (\S+) (.*)", RegexOptions.Multiline)]
    private static partial Regex Expectation();

    [GeneratedRegex(" -(?=[a-z]{2})")]
    private static partial Regex SingleDash();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    private sealed class PythonTheoryAttribute : TheoryAttribute
    {
        public PythonTheoryAttribute() => Skip = Programs.ReasonToSkip(ExportFormat.Python);
    }
}
