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
        visit.Host.Fails = file => file == "service-worker.js";
        Assert.Contains("<math", (await visit.Run(Network, "analyse", view: true)).At("html"));
        var early = visit.Host.Requests.ToList();
        Assert.DoesNotContain(early, request => request.Length < 0);
        Assert.StartsWith(
            "parts/core-",
            Assert.Single(early, one => one.File.StartsWith("parts/", StringComparison.Ordinal)).File
        );
        Assert.Equal("False", (await visit.Call("() => engine.offline")).ToString());

        visit.Host.Fails = _ => false;
        await visit.Page.ReloadAsync();
        await visit.Run(Network, "check");
        Assert.Equal("True", (await visit.Call("() => engine.offline")).ToString());

        // A new version is published, and then the connection is lost. This page has yet to load its pictures.
        visit.Host.Folder = site.Folder;
        await visit.Call(
            """
            async () => {
              const { installing } = await (await navigator.serviceWorker.ready).update();
              return new Promise(resolve => installing.onstatechange = () => resolve(installing.state));
            }
            """
        );
        Assert.Equal(2, (await visit.Call("() => caches.keys()")).GetArrayLength());
        visit.Host.Dispose();
        var page = (await visit.Run(Network, "analyse --output a.html"))
            .GetProperty("files")
            .GetProperty("a.html")
            .ToString();
        Assert.Contains("<figure id=\"network\">", page);
        Assert.Contains("plotly.js v", page);

        // Once the old page has closed, the new version opens without the network, and the old one is removed.
        await visit.Page.GoToAsync("about:blank");
        for (var tries = 0; tries < 50 && !await IsNewVersion(visit); tries++)
        {
            await visit.Page.GoToAsync("about:blank");
            await Task.Delay(200);
        }

        await visit.Page.WaitForSelectorAsync("math");
        Assert.Equal(1, (await visit.Call("() => caches.keys()")).GetArrayLength());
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

    private static async Task<bool> IsNewVersion(Visit visit)
    {
        await visit.Page.GoToAsync(visit.Host.Address);
        return await visit.Page.EvaluateExpressionAsync<bool>("document.title !== 'The engine alone'");
    }
}
