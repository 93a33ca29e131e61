namespace CrnTimescales.Tests.Playground.Uses;

[Collection(nameof(PublishedSite))]
public class EditorTests(PublishedSite site)
{
    [SiteFact]
    public async Task AMistakeIsUnderlinedMarksTheResultAsOldAndIsFixedByAClick()
    {
        var page = await site.Showing(User.Decay);
        var before = await page.Text(User.Formula);

        await page.Replace("A -> B @ k\nB -> C @ k2 fats");
        await page.Sees("#trouble", "Line 2.");
        await page.Sees(".cm-lintRange-error", "fats");
        await page.Sees("#trouble", "from before the change");
        await page.Sees("#result.is-stale");
        Assert.Equal(before, await page.Text(User.Formula));

        await page.Press("Fix", "#problems button");
        await page.Sees("#result[aria-busy=false]:not(.is-stale)", "C");
        Assert.Equal("A -> B @ k\nB -> C @ k2 fast", await page.Typed());
        Assert.Equal("", await page.Text("#trouble"));
    }

    [SiteFact]
    public async Task TheLanguageServiceColoursCompletesDescribesFindsRenamesAndFormats()
    {
        var page = await site.Showing("param kslow = 2 # a @ sign\nN₂O₂->B @ k");
        await page.Sees(".is-species", "N₂O₂");
        Assert.Equal(["# a @ sign"], await page.All(".is-comment"));

        await page.FocusAsync(".cm-content");
        await page.Keys("Control", "End");
        await page.Keyboard.TypeAsync("sl");
        await page.Press("kslow", ".cm-tooltip-autocomplete li");
        await page.Sees(".cm-line", "@ kslow");

        await page.Keys("Control", "i");
        await page.Sees(".hover", "kslow");
        await page.Keys("F12");
        await page.Until("getSelection().toString() === 'kslow'");
        Assert.Equal(["1"], await page.All(".cm-activeLineGutter"));

        await page.Keys("F2");
        await page.Sees(".cm-dialog", "Rename kslow");
        await page.Replace("B", ".cm-dialog input");
        await page.Keys("Enter");
        await page.Press("OK", ".cm-dialog button");
        await page.Keys("F2");
        await page.Sees(".cm-dialog", "Rename kslow");
        await page.Replace("kd", ".cm-dialog input");
        await page.Keys("Enter");
        await page.Sees(".cm-line", "@ kd");

        await page.Press("Format");
        await page.Sees(".cm-line", " -> ");
        Assert.Matches("^param kd = 2 +# a @ sign\nN₂O₂ -> B @ kd\n?$", await page.Typed());
    }

    [SiteFact]
    public async Task TheResultFollowsTheTypingInPlaceAndThePicturesComeLater()
    {
        var page = await site.Showing(User.Decay);
        await page.EvaluateExpressionAsync(
            """
            window.pictures = [];
            new MutationObserver(() => {
              if (result.ariaBusy === "false") pictures.push(result.querySelector("figure")?.className ?? "none");
            }).observe(result, { attributeFilter: ["aria-busy"] });
            """
        );
        await page.Follow(User.Link(new { text = User.Enzyme }));
        Assert.Contains("k2[E]total[S]", await page.Text(User.Formula));
        await page.Sees("figure svg");

        const string Place = "[result.scrollTop, window.heading.getBoundingClientRect().top].join()";
        await page.EvaluateExpressionAsync("window.heading = result.querySelector('h2'); result.scrollTop = 150");
        var place = await page.Value<string>(Place);
        await page.FocusAsync(".cm-content");
        await page.Keys("Control", "End");
        await page.Keyboard.TypeAsync("7");
        await page.Sees(User.Formula, "k27");
        await page.Settled();

        Assert.Contains("k27[E]total[S]", await page.Text(User.Formula));
        Assert.Equal(place, await page.Value<string>(Place));
        Assert.Matches("^none,.*old-picture", await page.Value<string>("pictures.join()"));
    }

    [SiteFact]
    public async Task StopEndsLongWorkAndKeepsTheText()
    {
        var page = await site.Showing(User.Decay);
        var options = new { simulate = new Dictionary<string, string> { ["--until"] = "1e7" } };
        var text = "x' = y\ny' = -x\ninit x = 1";
        var link = User.Link(
            new
            {
                text,
                view = "more",
                command = "simulate",
                options,
            }
        );
        await page.EvaluateExpressionAsync($"location.hash = '{link}'");

        await page.Sees("#stage", "More: ");
        await page.Press("Stop");

        await page.Sees("#trouble", "Stopped.");
        await page.Sees("#resume");
        Assert.Equal(text, await page.Typed());
        await page.OpenTab("Rate law");
        Assert.Contains("dx", await page.Text(User.Formula));
    }
}
