using System.Buffers.Text;
using System.IO.Compression;
using System.Text.Json;
using PuppeteerSharp;

namespace CrnTimescales.Tests.Playground.Uses;

/// <summary>What a user does to the page, and sees of it.</summary>
internal static class User
{
    public const string Enzyme = """
        title An enzyme
        intermediate ES
        E + S <-> ES @ k1, k-1
        ES -> E + P @ k2
        """;

    public const string Decay = "A -> B @ k";

    /// <summary>The first formula of the open view.</summary>
    public const string Formula = ".view:not([hidden]) .equations";

    private static readonly WaitForFunctionOptions Patience = new() { PollingInterval = 30, Timeout = 150_000 };

    /// <summary>A link's fragment, made without the page's code. Links that were handed out must keep working.</summary>
    public static string Link(object work)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            JsonSerializer.Serialize(gzip, work);
        }

        return "#v1=" + Base64Url.EncodeToString(packed.ToArray());
    }

    /// <summary>The page that the tests share, as a link to this network leaves it.</summary>
    public static async Task<IPage> Showing(this PublishedSite site, string text, string view = "law")
    {
        var visit = await site.Page();
        Assert.Empty(visit.Faults);
        await visit.Page.SetViewportAsync(new() { Width = 1280, Height = 800 });
        await visit.Page.Keyboard.PressAsync("Escape");
        await visit.Page.Until("document.querySelector('.cm-line')");
        await visit.Page.Follow(Link(new { text, view }));
        return visit.Page;
    }

    public static async Task Follow(this IPage page, string fragment)
    {
        await page.EvaluateFunctionAsync("fragment => { location.hash = fragment; }", fragment);
        await page.Until("location.hash === ''");
        await page.Settled();
    }

    public static Task Settled(this IPage page) => page.Sees("#result[aria-busy=false]");

    public static Task Until(this IPage page, string condition) => page.WaitForExpressionAsync(condition, Patience);

    /// <summary>Waits for an element, with these words in it.</summary>
    public static Task Sees(this IPage page, string selector, string words = "") =>
        page.Find(selector, words, "() => true");

    /// <summary>Clicks in the instant when it first can, since a late result may move the element.</summary>
    public static Task Press(this IPage page, string words, string selector = "button") =>
        page.Find(
            selector,
            words,
            """
            one => {
              one.scrollIntoView({ block: "nearest", inline: "nearest" });
              const { x, y, width, height } = one.getClientRects()[0];
              if (one.disabled || !one.contains(document.elementFromPoint(x + width / 2, y + height / 2))) return false;
              if (one.dispatchEvent(new MouseEvent("mousedown", { bubbles: true, cancelable: true }))) one.focus();
              one.click();
              return true;
            }
            """
        );

    public static async Task OpenTab(this IPage page, string label)
    {
        await page.Press(label, "[role=tab]");
        await page.Settled();
    }

    /// <summary>Presses keys together, such as Control and a.</summary>
    public static async Task Keys(this IPage page, params string[] keys)
    {
        foreach (var key in keys)
        {
            await page.Keyboard.DownAsync(key);
        }

        foreach (var key in keys)
        {
            await page.Keyboard.UpAsync(key);
        }
    }

    /// <summary>Pastes text over all that a field or the editor holds.</summary>
    public static async Task Replace(this IPage page, string text, string selector = ".cm-content")
    {
        await page.FocusAsync(selector);
        await page.Keys("Control", "a");
        await page.Keyboard.SendCharacterAsync(text);
    }

    public static Task<T> Value<T>(this IPage page, string expression) => page.EvaluateExpressionAsync<T>(expression);

    /// <summary>An element's text, without the invisible signs of MathML.</summary>
    public static Task<string> Text(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>(
            "selector => document.querySelector(selector).textContent.replace(/[\\u2061-\\u2064\\u2009]/g, '')",
            selector
        );

    public static Task<string[]> All(this IPage page, string selector, string property = "textContent") =>
        page.EvaluateFunctionAsync<string[]>(
            $"selector => [...document.querySelectorAll(selector)].filter(one => one.checkVisibility()).map(one => one.{property})",
            selector
        );

    public static async Task<string> Typed(this IPage page) => string.Join('\n', await page.All(".cm-line"));

    private static async Task Find(this IPage page, string selector, string words, string action)
    {
        var search = $$"""
            (selector, words) => [...(document.querySelector("dialog[open]") ?? document).querySelectorAll(selector)]
              .filter(one => one.checkVisibility() && one.textContent.includes(words)).slice(0, 1).some({{action}})
            """;
        try
        {
            await page.WaitForFunctionAsync(search, Patience, selector, words);
        }
        catch (WaitTaskTimeoutException)
        {
            Assert.Fail($"No {selector} with '{words}' in:\n{await page.Value<string>("document.body.innerText")}");
        }
    }
}
