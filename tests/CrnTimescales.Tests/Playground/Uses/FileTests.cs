using System.IO.Compression;
using System.Text;
using CrnTimescales.Tests.GasFiles;
using CrnTimescales.Tests.Reports;
using PuppeteerSharp;

namespace CrnTimescales.Tests.Playground.Uses;

[Collection(nameof(PublishedSite))]
public class FileTests(PublishedSite site)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [SiteFact]
    public async Task AFileIsChosenOrDroppedAndOneThatIsNoModelChangesNothing()
    {
        var page = await site.Showing(User.Decay);
        using var folder = new ScratchFolder();
        await File.WriteAllTextAsync(folder.PathOf("wide.crn"), "# café\r\nX -> Y @ k", Encoding.Unicode);

        await page.Press("Open", "#open-drafts");
        await (await page.QuerySelectorAsync("[type=file]")).UploadFileAsync(folder.PathOf("wide.crn"));
        await page.Sees(".cm-line", "café");
        Assert.Equal("# café\nX -> Y @ k", await page.Typed());

        await Drop(page, "photo.png", [137, 80, 78, 71, 0, 0, 1, 2]);
        await page.Sees("h2", "photo.png was not opened");
        await page.Press("Close");
        Assert.Equal("# café\nX -> Y @ k", await page.Typed());
    }

    [SiteFact]
    public async Task APackedModelIsDownloadedWithItsAnnotationUntilItIsEdited()
    {
        const string Note = """<annotation><mine xmlns="urn:mine">kept</mine>""";
        var page = await site.Showing(User.Decay);
        var sbml = ReactionNetwork.Parse("U -> V @ k\nparam k = 1").Convert(ModelFormat.Sbml);
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(sbml.Replace("<annotation>", Note)));
        }

        await Drop(page, "model.xml.gz", packed.ToArray());
        await page.Sees("#alerts", "model.xml.gz was converted");
        await page.OpenTab("Rate law");
        Assert.Contains("U -> V @ k", await page.Typed());
        Assert.StartsWith("d[V]dt", await page.Text(User.Formula));

        await OpenDownloads(page);
        await Choose(page, "convert", "sbml (.xml)");
        Assert.Contains("urn:mine", await Saved(page, "model-convert.xml"));

        await page.Press("Close");
        await page.Replace("U -> Edited @ 1");
        await OpenDownloads(page);
        await Choose(page, "convert", "sbml (.xml)");
        Assert.Contains("Edited", await Saved(page, "model-convert.xml"));
    }

    [SiteFact]
    public async Task AGasPhaseMechanismIsDroppedWithItsData()
    {
        var page = await site.Showing(User.Decay);
        var bare = GasSamples.Chemkin("H+O2=O+OH 1 0 0").With(GasSamples.Database, "");
        var mechanism = ("mech.txt", Encoding.UTF8.GetBytes(bare));

        await Drop(page, mechanism);
        await page.Sees(".hint", "drop the mechanism and its data together");
        await Drop(page, ("therm.txt", Encoding.UTF8.GetBytes("! For mech.txt\n" + GasSamples.Database)), mechanism);
        await page.Sees("#alerts", "mech.txt was converted");

        var yaml = GasSamples.Yaml("equation: H + O2 = O + OH, rate-constant: [1, 0, 0]");
        await Drop(page, "gas.yaml", Encoding.UTF8.GetBytes(yaml));
        await page.Sees("#alerts", "gas.yaml was converted");
    }

    [SiteFact]
    public async Task ReportsAndExportsAreDownloadedAsTheLibraryWritesThem()
    {
        var page = await site.Showing(User.Enzyme);
        var network = ReactionNetwork.Parse(User.Enzyme);
        await OpenDownloads(page);
        await page.Press("network.crn");
        Assert.Equal(User.Enzyme, await Saved(page, "network.crn"));

        await Choose(page, "rate-law", "latex (.tex)");
        Assert.Equal(
            network.FindRateLaw().Report.ToString(ReportFormat.Latex),
            await Saved(page, "network-rate-law.tex")
        );

        await page.Press("As an exercise", "label");
        await Choose(page, "rate-law", "markdown (.md)");
        await page.Press("network-rate-law-question.md");
        Assert.Contains("find the rate law", await Saved(page, "network-rate-law-question.md"));

        await Choose(page, "reduce", "crn (.crn)");
        Assert.Contains("S", ReactionNetwork.Parse(await Saved(page, "network-reduce.crn")).Species);
    }

    [SiteFact]
    public async Task TextFromALinkStaysText()
    {
        var page = await site.Showing(User.Decay);
        var text = $"title {Markup}\n\"{Markup}\" -> B @ k fast\nB -> C @ \"<b>\"";
        var options = new { all = new Dictionary<string, string> { [Markup] = Markup, ["--output"] = "x" } };

        await page.Follow(
            User.Link(
                new
                {
                    name = Markup,
                    text,
                    options,
                    page = "../x",
                    answer = Markup,
                }
            )
        );

        await page.Sees(".chip", Markup);
        await page.Sees(".pill", Markup);
        Assert.Equal([Markup], await page.All(".report h1"));
        await page.OpenTab("Sliders");
        await page.Sees(".slider", "<b>");
        await page.Replace(text + "\n" + Markup);
        await page.Sees("#problems li");
        await page.Press("Open", "#open-drafts");
        await page.Sees(".card", Markup);
        Assert.Equal(0, await page.Value<int>("document.querySelectorAll('img[src=x], b').length"));
    }

    [SiteFact]
    public async Task ADamagedOrHugeLinkGetsWordsAndOpensNothing()
    {
        var page = await site.Showing(User.Decay);
        var whole = User.Link(new { text = User.Enzyme });
        (string Link, string Words)[] cases =
        [
            (whole[..^9], "damaged"),
            (User.Link(new { text = new string(' ', 3_000_000) }), "more than a link may"),
            (User.Link(new { text = 7 }), "damaged"),
            ("#v2=abc", "later version"),
            ("#v1=%%%", "damaged"),
            (whole + new string('A', 200_000), "more than a link may"),
        ];

        foreach (var (link, words) in cases)
        {
            await page.EvaluateExpressionAsync($"location.hash = '{link}'");
            await page.Sees("#alerts", words);
            Assert.Equal(User.Decay, await page.Typed());
        }
    }

    private static async Task OpenDownloads(IPage page)
    {
        await page.EvaluateExpressionAsync(
            """
            window.saved = {};
            HTMLAnchorElement.prototype.click = async function () {
              if (!this.download) return HTMLElement.prototype.click.call(this);
              saved[this.download] = await (await fetch(this.href)).text();
            };
            """
        );
        await page.Press("Download");
        await page.Sees("[name=command]", "convert");
    }

    private static async Task Choose(IPage page, string command, string format)
    {
        await page.SelectAsync("dialog [name=command]", command);
        await page.Sees("[name=format]", format);
        await page.SelectAsync("dialog [name=format]", format);
        await page.Press("Download");
    }

    private static async Task<string> Saved(IPage page, string name)
    {
        await page.Until($"'{name}' in saved");
        return await page.Value<string>($"saved['{name}']");
    }

    private static Task Drop(IPage page, string name, byte[] content) => Drop(page, (name, content));

    private static Task Drop(IPage page, params (string Name, byte[] Content)[] files) =>
        page.EvaluateFunctionAsync(
            """
            (names, contents) => {
              const dataTransfer = new DataTransfer();
              const bytes = (base64) => Uint8Array.from(atob(base64), one => one.charCodeAt(0));
              names.forEach((name, i) => dataTransfer.items.add(new File([bytes(contents[i])], name)));
              const drop = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
              document.querySelector(".cm-content").dispatchEvent(drop);
            }
            """,
            files.Select(file => file.Name).ToArray(),
            files.Select(file => Convert.ToBase64String(file.Content)).ToArray()
        );
}
