using System.Text.Json;
using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Language;

namespace CrnTimescales.Tests.Networks;

public class SmallParameterTests
{
    private const string Enzyme = "E + S <-> C @ k1, km1\nC -> E + P @ k2\n";
    private const string Values = "param k1 = 2, km1 = 1, k2 = 0.02\ninit E = 1, S = 2\n";
    private const string Literature = "S' = -k1*(e0 - C)*S + km1*C\nC' = k1*(e0 - C)*S - (km1 + k2)*C\n";
    private const string LittleEnzyme = Literature + "param k1 = 2, km1 = 1, k2 = 1.5, e0 = 0.02\ninit S = 1\n";
    private const string Valorani = "X1 <-> 2X2 @ 1, 1\nX1 + X2 <-> X3 @ a, a\nX2 + X3 <-> X1 @ d, d\n";

    [Theory]
    [InlineData(Literature, "e0:1")]
    [InlineData(Literature, "km1:1,k2:1")]
    [InlineData(Enzyme, "k1:1")]
    [InlineData(Enzyme + "small E, C", "k2:2")]
    [InlineData(Valorani, "a:1,d:2")]
    [InlineData(Valorani, "a:2,d:1")]
    [InlineData(Valorani, "a:1,d:1")]
    [InlineData("x' = (y - x)/tau\ny' = -x*y", "tau:1")]
    [InlineData("let K = a/b\nA <-> B @ 1, K\nB -> C @ b", "a:1,b:1")]
    [InlineData("let K = a + b\nA <-> B @ 1, K\nB -> C @ b", "b:1")]
    [InlineData("A <-> B @ 1, 2\nB -> C @ rate v*B/(K + B)", "v:1,K:1")]
    [InlineData("x' = -x + sin(w*time) + y\ny' = -b*x*y", "w:1,b:1")]
    [InlineData("0 -> A @ s\nA <-> B @ 1, 1\n2B -> 0 @ k", "s:2,k:1")]
    [InlineData("3A <-> B @ k1, k2\nA + B <-> C @ 1, 1\nC -> 0 @ k3", "k1:1,k2:1,k3:2")]
    public void TheChainIsThatOfEpsPutInByHand(string text, string sizes)
    {
        var orders = sizes.Split(',').Select(size => size.Split(':')).ToDictionary(size => size[0], size => size[1]);
        var byHand = Regex.Replace(
            text,
            @"\w+",
            name => orders.TryGetValue(name.Value, out var j) ? $"(eps^{j}*{name})" : name.Value
        );
        var (found, expected) = (Analyse(text, "--small", sizes), Analyse(byHand));
        foreach (var field in (string[])["verdict", "timeShift"])
        {
            Assert.Equal(Raw(expected, field), Raw(found, field));
        }

        Assert.Equal(Timescales(expected), Timescales(found));
        Assert.Equal(Raw(expected.GetProperty("end"), "reason"), Raw(found.GetProperty("end"), "reason"));
        Assert.Equal(Levels(expected).Count, Levels(found).Count);
        Assert.NotEmpty(Levels(found));
        foreach (var (level, other) in Levels(found).Zip(Levels(expected)))
        {
            foreach (var field in (string[])["coordinates", "stability", "embedding", "flow"])
            {
                Assert.Equal(Raw(other, field), Raw(level, field));
            }

            foreach (var rate in level.GetProperty("rates").EnumerateObject().Where(_ => !text.Contains("time")))
            {
                Assert.DoesNotContain("eps", rate.Value.GetString(), StringComparison.Ordinal);
                var withEps = other.GetProperty("rates").GetProperty(rate.Name).GetString()!;
                Arithmetic.AssertClose(
                    Value(withEps.Replace("eps", "1")),
                    Value(rate.Value.GetString()!.Replace("K", text.Contains("let K") ? "(a/b)" : "K"))
                );
            }
        }

        Assert.All(orders, size => Assert.Equal(size.Value, Raw(found.GetProperty("scales"), size.Key)));
    }

    [Theory]
    [InlineData(Enzyme + "small E_total", Enzyme + "small E, C")]
    [InlineData(Enzyme + "small E_total\nsmall C order 2", Enzyme + "small E\nsmall C order 2")]
    [InlineData(Enzyme + "small E_total order 2\nsmall S_total", Enzyme + "small E, C order 2\nsmall S, P")]
    public void ATotalMeansItsMembers(string text, string same) => Assert.Equal(Converted(same), Converted(text));

    [Fact]
    public void ASpeciesHeldFixedMayBeSmall()
    {
        var found = Analyse("const M\nA <-> B @ 1, 1\nB + M -> P @ k\nsmall M");
        Arithmetic.AssertClose(
            Value("k*M*B"),
            Value(Levels(found)[0].GetProperty("rates").GetProperty("P").GetString()!.Replace("A", "B"))
        );
    }

    [Fact]
    public void AYieldMayBeSmall()
    {
        // A returns to itself but for the share f, so P forms at the rate f·k·A.
        var found = Analyse("param f\nA <-> B @ 1, 1\nA -> f P + (1 - f) B @ k\nsmall f");
        var rate = Levels(found)[0].GetProperty("rates").GetProperty("P").GetString()!;
        Arithmetic.AssertClose(Value("f*k*A"), Value(rate.Replace("B", "((1 + k)*A)")));
    }

    [Theory]
    [InlineData(Enzyme + Values + "eps = 0.1\n", "k2")]
    [InlineData(LittleEnzyme, "e0")]
    public void NoNumberChanges(string text, string name)
    {
        var options = new SimulateOptions { Until = 50, Steps = 5 };
        Assert.Equal(Parse(text).Simulate(options)["S"], Parse(text + "small " + name).Simulate(options)["S"]);
    }

    [Fact]
    public void AnotherEpsScalesThemAndNothingElse()
    {
        var text = "A -> B @ a\nB -> C @ b\nC -> D @ c\nsmall a order 2\ninit A = 1\neps = 0.5\n";
        var changed = Parse(text + "param a = 4*b, b = 1, c = a/2").Change(new() { Set = ["eps=0.25"] });
        var options = new SimulateOptions { Until = 2, Steps = 2 };
        Assert.Equal(
            Parse(text + "param a = 1, b = 1, c = 2").Simulate(options)["D"][^1],
            changed.Simulate(options)["D"][^1],
            1e-9
        );
    }

    [Theory]
    [InlineData(Enzyme + Values + "small k2", "formulas")]
    [InlineData(Enzyme + Values + "small k2\neps = 0.02", "pointwise")]
    [InlineData(LittleEnzyme + "small e0", "pointwise")]
    public void TheErrorOfOrderNFallsAsTheParameterToThatPower(string text, string method)
    {
        var result = Crn.Pipe(
            text,
            [
                "compare",
                "-",
                "--until",
                "100",
                "--order",
                "2",
                .. method == "pointwise" ? ["--pointwise"] : Array.Empty<string>(),
            ]
        );
        Assert.True(result.Code == 0, result.Error);
        Assert.Matches(@"measured slope +(1\.0|0\.9)\d +(2\.0|1\.9)\d", result.Output);
        Assert.Matches(@"falls with it", result.Output.ReplaceLineEndings(" "));
    }

    [Theory]
    [InlineData("")]
    [InlineData("eps = 0.02\n")]
    [InlineData("eps = 0.02\nlet idle = eps\n")]
    public void TheRateLawTakesTheLimit(string eps)
    {
        var law = Parse(Enzyme + Values + eps + "small k2").FindRateLaw();
        Assert.Equal("km1/k1", law.Definitions["Km"]);
        Arithmetic.AssertClose(Value("k2*E_total*S/(Km + S)"), Value(law.Rates["P"]));
        Assert.Contains("kcat = 0.02,", law.Report.ToString().ReplaceLineEndings(" "), StringComparison.Ordinal);
    }

    [Fact]
    public void NumericRatesHoldNoEps()
    {
        var level = Parse(LittleEnzyme + "small e0\neps = 0.1").Analyse(new() { Numeric = true }).Levels[0];
        Assert.Equal(
            -2 * 1.5 * 0.02 / 4.5,
            level.Rates["S"].Evaluate(new Dictionary<string, double> { ["S"] = 1 }),
            1e-12
        );
    }

    [Fact]
    public void FilesKeepThem()
    {
        var network = Parse(Literature + "const M\nA + M -> B @ k\npositive S").Change(new() { Small = ["e0", "M:2"] });
        var text = network.Convert(ModelFormat.Crn);
        Assert.Contains("small e0\n", text, StringComparison.Ordinal);
        Assert.Contains("small M order 2\n", text, StringComparison.Ordinal);
        Assert.Contains("positive S\n", text, StringComparison.Ordinal);
        Assert.Equal(text, Converted(text));
        Assert.Equal(text, Converted(network.Convert(ModelFormat.Sbml)));
    }

    [Fact]
    public void ASmallConstantMakesItsStepSlow() =>
        Assert.Matches(@"R2 +C -> E \+ P +slow +k2\*C", Crn.Pipe(Enzyme, ["check", "-", "--small", "k2"]).Output);

    [Theory]
    [InlineData(Enzyme, "km11", "did you mean 'km1'?")]
    [InlineData(Enzyme, "E_totl", "did you mean 'E_total'?")]
    [InlineData(Enzyme + "let K = km1/k1", "K", "among: km1, k1")]
    [InlineData("A + B -> 0", "A_total", "can be small while its members are not")]
    [InlineData("A -> B @ k*exp(-Ea/T)", "T", "divides by 'T'")]
    [InlineData("let r = 1/K\nA -> B @ rate tanh(r*A)", "K", "divides by 'K'")]
    [InlineData("A -> B @ sqrt(K)", "K", "give 'K' the order 2")]
    [InlineData("x' = x*log(K/x)", "K", "log(eps)")]
    [InlineData("species A in V\nA -> B", "V", "volume of A")]
    public void WhatLeavesNoGradingIsRefusedAtOnce(string text, string name, string words)
    {
        foreach (
            var result in new[]
            {
                Crn.Pipe(text, ["check", "-", "--small", name]),
                Crn.Pipe($"{text}\nsmall {name}", ["check", "-"]),
            }
        )
        {
            Assert.Equal(2, result.Code);
            Assert.Contains(words, result.Error, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("A -> B @ sqrt(K)\nsmall K order 2")]
    [InlineData("A -> B @ rate exp(-A/K)\nsmall K, A")]
    [InlineData("A -> B @ rate A/(K + A)\nsmall K")]
    public void OtherDivisionsAndRootsAreRead(string text) => Assert.Empty(Parse(text).Warnings);

    [Theory]
    [InlineData(Enzyme + "init E = e0", "e0", "name E_total")]
    [InlineData(Enzyme + "param k2 = 2*km1", "km1", "define 'k2' with 'let'")]
    public void ASizeThatDoesLessThanItSeemsToIsWarnedOf(string text, string name, string remedy)
    {
        Assert.Contains(
            remedy,
            Assert.Single(Parse($"{text}\nsmall {name}").Warnings).Remedy,
            StringComparison.Ordinal
        );
        Assert.Contains(
            remedy,
            Assert.Single(Parse(text).Change(new() { Small = [name] }).Notices).Remedy,
            StringComparison.Ordinal
        );
    }

    private static ReactionNetwork Parse(string text) => ReactionNetwork.Parse(text);

    private static string Converted(string text) => Parse(text).Convert(ModelFormat.Crn);

    private static double Value(string formula) => Arithmetic.Of(formula);

    private static string Raw(JsonElement element, string field) =>
        element.TryGetProperty(field, out var value) ? value.GetRawText() : "";

    private static List<(string, string)> Timescales(JsonElement report) =>
        [.. report.GetProperty("timescales").EnumerateArray().Select(one => (Raw(one, "order"), Raw(one, "hidden")))];

    private static List<JsonElement> Levels(JsonElement report) => [.. report.GetProperty("levels").EnumerateArray()];

    private static JsonElement Analyse(string text, params string[] options)
    {
        var result = Crn.Pipe(text, ["analyse", "-", "--format", "json", .. options]);
        Assert.True(result.Code == 0, result.Error);
        return JsonDocument.Parse(result.Output).RootElement;
    }
}
