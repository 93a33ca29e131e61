using System.CommandLine;
using System.Diagnostics;
using System.IO.Compression;
using System.Text.RegularExpressions;
using CrnTimescales.Tests.Playground;
using PuppeteerSharp;

namespace CrnTimescales.Benchmarks;

/// <summary>Times the published playground in Chromium, beside the same work in this process.</summary>
internal static partial class PlaygroundBenchmark
{
    // In the page's own clock: when a key was last pressed, when the report next changed, and when the view was complete.
    private const string Watcher = """
        () => {
          window.times = { key: 0 };
          addEventListener("keydown", () => (window.times = { key: performance.now() }), true);
          const isOfReport = node => node.parentElement?.matches("#result .report");
          new MutationObserver(changes => {
            for (const { addedNodes, attributeName, target } of changes) {
              if ([...addedNodes].some(isOfReport)) times.law ??= performance.now() - times.key;
              if (attributeName && target.id === "result" && target.ariaBusy === "false") {
                times.whole ??= performance.now() - times.key;
              }
            }
          }).observe(document, { childList: true, subtree: true, attributeFilter: ["aria-busy"] });
        }
        """;

    public static Command Command()
    {
        var site = new Option<string>("--site") { Description = "The written site", DefaultValueFactory = _ => "site" };
        var browser = new Option<string>("--browser") { DefaultValueFactory = _ => "/usr/bin/chromium" };
        var every = new Option<int>("--every") { Description = "Edit every Nth network", DefaultValueFactory = _ => 1 };
        var runs = Workload.RunsOption(5);
        var command = new Command("playground", "Times a first visit, and an edit of each course network.")
        {
            site,
            browser,
            every,
            runs,
        };
        command.SetAction(async result =>
        {
            var visits = new List<(List<byte[]> Files, Times Times)>();
            for (var run = 1; run <= result.GetValue(runs); run++)
            {
                // A new browser has nothing downloaded and nothing compiled.
                using var host = new StaticHost(result.GetRequiredValue(site));
                await using var chromium = await Launch(result.GetRequiredValue(browser));
                var page = await chromium.NewPageAsync();
                visits.Add(await FirstVisit(page, host));
                if (run == result.GetValue(runs))
                {
                    var files = visits[0].Files;
                    Console.WriteLine(
                        $"Before the first result: {files.Sum(Compressed) / 1e6:F2} MB compressed, "
                            + $"or {files.Sum(file => file.Length) / 1e6:F2} MB from a host that compresses nothing.\n"
                    );
                    Console.WriteLine(
                        "| | The law (s) | The whole report (s) | The same in .NET, warm (s) |\n|---|--:|--:|--:|"
                    );
                    Row("A first visit", Run.Median, [.. visits.Select(one => one.Times)]);
                    await Edits(page, result.GetValue(every));
                }
            }
        });
        return command;
    }

    private static Task<IBrowser> Launch(string path) =>
        Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = path,
                DefaultViewport = new() { Width = 1280, Height = 800 },
                Args = ["--disable-gpu", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
            }
        );

    private static async Task<(List<byte[]>, Times)> FirstVisit(IPage page, StaticHost host)
    {
        await page.EvaluateFunctionOnNewDocumentAsync(Watcher);
        await page.GoToAsync(host.Address);
        var times = await Settled(page);
        var early = host.Requests.TakeWhile(one => one.File != "service-worker.js").Distinct().ToList();
        return early.Exists(one =>
            one.File.Contains("Msagl", StringComparison.Ordinal)
            || one.File.Contains("plotly", StringComparison.Ordinal)
        )
            ? throw new RunFailedException("the pictures' code was downloaded before the first result")
            : (early.ConvertAll(one => File.ReadAllBytes(Path.Join(host.Folder, one.File))), times);
    }

    private static async Task Edits(IPage page, int every)
    {
        var edits = new List<(string Name, Times Times)>();
        await page.FocusAsync(".cm-content");
        foreach (var example in ExampleLibrary.All.Where(one => one.Folder == "course").Where((_, i) => i % every == 0))
        {
            // The first rate gets a factor of 1, which one key then makes 13. So the law and its numbers change.
            var before = BeforeFirstRate().Match(example.Text).Value;
            await Paste(page, "a", "*" + example.Text[before.Length..]);
            await Paste(page, "Home", before + "1");
            await page.WaitForSelectorAsync("#result[aria-busy=false]", new() { Timeout = 300_000 });
            await page.Keyboard.PressAsync("3");
            edits.Add((example.Name, await Settled(page) with { Native = Math.Min(Native(example), Native(example)) }));
        }

        var all = edits.ConvertAll(edit => edit.Times);
        Row("An edit, the median network", Run.Median, all);
        Row("An edit, the slowest", Enumerable.Max, all);
        var late = edits.FindAll(edit => edit.Times.Law > 0.5);
        Console.WriteLine(
            $"\nOf {all.Count} networks, {all.Count - late.Count} show the law within 0.5 s, and "
                + $"{all.Count(one => one.Whole <= 0.5)} the whole report. Later: "
                + string.Join(", ", late.Select(edit => $"{edit.Name} {edit.Times.Law:F2}"))
        );
    }

    /// <summary>Pastes the text after Ctrl and the key.</summary>
    private static async Task Paste(IPage page, string key, string text)
    {
        await page.Keyboard.DownAsync("Control");
        await page.Keyboard.PressAsync(key);
        await page.Keyboard.UpAsync("Control");
        await page.Keyboard.SendCharacterAsync(text);
    }

    [GeneratedRegex(@"\A(.*\n)*?[^#\n]*?(@ (rate )?|' = |/dt = )")]
    private static partial Regex BeforeFirstRate();

    /// <summary>Where there is no law, the words that say so take its place.</summary>
    private static async Task<Times> Settled(IPage page)
    {
        await page.WaitForExpressionAsync("times.whole", new() { Timeout = 300_000, PollingInterval = 50 });
        var times = await page.EvaluateExpressionAsync<double[]>("[times.law ?? times.whole, times.whole]");
        return new(times[0] / 1000, times[1] / 1000);
    }

    private static long Compressed(byte[] file)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            gzip.Write(file);
        }

        return Math.Min(file.Length, packed.Length);
    }

    private static double Native(Example example)
    {
        var start = Stopwatch.GetTimestamp();
        try
        {
            ReactionNetwork.Parse(example.Text).FindRateLaw().Report.ToHtmlFragment();
        }
        catch (Foundation.CrnException)
        {
            // A refusal takes its time too.
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static void Row(string name, Func<IEnumerable<double>, double> pick, List<Times> all) =>
        Console.WriteLine(
            $"| {name} | {pick(all.Select(one => one.Law)):F2} | {pick(all.Select(one => one.Whole)):F2} "
                + $"| {pick(all.Select(one => one.Native)):0.000;;''} |"
        );

    private sealed record Times(double Law, double Whole, double Native = 0);
}
