using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using CrnTimescales.Tests.Reports;
using CrnTimescales.Tests.Reports.Pages;
using PuppeteerSharp;

namespace CrnTimescales.Tests.Playground;

/// <summary>
/// The playground as <c>site.mjs write</c> leaves it, and a browser. The variable names a folder for the site's .NET
/// part, which is published there if it is not there yet. Without it these tests are skipped, since that takes
/// further downloads.
/// </summary>
[CollectionDefinition(nameof(PublishedSite))]
public sealed class PublishedSite : ICollectionFixture<PublishedSite>, IAsyncLifetime, IDisposable
{
    private const string Variable = "CRN_PLAYGROUND";

    private readonly Chromium chromium = new();
    private readonly ScratchFolder scratch = new();
    private Visit? shared;
    private Visit? sharedPage;

    public static string? ReasonToSkip =>
        Tools.AreOptional && Runtime is null ? $"{Variable} is not set." : Tools.ReasonToSkip([Tools.Browser, "node"]);

    /// <summary>The site that users get.</summary>
    internal string Folder => field ??= Write("playground/src/page");

    /// <summary>The same with an empty page, whose global <c>engine</c> can be called.</summary>
    internal string BareFolder => field ??= Write("playground/src/bare");

    private static string? Runtime =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path ? path : null;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (shared?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (sharedPage?.DisposeAsync() ?? ValueTask.CompletedTask);
        await chromium.DisposeAsync();
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>A first visit, to a host of its own. Each costs some seconds, in which .NET starts.</summary>
    /// <param name="link">What follows the site's address, such as a fragment.</param>
    /// <param name="width">The window's.</param>
    /// <param name="folder">The site, if not <see cref="Folder"/>.</param>
    internal async Task<Visit> Open(string link = "", int width = 1280, string? folder = null)
    {
        var visit = new Visit(new(folder ?? Folder), await chromium.NewPage(width, isPrivate: true));
        await visit.Page.GoToAsync(visit.Host.Address + link);
        return visit;
    }

    /// <summary>One visit to the bare page, for the tests that leave it as it was.</summary>
    internal async Task<Visit> Engine() => shared ??= await Open(folder: BareFolder);

    /// <summary>One visit to the users' page, for the tests that start by opening a link in it.</summary>
    internal async Task<Visit> Page() => sharedPage ??= await Open();

    /// <summary>Builds a site with the page whose sources are in the given folder.</summary>
    internal string Write(string page)
    {
        var (folder, runtime) = (scratch.PathOf(Path.GetRandomFileName()), Runtime ?? scratch.PathOf("runtime"));
        Tools.Run(
            "node",
            Repository.Root,
            "playground/site.mjs",
            "write",
            folder,
            "--runtime",
            runtime,
            "--page",
            page
        );
        return folder;
    }
}

/// <summary>A page of the site, with its host.</summary>
internal sealed class Visit : IAsyncDisposable
{
    public Visit(StaticHost host, IPage page)
    {
        (Host, Page) = (host, page);
        page.WorkerCreated += (_, created) => LatestWorker = created.Worker;
        page.PageError += (_, error) => Faults.Enqueue(error.Message);

        // A worker learns that it is to stop by failing to read a blob.
        page.Console += (_, line) =>
            Note(line.Message.Type == ConsoleType.Error && !IsInMemory(line.Message.Location?.URL), line.Message.Text);
        page.Request += (_, sent) =>
            Note(
                !IsInMemory(sent.Request.Url) && !sent.Request.Url.StartsWith(host.Address, StringComparison.Ordinal),
                sent.Request.Url
            );
    }

    public StaticHost Host { get; }

    public IPage Page { get; }

    public WebWorker? LatestWorker { get; private set; }

    /// <summary>Uncaught exceptions, errors on the console, and requests for anything outside the site.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public async ValueTask DisposeAsync()
    {
        await Page.BrowserContext.CloseAsync();
        Host.Dispose();
    }

    private static bool IsInMemory(string? address) => address?.Split(':')[0] is "data" or "blob";

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            Faults.Enqueue(text);
        }
    }
}

internal sealed class SiteFactAttribute : FactAttribute
{
    public SiteFactAttribute([CallerMemberName] string test = "")
    {
        Skip = PublishedSite.ReasonToSkip;
        DisplayName = Skip is null ? null : $"{test}: {Skip}";
    }
}
