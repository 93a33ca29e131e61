using PuppeteerSharp;

namespace CrnTimescales.Tests.Playground.Uses;

/// <summary>Drafts need no engine, so these pages are denied theirs, and load in no time.</summary>
[Collection(nameof(PublishedSite))]
public class DraftTests(PublishedSite site)
{
    [SiteFact]
    public async Task ADraftOutlivesAReloadALinkAndAnotherTab()
    {
        await using var visit = await Open();
        var first = visit.Page;
        await first.Replace("A -> B @ k");
        await first.Sees("#trouble", "could not be loaded");
        await first.ReloadAsync();
        await first.Sees(".cm-line", "A -> B @ k");

        var second = await first.BrowserContext.NewPageAsync();
        second.DefaultNavigationTimeout = first.DefaultNavigationTimeout;
        await second.GoToAsync(visit.Host.Address);
        await second.Sees(".cm-line", "A -> B @ k");
        await second.Replace("A -> Second @ k");
        await first.BringToFrontAsync();
        await first.Until("JSON.stringify(localStorage).includes('Second')");
        await first.Replace("A -> First @ k");

        await first.GoToAsync("about:blank");
        await first.GoToAsync(visit.Host.Address + User.Link(new { text = "A -> Linked @ k" }));
        await first.Sees(".cm-line", "Linked");
        await first.Replace("A -> Edited @ k");
        await first.Until("location.hash === ''");
        await first.ReloadAsync();
        await first.Sees(".cm-line", "Edited");

        Assert.Equal(["A -> Edited @ k", "A -> First @ k", "A -> Second @ k"], await Drafts(first));
        await first.Press("Second", ".card");
        await first.FocusAsync(".cm-content");
        await first.Keys("Control", "z");
        Assert.Equal("A -> Second @ k", await first.Typed());
    }

    [SiteFact]
    public async Task StorageThatIsFullOrForbiddenIsSaidAndLosesNoDraft()
    {
        await using var visit = await Open();
        var page = visit.Page;
        async Task KeepsAndWarns(string text)
        {
            await page.Replace(text);
            await page.Sees("#alerts", "full or switched off");
            await page.Follow(User.Link(new { text = User.Decay }));
            Assert.Equal([text], await Drafts(page));
            await page.Press(text, ".card");
            Assert.Equal(text, await page.Typed());
        }

        await page.EvaluateExpressionAsync(
            """
            for (let size = 1 << 23, key = 0; size > 0; ) {
              try { localStorage.setItem(key++, "x".repeat(size)); } catch { size >>= 1; }
            }
            """
        );
        await KeepsAndWarns("A -> Full @ k");

        await page.EvaluateExpressionOnNewDocumentAsync(
            """
            for (const name of ["localStorage", "sessionStorage"]) {
              Object.defineProperty(window, name, { get() { throw new DOMException("denied", "SecurityError"); } });
            }
            """
        );
        var asked = new TaskCompletionSource<DialogType>();
        page.Dialog += async (_, shown) =>
        {
            asked.TrySetResult(shown.Dialog.DialogType);
            await shown.Dialog.Accept();
        };
        await page.ReloadAsync();
        Assert.Equal(DialogType.BeforeUnload, await asked.Task.WaitAsync(TimeSpan.FromMinutes(3)));
        await page.Sees(".cm-line");
        await KeepsAndWarns("A -> Forbidden @ k");
    }

    private static async Task<string[]> Drafts(IPage page)
    {
        await page.Press("Open", "#open-drafts");
        return await page.All(".card strong");
    }

    private async Task<Visit> Open()
    {
        // The host must exist before it can be told what to deny.
        var visit = await site.Open("icon.svg");
        visit.Host.Fails = file =>
            file.StartsWith("dotnet", StringComparison.Ordinal) || Path.GetExtension(file) == ".bin";
        await visit.Page.GoToAsync(visit.Host.Address);
        await visit.Page.Sees(".cm-line", "An enzyme");
        return visit;
    }
}
