namespace CrnTimescales.Tests.Playground.Uses;

[Collection(nameof(PublishedSite))]
public class StudyTests(PublishedSite site)
{
    private const string TwoSteps = "A <-> I @ k1, k-1\nI -> P @ k2";

    [SiteFact]
    public async Task ClicksChooseTheSteadyStateOrThePreEquilibrium()
    {
        var page = await site.Showing(TwoSteps);

        await page.Press("I", "[aria-label='In steady state'] button");
        await page.Settled();
        Assert.Contains("k1k2[A]k−1+k2", await page.Text(User.Formula));

        await page.Press("A ⇌ I", ".chip");
        await page.Settled();
        Assert.Equal("d[P]dt=k2K1[A]", await page.Text(User.Formula));
        Assert.Equal(["I", "A <-> I"], await page.All(".chip[aria-pressed=true]", "ariaLabel"));
        await page.OpenTab("Timescales");
        await page.Sees(".report", "Timescale 2");

        await page.Press("Fast: R1", ".pill");
        await page.OpenTab("Derivation");
        await page.Sees(".report", "I is used up as fast as it is made");
        Assert.Equal("The derivation", (await page.All(".report h2"))[0]);
        Assert.Equal(TwoSteps, await page.Typed());
    }

    [SiteFact]
    public async Task ALecturersLinkAsksMarksAndKeepsTheSolutionBack()
    {
        var page = await site.Showing(TwoSteps);
        await page.Press("Share");
        await page.Press("An exercise", "label");
        await page.Sees(".link button:enabled");
        var link = new Uri((await page.All(".link input", "value"))[0]);
        await page.Press("Close");

        await page.Follow(link.Fragment);
        Assert.Empty(await page.All(".cm-content, [role=tab], .chip"));
        await page.Sees(".exercise", "find the rate law");
        foreach (
            var (answer, mark) in ((string, string)[])
                [("k1[A", "never closed"), ("k2[A]", "Wrong."), ("k1[A]", "A limit."), ("k1k2[A]/(k2 + k-1)", "Right.")]
        )
        {
            Assert.DoesNotContain("k1k2[A]k−1+k2", await page.Text("#result"));
            await page.Replace(answer, "#answer");
            await page.Keys("Enter");
            await page.Sees(".verdict", mark);
        }

        await page.Press("Show the solution");
        Assert.Contains("k1k2[A]k−1+k2", await page.Text(".sheet + .report"));
        await page.Press("Open the network");
        Assert.Equal(TwoSteps, await page.Typed());
    }

    [SiteFact]
    public async Task ASliderRedrawsBothRunsAndALinkKeepsIt()
    {
        var page = await site.Showing(
            "intermediate I\nA -> I @ k1\nI -> P @ k2\nparam k1 = 1, k2 = 100\ninit A = 1",
            "sliders"
        );
        await page.Replace("2", ".settings input[size]");
        await page.Keys("Enter");
        await page.Settled();
        const string Picture = "document.querySelector('.plot canvas').toDataURL()";
        var before = await page.Value<string>(Picture);
        await page.Sees($"[aria-label^='The full and the reduced run'][aria-label*='A {Math.Exp(-2):0.000},']");

        var slider = await (await page.QuerySelectorAsync("[type=range][aria-label=k1]")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(slider.X + (slider.Width / 2), slider.Y + (slider.Height / 2));
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(slider.X - 5, slider.Y, new() { Steps = 8 });
        await page.Mouse.UpAsync();
        await page.Settled();

        // A decays as exp(-k1 t), and the slider's left end is a hundredth of the file's value.
        var redrawn = $"[aria-label^='The full and the reduced run'][aria-label*='A {Math.Exp(-0.02):0.00},']";
        await page.Sees(redrawn);
        Assert.NotEqual(before, await page.Value<string>(Picture));

        await page.Press("Share");
        await page.Sees(".link button:enabled");
        var link = new Uri((await page.All(".link input", "value"))[0]);
        await site.Showing(User.Decay);
        await page.Follow(link.Fragment);
        await page.Sees(redrawn);
    }

    [SiteFact]
    public async Task TheLibraryListsEveryNetworkAndOpensOne()
    {
        var page = await site.Showing(User.Decay);

        await page.Press("Examples");
        await page.Sees("h3", "Enzymes");
        Assert.Equal(ExampleLibrary.All.Count(), (await page.All(".card")).Length);
        await page.Keyboard.TypeAsync("common-ion");
        await page.Press("", ".card");
        await page.Settled();

        Assert.Equal(ExampleLibrary.Find("sn1-substitution")!.Text, await page.Typed());
        Assert.StartsWith("d[RY]dt", await page.Text(User.Formula));
    }

    [SiteFact]
    public async Task EveryLessonIsThereAndItsCommandsOpen()
    {
        var page = await site.Showing(User.Decay, "lessons");
        var folder = Path.Join(Repository.Root, "docs", "lessons");
        foreach (var file in Directory.GetFiles(folder, "*-*.md"))
        {
            var lines = await File.ReadAllLinesAsync(file);
            await page.Press("", $".lesson tr:nth-child({Path.GetFileName(file).Split('-')[0]}) a");
            await page.Sees(".lesson h1", lines[0][2..]);
            await page.Until("[...document.images].every(picture => picture.naturalWidth > 0)");
            Assert.Equal(
                lines.Count(line => line.Split(' ')[0] is "```crn" or "$"),
                await page.Value<int>("document.querySelectorAll('.opener button').length")
            );
            await page.Press("All lessons");
        }

        await page.Press("The steady state", ".lesson a");
        await page.Press("Try it");
        await page.Sees("#tab-derivation[aria-selected=true]");
        await page.Settled();
        Assert.Contains("O3 <-> O2 + O", await page.Typed());
        Assert.Contains("d[O3]dt", await page.Text(User.Formula));
        await page.OpenTab("Lessons");
        await page.Sees(".lesson h1", "2. The steady state");
    }
}
