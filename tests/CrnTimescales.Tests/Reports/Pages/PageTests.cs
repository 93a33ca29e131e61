using System.Xml.Linq;
using CrnTimescales.Reports.Writers;
using CrnTimescales.Tests.Cli;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace CrnTimescales.Tests.Reports.Pages;

public class PageTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Curves = "#time-course .scatterlayer path.js-line";

    // Without the last step the reduced model is exact, and there is no error to draw.
    private static readonly Lazy<string> Loop = new(() =>
        Html(Repository.Read("networks/paper/iffl.crn") + "X2 + X3 -> X2 @ 1 slow\n")
    );

    // It has no values, and formulas far wider than a phone.
    private static readonly Lazy<string> Enzyme = new(() => Html("E + S <-> C @ k1, k-1 fast\nC -> E + P @ k2 slow"));

    [TheoryWith(Tools.Browser)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task TheSliderAndTheSwitchRedrawThePlot(bool hasValues)
    {
        await using var tab = await chromium.Open((hasValues ? Loop : Enzyme).Value);
        async Task<(string[] Paths, string Eps, string Remark, string Key)> State() =>
            (
                await tab.All(Curves, "getAttribute('d')"),
                (await tab.All(".eps output"))[0],
                (await tab.All(".remark"))[0],
                (await tab.All("#time-course .legendtext"))[^1]
            );

        var first = await State();
        await tab.Page.FocusAsync(".eps input");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        var slid = await State();
        await tab.Page.ClickAsync(".orders input[value='1']");
        var switched = await State();

        Assert.Equal(("ε = 0.01", "reduced, order 2, ε = 0.01"), (first.Eps, first.Key));
        Assert.Equal(("ε = 0.05", "reduced, order 2, ε = 0.05"), (slid.Eps, slid.Key));
        Assert.Equal("reduced, order 1, ε = 0.05", switched.Key);
        Assert.Equal(hasValues ? 6 : 8, first.Paths.Length);
        Assert.Empty(first.Paths.Intersect(slid.Paths));

        // The first half of the curves is the full model, which knows nothing of the order.
        Assert.Equal(slid.Paths[..(slid.Paths.Length / 2)], switched.Paths[..(slid.Paths.Length / 2)]);
        Assert.NotEqual(slid.Paths, switched.Paths);
        Assert.NotEqual(slid.Remark, switched.Remark);
        Assert.Empty(tab.Faults);
    }

    [FactWith(Tools.Browser)]
    public async Task ALivePlotHasEveryDotOfItsPicture()
    {
        await using var tab = await chromium.Open(Enzyme.Value);

        foreach (var figure in new[] { "#phase-portrait", "#error" })
        {
            // Plotly draws a dot as two arcs, here of radius 3.5.
            Assert.Equal(
                (await tab.All($"{figure} .wide circle")).Length,
                (await tab.All($"{figure} .scatterlayer .point[d*='A3.5']")).Length
            );
        }
    }

    [FactWith(Tools.Browser)]
    public async Task AFaultInAPageIsNoticed()
    {
        await using var tab = await chromium.Open(
            "<img src='absent.png'><script>console.error('logged'); throw new Error('thrown')</script>"
        );

        Assert.All(
            ["absent.png", "logged", "thrown"],
            word => Assert.Contains(tab.Faults, fault => fault.Contains(word, StringComparison.Ordinal))
        );
    }

    [FactWith(Tools.Browser)]
    public async Task NothingRunsOffAPhonesScreen()
    {
        await using var tab = await chromium.Open(Enzyme.Value, width: 360);

        Assert.Empty(
            await tab.Value<string[]>(
                """
                [...document.querySelectorAll('math, figure svg, table, input')]
                  .filter(element => element.getBoundingClientRect().right > innerWidth).map(element => element.textContent)
                """
            )
        );
        Assert.Equal(360, await tab.Value<int>("document.documentElement.scrollWidth"));
        Assert.Equal(["mfrac", Curves], await tab.Shown("mfrac", Curves, ".wide"));
        Assert.Empty(tab.Faults);
    }

    [FactWith(Tools.Browser)]
    public async Task DarkModeReachesThePicturesButNotThePrinterOrASavedPicture()
    {
        await using var tab = await chromium.Open(Loop.Value);
        const string Papers = """
            [getComputedStyle(document.body).backgroundColor, getComputedStyle(document.querySelector('#network rect')).fill,
             document.querySelector('#time-course .main-svg').style.backgroundColor]
            """;
        await tab.Page.EmulateMediaFeaturesAsync([
            new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" },
        ]);
        await tab.Page.WaitForExpressionAsync($"{Papers}.every(colour => colour === 'rgb(20, 24, 29)')");
        var saved = XElement.Parse(
            await tab.Value<string>(
                """
                new Promise(resolve => {
                  const original = URL.createObjectURL;
                  HTMLAnchorElement.prototype.click = () => {};
                  URL.createObjectURL = blob => (resolve(blob.text()), original(blob));
                  document.querySelector('#time-course .save').click();
                })
                """
            )
        );
        await tab.Page.EmulateMediaTypeAsync(MediaType.Print);
        await tab.Page.EvaluateExpressionAsync("dispatchEvent(new Event('beforeprint'))");

        Assert.Contains("reduced, order 2", saved.Value);
        Assert.DoesNotContain("rgb(20, 24, 29)", saved.ToString());
        Assert.All(await tab.Value<string[]>(Papers), colour => Assert.Equal("rgb(255, 255, 255)", colour));
        Assert.Equal(
            [Curves, "#error .still svg"],
            await tab.Shown(Curves, "#error .still svg", "#error .live", "button", "input", "nav")
        );
        Assert.Empty(tab.Faults);
    }

    [FactWith(Tools.Browser)]
    public async Task WithoutScriptsEveryPictureIsStillThere()
    {
        await using var tab = await chromium.Open(Loop.Value, runsScripts: false);
        string[] pictures = ["#network svg", "#ladder svg", "#time-course svg", "#phase-portrait svg", "#error svg"];

        Assert.Equal(pictures, await tab.Shown([.. pictures, "input"]));
    }

    [FactWith(Tools.Browser)]
    public async Task APortraitInSpaceTurnsOrSaysWhyNot()
    {
        await using var tab = await chromium.Open(Loop.Value);

        await tab.Page.ClickAsync("#phase-portrait .turn");

        var turns = (await tab.All(".turn"))[0] == "Drag to turn";
        Assert.Equal(
            [turns ? "#phase-portrait canvas" : "#phase-portrait .still"],
            await tab.Shown("#phase-portrait canvas", "#phase-portrait .still")
        );
        Assert.Empty(tab.Faults);
    }

    [TheoryWith(Tools.Browser)]
    [InlineData("</script><script>obeyed=1</script>")]
    [InlineData("<a href=\"x\"><b>&lt;%{x}'")]
    public async Task TitlesLabelsAndNamesStayTextInThePageAndItsPlots(string text)
    {
        await using var tab = await chromium.Open(
            DocumentWriter.Write(Samples.ReportNaming(text), DocumentFormat.Html)
        );

        // A name's digits and signs are set as scripts, so only its letters and angle brackets are compared.
        static string Letters(string shown) =>
            string.Concat(shown.Where(c => char.IsLetter(c) || c is '<' or '>' or '&' or '%'));
        Assert.Equal(text, await tab.Page.GetTitleAsync());
        foreach (
            var place in new[]
            {
                "h1",
                "td",
                "#network text",
                "#time-course .legendtext",
                "#phase-portrait .xtitle",
                ".remark",
            }
        )
        {
            Assert.Contains(
                await tab.All(place),
                shown => Letters(shown).Contains(Letters(text), StringComparison.Ordinal)
            );
        }

        Assert.Empty(await tab.All("main b, figure a, main script:not([type='application/json'])"));
        Assert.False(await tab.Value<bool>("'obeyed' in window"));
        Assert.Empty(tab.Faults);
    }

    private static string Html(string network) =>
        Crn.Pipe(network, "analyse", "-", "--explain", "--format", "html").Output;
}
