using CrnTimescales.Tests.Playground.Uses;
using CrnTimescales.Tests.Reports;
using static CrnTimescales.Tests.Playground.EngineCalls;

namespace CrnTimescales.Tests.Playground;

/// <summary>What is downloaded and when, and what is kept.</summary>
[Collection(nameof(PublishedSite))]
public class HostingTests(PublishedSite site)
{
    private const string Network = "A <-> B @ 10, 10 fast\nB -> C @ 1 slow\ninit A = 1";

    [SiteFact]
    public async Task PicturesLoadLateWorkOfflineAndOutliveAnUpdate()
    {
        await using var visit = await site.Open(folder: site.BareFolder);
        Assert.Contains("<math", (await visit.Run(Network, "analyse", view: true)).At("html"));
        Assert.Equal("True", (await visit.Call("() => engine.offline")).ToString());
        var early = visit.Host.Requests.TakeWhile(one => one.File != "service-worker.js").ToList();
        Assert.DoesNotContain(early, request => request.Length < 0);
        Assert.StartsWith(
            "parts/core-",
            Assert.Single(early, one => one.File.StartsWith("parts/", StringComparison.Ordinal)).File
        );

        // A page outside the site watches its versions, and keeps none of them in use.
        var next = await visit.Page.BrowserContext.NewPageAsync();
        next.DefaultNavigationTimeout = visit.Page.DefaultNavigationTimeout;
        await next.GoToAsync(visit.Host.Origin + "/outside.html");

        // A new version is published, and then the connection is lost. The first page has yet to load its pictures.
        visit.Host.Folder = site.Folder;
        await next.EvaluateFunctionAsync(
            "async scope => { window.saved = await (await navigator.serviceWorker.getRegistration(scope)).update(); }",
            visit.Host.Address
        );
        await next.Until("saved.waiting !== null");
        Assert.Equal(2, (await visit.Call("() => caches.keys()")).GetArrayLength());
        visit.Host.Dispose();
        var page = (await visit.Run(Network, "analyse --output a.html"))
            .GetProperty("files")
            .GetProperty("a.html")
            .ToString();
        Assert.Contains("<figure id=\"network\">", page);
        Assert.Contains("plotly.js v", page);

        // Once the old page has closed, the new version opens without the network, and the old one is removed.
        await visit.Page.CloseAsync();
        await next.Until("saved.waiting === null && saved.active.state === 'activated'");
        await next.GoToAsync(visit.Host.Address);
        await next.Sees("math");
        Assert.Equal(1, await next.Value<int>("caches.keys().then(all => all.length)"));
    }

    [SiteFact]
    public async Task ThePolicyRefusesAnyOtherOrigin()
    {
        using var other = new StaticHost(site.BareFolder);
        await using var visit = await site.Open(folder: site.BareFolder);
        var answer = await visit.Call(
            """address => fetch(address, { mode: "no-cors" }).then(() => "loaded", () => "refused")""",
            other.Address
        );
        Assert.Equal("refused", answer.ToString());
        Assert.Empty(other.Requests);
    }

    [SiteFact]
    public void TheSiteCarriesItsNoticesAndReplacesNothingButAnEarlierSite()
    {
        var notices = File.ReadAllText(Path.Join(site.Folder, "notices.txt"));
        Assert.All(["@codemirror/view", "Msagl", "plotly.js", "===== .NET"], name => Assert.Contains(name, notices));

        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("index.html"), "mine");
        Assert.ThrowsAny<Exception>(() =>
            Tools.Run("node", Repository.Root, "playground/site.mjs", "write", folder.Path)
        );
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }
}
