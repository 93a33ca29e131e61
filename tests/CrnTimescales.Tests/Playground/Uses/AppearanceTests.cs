using PuppeteerSharp.Media;

namespace CrnTimescales.Tests.Playground.Uses;

[Collection(nameof(PublishedSite))]
public class AppearanceTests(PublishedSite site)
{
    private const string Paper = "getComputedStyle(document.body).backgroundColor";
    private const string White = "rgb(255, 255, 255)";

    [SiteFact]
    public async Task TheFirstScreenOfAPhoneShowsAWorkedExampleAndNoViewIsTooWide()
    {
        var page = await site.Showing(await File.ReadAllTextAsync(Repository.PathOf("playground/src/page/enzyme.crn")));
        await page.SetViewportAsync(new() { Width = 360, Height = 740 });
        await page.Until("!picks.open");

        Assert.Contains("k2[E]total[S]Km+[S]", await page.Text(User.Formula));
        Assert.True(
            await page.Value<bool>("document.querySelector('math').getBoundingClientRect().bottom < innerHeight")
        );
        foreach (var tab in (string[])["Sliders", "Exercise", "Lessons"])
        {
            await page.OpenTab(tab);
            Assert.Equal(0, await page.Value<int>("document.body.scrollWidth - document.body.clientWidth"));
        }
    }

    [SiteFact]
    public async Task TheKeyboardPassesTheEditorAndWorksTheTabsAndDialogs()
    {
        var page = await site.Showing(User.Decay);
        await page.Sees(".chip", "A → B");
        await page.FocusAsync("#format");

        var stops = new List<string>();
        while (stops.Count < 10 && !stops.Contains("Rate law"))
        {
            await page.Keys("Tab");
            stops.Add(
                await page.Value<string>("document.activeElement.ariaLabel ?? document.activeElement.textContent")
            );
        }

        Assert.Equal(["The network's text", "Assumptions click to change", "A", "B", "A -> B", "Rate law"], stops);
        Assert.Equal("solid", await page.Value<string>("getComputedStyle(document.activeElement).outlineStyle"));
        await page.Keys("ArrowRight");
        Assert.Equal(["Derivation"], await page.All(":focus[aria-selected=true]"));

        await page.FocusAsync("#open-help");
        await page.Keys("Enter");
        await page.Sees("kbd", "F2");
        await page.Keys("Escape");
        await page.Sees("#open-help:focus");
        Assert.Equal(User.Decay, await page.Typed());
    }

    [SiteFact]
    public async Task EitherThemePassesAnAccessibilityAuditAndPrintsOnWhite()
    {
        var page = await site.Showing(User.Enzyme + "\nparam k1 = 1, k-1 = 1, k2 = 1 # values");
        var axe = Path.Join(Repository.Root, "playground", "node_modules", "axe-core", "axe.min.js");
        await page.EvaluateExpressionAsync(await File.ReadAllTextAsync(axe));
        async Task Audit()
        {
            await page.Sees(".is-comment");
            await page.Sees(".chip");
            await page.Until("!document.getAnimations().some(one => one instanceof CSSTransition)");
            var found = await page.Value<string[]>(
                """
                axe.run({ exclude: "figure, math" }, { runOnly: ["wcag2a", "wcag2aa"], resultTypes: ["violations"] })
                  .then(({ violations }) => violations.map(one => `${one.id}: ${one.nodes[0].html}`))
                """
            );
            Assert.Equal("", string.Join('\n', found));
        }

        Assert.Equal(White, await page.Value<string>(Paper));
        await page.OpenTab("Sliders");
        await Audit();
        await page.ClickAsync("#theme");
        Assert.NotEqual(White, await page.Value<string>(Paper));
        await page.OpenTab("Derivation");
        await Audit();

        await page.EvaluateExpressionAsync("dispatchEvent(new Event('beforeprint'))");
        await page.EmulateMediaTypeAsync(MediaType.Print);
        var printed = (await page.Value<string>(Paper), await page.All("pre, button, .cm-content, h1"));
        await page.EmulateMediaTypeAsync(MediaType.Screen);
        await page.ClickAsync("#theme");

        Assert.Equal(White, printed.Item1);
        Assert.Equal([await page.Typed(), "An enzyme"], printed.Item2);
    }
}
