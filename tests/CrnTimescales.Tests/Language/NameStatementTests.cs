using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;

namespace CrnTimescales.Tests.Language;

public class NameStatementTests
{
    private const string Scheme = "bind: H+ + CH2(S) -> C7H14OOH4-2O2 @ k-1\nX: X -> 0 @ kd\n";

    [Theory]
    [InlineData("name H+ \"proton\"", "H+", "proton")]
    [InlineData("NAME [H⁺] “the H⁺ ion”  # why", "H+", "the H⁺ ion")]
    [InlineData("name CH2(S) \"singlet -> triplet @ 300 K # hot\";", "CH2(S)", "singlet -> triplet @ 300 K # hot")]
    [InlineData("name C7H14OOH4-2O2 \"a \"\"peroxy\"\" radical\"", "C7H14OOH4-2O2", "a \"peroxy\" radical")]
    [InlineData("name k-1 \"k = 1\"", "k-1", "k = 1")]
    [InlineData("name \"X\" \"the species\"", "X", "the species")]
    public void ASymbolGetsItsName(string line, string id, string text) =>
        Assert.Equal(new(id, text), Assert.Single(CrnReader.Parse(Scheme + line).Descriptions.Symbols));

    [Theory]
    [InlineData("name bind \"a step\"", "bind")]
    [InlineData("name X: \"a step\"", "X")]
    public void AReactionGetsItsName(string line, string label) =>
        Assert.Equal(new(label, "a step"), Assert.Single(CrnReader.Parse(line + "\n" + Scheme).Descriptions.Labels));

    [Theory]
    [InlineData("name bnid \"a step\"", "did you mean 'bind'?")]
    [InlineData("name kd: \"a step\"", "no reaction 'kd'")]
    [InlineData("name X \"one\"\nname X \"two\"", "already has a name, on line 3")]
    [InlineData("name X \" \"", "the name is empty")]
    [InlineData("name X glucose", "a text in quotes")]
    [InlineData("name X = \"glucose\"", "a text in quotes")]
    public void AMistakeIsNamed(string line, string message)
    {
        var error = Assert.Throws<InputException>(() => CrnReader.Parse(Scheme + line)).Diagnostics[0];
        Assert.Contains(message, error.Message + error.Remedy);
    }

    [Theory]
    [InlineData("name -> \"B\"")]
    [InlineData("name + \"A\" -> \"B\"")]
    [InlineData("name a: \"A\" -> \"B\"")]
    [InlineData("name a:A-> \"B\"")]
    public void AReactionThatStartsWithTheWordIsStillOne(string line) => Assert.Single(CrnReader.Parse(line).Reactions);

    [Fact]
    public void AnyTextReadsBackTheSame()
    {
        string[] pieces =
        [
            "\"",
            "“",
            "”",
            "#",
            "//",
            "/*",
            "*/",
            "@",
            "->",
            "=",
            ";",
            " ",
            "\\",
            "\\to",
            "$",
            "₂",
            "é",
            "𝛽",
            "a",
            "%",
            "'",
        ];
        var (random, network) = (new Random(1), CrnReader.Parse(Scheme));
        for (var round = 0; round < 300; round++)
        {
            var text = Descriptions.DisplayName(string.Concat(random.GetItems(pieces, random.Next(1, 7)))) ?? "a";
            var names = network.Names().ToImmutableDictionary(name => name, _ => text);
            var written = CrnWriter.Write(network with { Descriptions = new() { Symbols = names } });
            Assert.Equal(names.ToDictionary(), CrnReader.Parse(written).Descriptions.Symbols.ToDictionary());
        }
    }
}
