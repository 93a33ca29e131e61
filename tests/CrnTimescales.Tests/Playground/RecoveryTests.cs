using static CrnTimescales.Tests.Playground.EngineCalls;

namespace CrnTimescales.Tests.Playground;

/// <summary>After each of these a new worker takes over, and the next request is answered.</summary>
[Collection(nameof(PublishedSite))]
public class RecoveryTests(PublishedSite site)
{
    private const string Small = "A -> B @ k";

    [SiteFact]
    public async Task AnOverflowACrashAHangAndALostDownloadAreSurvived()
    {
        await using var visit = await site.Open(folder: site.BareFolder);
        visit.Host.Fails = file => file.Contains("Xml", StringComparison.Ordinal);
        async Task Recovers() => Assert.Contains("dA/dt", (await visit.Run(Small, "check")).At("output"));
        Task Sabotage(string script) => visit.LatestWorker!.EvaluateExpressionAsync<int>(script + "; 0");

        var tooDeep = await visit.Run($"A -> B @ {new string('(', 5000)}k{new string(')', 5000)}", "check");
        Assert.Equal("brackets and powers nest more than 200 deep", tooDeep.At("failure.message"));

        // The tool takes this, and a browser's stack does not.
        var nested =
            string.Concat(Enumerable.Repeat("<apply><sin/>", 390))
            + "<ci>x</ci>"
            + string.Concat(Enumerable.Repeat("</apply>", 390));
        var deep = $"""
            <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model id="m">
            <listOfParameters><parameter id="x" value="1" constant="false"/></listOfParameters>
            <listOfRules><rateRule variable="x"><math xmlns="http://www.w3.org/1998/Math/MathML">{nested}</math></rateRule></listOfRules>
            </model></sbml>
            """;

        var lost = await visit.Run(deep, "check", view: true);
        Assert.Equal("unavailable", lost.At("failure.kind"));
        visit.Host.Fails = _ => false;

        var overflow = await visit.Run(deep, "check", view: true);
        Assert.Equal("the formulas nest too deeply for a browser", overflow.At("failure.message"));
        await Recovers();

        await Sabotage("TextDecoder.prototype.decode = () => { throw new Error('out of order'); }");
        var crash = await visit.Run(Small, "check");
        Assert.Equal("crash", crash.At("failure.kind"));
        Assert.Contains("out of order", crash.At("failure.message"));
        await Recovers();

        await Sabotage("TextEncoder.prototype.encode = () => { for (;;); }");
        var ending = await visit.Call(
            """
            content => {
              const stop = new AbortController();
              const control = { signal: stop.signal, onProgress: () => stop.abort() };
              return engine.run({ command: "check", file: { name: "a", content } }, control).catch(reason => reason.name);
            }
            """,
            Small
        );
        Assert.Equal("AbortError", ending.ToString());
        await Recovers();
    }
}
