using System.Globalization;
using System.Text;
using System.Text.Json;
using CrnTimescales.Cli;
using CrnTimescales.Tests.Cli;
using static CrnTimescales.Tests.Playground.EngineCalls;

namespace CrnTimescales.Tests.Playground;

/// <summary>What the engine answers in a browser, beside what the tool answers here.</summary>
[Collection(nameof(PublishedSite))]
public class EngineTests(PublishedSite site)
{
    private const string Enzyme = "E + S <-> C @ k1, k-1 fast\nC -> E + P @ k2 slow\ntitle \"Enzyme\"\n";
    private const string Values = "param k1 = 100, k-1 = 50, k2 = 1\ninit E = 1, S = 2\n";

    [SiteFact]
    public async Task OffersEveryCommandOptionAndFormatOfTheTool()
    {
        var catalogue = await (await site.Engine()).Call("() => engine.catalogue()");
        var offered =
            from command in catalogue.GetProperty("commands").EnumerateArray()
            from option in command.GetProperty("options").EnumerateArray()
            select (Command: command.At("name"), Option: option);

        // The examples and the language service are offered in their own ways.
        Assert.Equal(
            from command in Tool.Root().Subcommands
            where command.Name is not ("examples" or "lsp")
            from option in command.Options
            where option.Name is not ("--watch" or "--timeout")
            select $"{command.Name} {option.Name}",
            offered.Select(one => $"{one.Command} {one.Option.At("name")}")
        );
        var formats = offered
            .Where(one => one.Option.At("name") is "--format" or "--to")
            .SelectMany(one => one.Option.GetProperty("choices").EnumerateArray(), (_, choice) => choice.ToString())
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        Assert.All(
            [.. Enum.GetNames<ReportFormat>(), .. Enum.GetNames<ModelFormat>()],
            name => Assert.Contains(name, formats)
        );
        Assert.All(
            formats,
            format => Assert.True(catalogue.At($"endings.{format}") is ['.', ..], $"FileEndings lacks {format}")
        );
        Assert.Equal(
            ExampleLibrary.All.Select(example => example.Text),
            catalogue.GetProperty("examples").EnumerateArray().Select(example => example.At("text"))
        );
    }

    [SiteFact]
    public async Task WritesWhatTheToolWrites()
    {
        var visit = await site.Engine();
        (string Text, string Line)[] cases =
        [
            (Enzyme, "check --format json"),
            (Enzyme, "analyse --order 3 --format sympy"),
            (Enzyme, "regimes --among k1,k2 --format markdown"),
            (Enzyme + Values, "reduce --to python"),
            (Enzyme + Values, "convert --to sbml"),
            (Course("hydrogen-bromide"), "rate-law --explain --format latex"),
            (Course("michaelis-menten"), "timescales"),
            .. ExampleLibrary
                .All.Where(example => example.Folder == "course")
                .Where((_, place) => place % 14 == 0)
                .Select(example => (example.Text, "rate-law")),
        ];
        foreach (var (text, line) in cases)
        {
            var expected = Crn.Pipe(text, [.. line.Split(' '), "-"]);
            var outcome = await visit.Run(text, line);
            Assert.Equal((line, expected.Code == 0), (line, outcome.At("failure") is null));
            Assert.Equal(expected.Output, outcome.At("output"));
        }

        Assert.Empty(visit.Faults);
    }

    [SiteFact]
    public async Task ShowsTheLawBeforeTheRestOfItsReport()
    {
        var seen = await (await site.Engine()).Call(
            """
            async content => {
              let preview;
              const request = { command: "rate-law", file: { name: "a.crn", content }, view: true };
              const { html } = await engine.run(request, { onPreview: html => preview = html });
              return [preview, html].map(text => text.match(/<math.*?<\/math>.*?<\/math>/)[0]);
            }
            """,
            Enzyme
        );
        Assert.Contains("<mfrac>", seen.At("0"));
        Assert.Equal(seen.At("1"), seen.At("0"));
    }

    [SiteFact]
    public async Task GivesARunAsNumbersAndChoosesItsEnd()
    {
        var run = await (await site.Engine()).Call(
            """content => engine.simulate({ name: "-", content }, { "--set": ["k=2"], "--log": false })""",
            "A -> \"B, solid\" @ k\ninit A = 3"
        );
        double Number(string path) => double.Parse(run.At(path)!, CultureInfo.InvariantCulture);
        Assert.Equal(("A", "B, solid"), (run.At("columns.0"), run.At("columns.1")));
        Assert.InRange(Number("until"), 2, 10);
        Assert.Equal(Number("until"), Number("times.100"));
        Assert.Equal(3 * Math.Exp(-2 * Number("times.10")), Number("values.0.10"), 1e-5);
        Assert.Equal(("2", "A -> B, solid"), (run.At("network.constants.0.value"), run.At("network.steps.0.equation")));
    }

    [SiteFact]
    public async Task ReadsBytesInAnEncodingThatTheCoreLacks()
    {
        var sbml = Crn.Pipe(Enzyme.Replace("Enzyme", "Café") + Values, "convert", "-", "--to", "sbml").Output;
        var bytes = Encoding.Latin1.GetBytes(sbml.Replace("UTF-8", "windows-1252", StringComparison.OrdinalIgnoreCase));
        var outcome = await (await site.Engine()).Call(
            """bytes => engine.describe({ name: "../model.xml", content: Uint8Array.from(bytes) })""",
            bytes.Select(one => (int)one).ToArray()
        );
        Assert.Equal((null, "Café"), (outcome.At("failure"), outcome.At("network.title")));
    }

    [SiteFact]
    public async Task SaysWhatIsWrongAndOfWhatKind()
    {
        var visit = await site.Engine();
        var mistake = await visit.Run("A -> B @ k\nB -> @ @", "check");
        Assert.Equal(("input", "2"), (mistake.At("failure.kind"), mistake.At("diagnostics.0.line")));
        Assert.Equal("input", (await visit.Run(Enzyme, "check --watch")).At("failure.kind"));
        Assert.Equal("limit", (await visit.Run(Enzyme, "analyse --max-terms 3")).At("failure.kind"));
        Assert.Equal("noReduction", (await visit.Run("A -> B @ k", "analyse")).At("failure.kind"));
    }

    [SiteFact]
    public async Task AnswersAsTheLanguageServiceDoes()
    {
        const string Text = "N₂O₂ -> 2NO @ k1\nNO  ->  P @ k1 fsat";
        var document = SourceDocument.Parse(Text);
        var answers = await (await site.Engine()).Call(
            """
            text => Promise.all([
              engine.language.read(text), engine.language.describe(text, 1), engine.language.findName(text, 1),
              engine.language.findReferences(text, 15), engine.language.complete(text, 15),
              engine.language.rename("A -> B @ k", 9, "q"), engine.language.format("A  -> B @ k"),
              engine.language.findDefinition(text, 6),
            ])
            """,
            Text
        );
        Assert.Equal(document.Problems[0].Message, answers.At("0.problems.0.message"));
        Assert.Equal(("Species", "4"), (answers.At("0.colours.0.kind"), answers.At("0.colours.0.range.end")));
        Assert.Equal((document.Describe(1)?.Heading, "4"), (answers.At("1.heading"), answers.At("2.end")));
        Assert.Equal((2, document.Complete(15).Count), (answers[3].GetArrayLength(), answers[4].GetArrayLength()));
        Assert.Equal("q", answers.At("5.changes.0.newText"));
        Assert.NotEqual(0, answers[6].GetArrayLength());
        Assert.Equal(JsonValueKind.Null, answers[7].ValueKind);
    }

    [SiteFact]
    public async Task LongWorkShowsProgressHoldsUpNoDiagnosticsAndStopsInTheSameWorker()
    {
        var visit = await site.Engine();
        var seen = await visit.Call(
            """
            async content => {
              const [stop, file] = [new AbortController(), { name: "a.crn", content }];
              await engine.language.read("A -> B @ k");
              let work;
              const stage = await new Promise(resolve => {
                const onProgress = stage => /order/.test(stage) && resolve(stage);
                work = engine.run({ command: "analyse", file, args: ["--order=900", "--full"] }, { signal: stop.signal, onProgress });
                work.then(outcome => resolve(JSON.stringify(outcome.failure)), () => {});
              });
              const { problems } = await engine.language.read("A -> @ @");

              // The worker's second of grace is not started, since a busy machine may let it pass.
              const timer = setTimeout;
              window.setTimeout = () => 0;
              stop.abort();
              window.setTimeout = timer;
              const ending = await work.then(() => "finished", reason => reason.name);
              const stages = [];
              const next = await engine.run({ command: "check", file }, { onProgress: stage => stages.push(stage) });
              return { stage, hasProblems: problems.length > 0, ending, next: next.output, restarted: stages.includes("loading") };
            }
            """,
            Enzyme
        );
        Assert.Contains("order", seen.At("stage"));
        Assert.Equal(
            ("True", "AbortError", "False"),
            (seen.At("hasProblems"), seen.At("ending"), seen.At("restarted"))
        );
        Assert.Equal(Crn.Pipe(Enzyme, "check", "-").Output, seen.At("next"));
        Assert.Empty(visit.Faults);
    }
}
