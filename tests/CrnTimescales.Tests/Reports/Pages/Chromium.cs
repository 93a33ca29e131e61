using System.Collections.Concurrent;
using PuppeteerSharp;

namespace CrnTimescales.Tests.Reports.Pages;

/// <summary>One headless browser, found on PATH and started when the first page is opened.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const int PatienceInMilliseconds = 120_000;

    private static readonly string[] Flags =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    private IBrowser? browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);

    /// <summary>A private page shares no cache, storage or service worker with any other.</summary>
    internal async Task<IPage> NewPage(int width, bool isPrivate = false)
    {
        // Chromium will not start as root with its sandbox on.
        browser ??= await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Tools.Require(Tools.Browser),
                Args = Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags,
                Timeout = PatienceInMilliseconds,
            }
        );
        var page = await (
            isPrivate ? await browser.CreateBrowserContextAsync() : browser.DefaultContext
        ).NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = PatienceInMilliseconds;
        await page.SetViewportAsync(new() { Width = width, Height = 800 });
        return page;
    }

    internal async Task<Tab> Open(string html, int width = 900, bool runsScripts = true)
    {
        var page = await NewPage(width);
        await page.SetJavaScriptEnabledAsync(runsScripts);
        var tab = new Tab(page, html);
        await page.GoToAsync(tab.Address);
        return tab;
    }
}

/// <summary>
/// A report, opened from a file, with everything that the browser has complained of or asked for since.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ScratchFolder folder = new();

    public Tab(IPage page, string html)
    {
        File.WriteAllText(folder.PathOf("report.html"), html);
        (Page, Address) = (page, new Uri(folder.PathOf("report.html")).AbsoluteUri);
        page.PageError += (_, error) => Faults.Enqueue(error.Message);
        page.Console += (_, line) => Note(line.Message.Type == ConsoleType.Error, line.Message.Text);
        page.Request += (_, sent) =>
            Note(
                sent.Request.Url != Address && sent.Request.Url.Split(':')[0] is not ("data" or "blob"),
                sent.Request.Url
            );
    }

    public IPage Page { get; }

    public string Address { get; }

    /// <summary>Uncaught exceptions, errors on the console, and requests for anything but the page itself.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public Task<T> Value<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    /// <summary>A property of every element that a selector finds.</summary>
    public Task<string[]> All(string selector, string property = "textContent") =>
        Page.EvaluateFunctionAsync<string[]>(
            $"selector => [...document.querySelectorAll(selector)].map(element => element.{property})",
            selector
        );

    /// <summary>The selectors, of those given, that find something on show.</summary>
    public Task<string[]> Shown(params string[] selectors) =>
        Page.EvaluateFunctionAsync<string[]>(
            "selectors => selectors.filter(selector => [...document.querySelectorAll(selector)].some(element => "
                + "element.checkVisibility()))",
            [selectors]
        );

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        folder.Dispose();
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            Faults.Enqueue(text);
        }
    }
}
