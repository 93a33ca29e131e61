using CrnTimescales.Foundation;
using CrnTimescales.Language;

namespace CrnTimescales.Tests.Language;

public class LimitTests
{
    [Fact]
    public void NoFileIsWrittenThatCouldNotBeRead()
    {
        var run = Cli.Crn.Pipe("x' = " + string.Join('^', Enumerable.Repeat('x', 150)), "convert", "-", "--to", "crn");
        Assert.Equal((4, ""), (run.Code, run.Output));
        Assert.Contains("nest more than 200 deep", run.Error);
    }

    private static readonly Dictionary<string, (string Code, Func<string> Text)> Excesses = new()
    {
        ["file"] = ("CRN040", () => new string('\n', Limits.FileLength + 1)),
        ["line"] = ("CRN040", () => "x' = " + Repeat("x+", Limits.LineLength / 2) + "1"),
        ["long numbers"] = ("CRN040", () => "A -> B @ 1e999" + Repeat("*1", 10_000)),
        ["wide reaction"] = (
            "CRN043",
            () => string.Join('+', Enumerable.Range(0, 5000).Select(n => $"A{n}")) + " -> B"
        ),
        ["name"] = ("CRN040", () => new string('A', Limits.NameLength + 1) + " -> B"),
        ["brackets"] = ("CRN041", () => "x' = " + Repeat("(", 100_000) + "x" + Repeat(")", 100_000)),
        ["calls"] = ("CRN041", () => "x' = " + Repeat("exp(", 50_000)),
        ["tower"] = ("CRN041", () => "x' = " + Repeat("x^", 50_000) + "x"),
        ["digits"] = ("CRN042", () => "A -> B @ " + new string('9', Limits.Digits + 1)),
        ["power of ten"] = ("CRN042", () => "A -> B @ 1e99999999999999999999"),
        ["exponent"] = ("CRN042", () => "x' = x^1001"),
        ["tower of numbers"] = ("CRN042", () => "A -> B @ 9^9^9^9"),
        ["powers of numbers"] = ("CRN042", () => "A -> B @ ((99^999)^999)^999"),
        ["product of numbers"] = ("CRN042", () => "A -> B @ " + Repeat("1e999*", 1000) + "1"),
        ["sum of fractions"] = (
            "CRN042",
            () => "A -> B @ " + string.Join('+', Enumerable.Range(1, 100).Select(n => $"1/(1e300+{n})"))
        ),
        ["coefficient"] = ("CRN042", () => "1001 A -> B @ k"),
        ["order"] = ("CRN011", () => "A -> B @ k order 99999999999"),
        ["doubling definitions"] = ("CRN043", () => Definitions(60, n => $"a{n} + exp(a{n})")),
        ["squaring definitions"] = ("CRN043", () => Definitions(60, n => $"a{n}^2")),
        ["chain of definitions"] = ("CRN043", () => Definitions(Limits.ExpandedDepth, n => $"a{n} + 1")),
        ["squaring values"] = (
            "CRN043",
            () => Definitions(60, n => $"a{n}^2").Replace("let", "param").Replace("a0 = x", "a0 = 10")
        ),
        ["errors"] = ("CRN044", () => Repeat("what\n", 1000)),
        ["binary"] = ("CRN036", () => "PK\u0003\u0004\0\0"),
    };

    public static TheoryData<string> Kinds => [.. Excesses.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void WhatIsPastALimitIsRefusedByName(string kind) =>
        Assert.Equal(
            Excesses[kind].Code,
            Assert.Throws<InputException>(() => CrnReader.Parse(Excesses[kind].Text())).Diagnostics[^1].Code
        );

    [Fact]
    public void WhatIsAtALimitIsRead()
    {
        var nested = Repeat("exp(", Limits.Nesting - 1) + "x" + Repeat(")", Limits.Nesting - 1);
        var network = CrnReader.Parse(
            $"x' = {nested}\ny' = y^1000 + {Repeat("-", 5000)}1\n1000 A -> 1000000000 B @ 1e1000 order 100"
        );
        Assert.Equal(Limits.Nesting - 1, network.Species[0].Equation!.Depth);
        Assert.Equal(((Rational)10).Pow(1000), network.Reactions[0].Forward.Expression.Value);
    }

    [Fact]
    public void TheDocumentedLimitsAreTheRealOnes()
    {
        var page = Repository.Read("docs/limits.md").Replace(",", "");
        Assert.All(typeof(Limits).GetFields(), limit => Assert.Matches($@"\b{limit.GetRawConstantValue()}\b", page));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Definitions(int count, Func<int, string> next) =>
        $"x' = a{count}\nlet a0 = x\n"
        + string.Join('\n', Enumerable.Range(0, count).Select(n => $"let a{n + 1} = {next(n)}"));
}
