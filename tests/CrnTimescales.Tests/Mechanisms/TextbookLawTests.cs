using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CrnTimescales.Tests.Faults;

namespace CrnTimescales.Tests.Mechanisms;

/// <summary>Holds each mechanism in Textbook to the laws of its <c>#expect</c> lines, which are JSON.</summary>
public partial class TextbookLawTests
{
    private static readonly string Folder = Repository.PathOf("tests/CrnTimescales.Tests/Mechanisms/Textbook");

    public static TheoryData<string> Cases =>
        [.. Directory.GetFiles(Folder).Select(file => Path.GetFileNameWithoutExtension(file))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void GivesTheTextbooksLaw(string name)
    {
        var text = File.ReadAllText(Path.Combine(Folder, name + ".crn"));
        var expect = new JsonObject(
            Expectation()
                .Matches(text)
                .Select(line => KeyValuePair.Create(line.Groups[1].Value, JsonNode.Parse(line.Groups[2].Value)))
        );
        string[] named =
        [
            "--intermediates",
            string.Join(',', expect["intermediates"]!.AsArray().Select(one => (string)one!)),
        ];
        var report = new LawReport(text, named);
        var textbook = new Textbook(report, expect);

        textbook.Check(report, expect);
        Assert.Equal(expect["closedForm"] is not null, report.List("constraints").Count > 0);
        textbook.CheckConditions();
        if (expect["unaided"] is not null)
        {
            Assert.Equal(report.Map("intermediates").Keys, new LawReport(text).Map("intermediates").Keys);
        }

        if (expect["longChain"] is { } chain)
        {
            textbook.Check(new LawReport(text, [.. named, "--long-chain"]), chain);
        }

        foreach (var check in expect["checks"]?.AsArray() ?? [])
        {
            var answer = textbook.WithTotals((string)check![1]!);
            var marked = new LawReport(text, [.. named, "--of", (string)check[0]!, "--check", answer]);
            Assert.Equal((answer, (string)check[2]!), (answer, (string)marked.Json["check"]!));
        }
    }

    [GeneratedRegex(@"^#expect (\w+) (.*)", RegexOptions.Multiline)]
    private static partial Regex Expectation();

    private sealed class Textbook(LawReport report, JsonNode expect)
    {
        private readonly Random random = new(1);

        public void Check(LawReport found, JsonNode wanted)
        {
            var point = Enumerable.Range(0, 1000).Select(_ => report.RandomPoint(random)).First(Exists);
            void Same(string typed, string given) =>
                Assert.Equal(1, (found.Evaluate(given, point) + 1e-200) / (Value(typed, point) + 1e-200), 1e-9);
            foreach (var (field, ours) in new[] { ("rates", "rates"), ("steady", "intermediates") })
            {
                Assert.All(Entries(wanted[field]), law => Same(law.Value!, found.Map(ours)[report.Symbol(law.Key)]));
            }

            Assert.All(Entries(wanted["constants"]), one => Same(one.Value!, found.Map("constants")[one.Key]));
            if (wanted["chainLength"] is { } length)
            {
                Same((string)length!, (string)found.Json["chainLength"]!);
            }

            foreach (var (species, orders) in wanted["orders"]?.AsObject() ?? [])
            {
                var given = Entries(found.Json["orders"]![report.Symbol(species)]);
                Assert.All(
                    Entries(orders),
                    order => Assert.Equal(order.Value, given.GetValueOrDefault(report.Symbol(order.Key), "0"))
                );
            }
        }

        public void CheckConditions()
        {
            var conditions = report.List("conditions");
            Assert.Equal(expect["conditions"]?.AsArray().Count ?? 0, conditions.Count);
            Assert.All(
                Enumerable.Range(0, conditions.Count * 100).Select(_ => report.RandomPoint(random, 2)),
                point => Assert.Equal(Exists(point), conditions.TrueForAll(one => report.Evaluate(one, point) > 0))
            );
        }

        /// <summary>The same formula with the report's names for the totals.</summary>
        public string WithTotals(string typed) =>
            Entries(expect["totals"])
                .Aggregate(
                    typed,
                    (text, total) =>
                        Regex.Replace(
                            text,
                            $@"\b{total.Key}\b",
                            report
                                .Totals.Single(law =>
                                    LawReport
                                        .NamesIn(law.Value)
                                        .ToHashSet()
                                        .SetEquals(LawReport.NamesIn(report.Translate(total.Value!)))
                                )
                                .Key
                        )
                );

        private static Dictionary<string, string?> Entries(JsonNode? node) =>
            node?.AsObject().ToDictionary(entry => entry.Key, entry => (string?)entry.Value) ?? [];

        private bool Exists(Dictionary<string, double> point) =>
            expect["conditions"]?.AsArray().All(one => Value((string)one!, point) > 0) ?? true;

        private double Value(string typed, Dictionary<string, double> point)
        {
            var values = new Dictionary<string, double>(point);
            double Of(string text) => NaiveEvaluator.Evaluate(report.Translate(WithTotals(text)), values);
            foreach (var (name, value) in Entries(expect["let"]))
            {
                values[name] = Of(value!);
            }

            return Of(typed);
        }
    }
}
