using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Tests.Language;

public class SyntaxTests
{
    [Fact]
    public void StatementsAreKeptAfterAMistake()
    {
        var syntax = FileSyntax.Parse(
            "# A note\n\nA B → C @ k₁ fast /* why */\nx' = (1 +\nparam k₁ = 2 # per second",
            "case.crn"
        );
        Assert.Equal(
            [(3, CrnLexer.REACTION, 1), (4, CrnLexer.EQUATION, 5), (5, CrnLexer.DECLARATION, null)],
            syntax.Statements.Select(one => (one.Line.Number, one.Kind, one.Mistake?.Index))
        );
        var first = syntax.Statements[0];
        var spans = first.Tokens.SkipLast(1).Select(token => first.Line.At(token).Span);
        Assert.Equal(
            ["A", "B", "→", "C", "@", "k₁", "fast"],
            spans.Select(span => span.LineText.Substring(span.Column - 1, span.Length))
        );
        Assert.Equal("A note", syntax.Notes);
    }

    [Fact]
    public void EachStatementOfALongFileKeepsItsLine()
    {
        var text = string.Concat(Enumerable.Range(0, 2500).Select(i => i % 7 == 0 ? "A B\n\n" : "A -> B\n\n"));
        Assert.Equal(
            Enumerable.Range(0, 2500).Select(i => (2 * i + 1, i % 7 == 0)),
            FileSyntax.Parse(text, "").Statements.Select(one => (one.Line.Number, one.Mistake is not null))
        );
    }

    [Fact]
    public void TheTokensOfAnyTextCoverItsStatements()
    {
        foreach (var text in Enumerable.Range(0, 500).Select(FuzzTests.Mutated))
        {
            foreach (
                var statement in FileSyntax.Parse(text, "case.crn").Statements.Where(one => one.Line.Text.Length < 1000)
            )
            {
                var covered = string.Concat(statement.Tokens.Select(token => statement.Line.At(token).Text))
                    .Replace(" ", "");
                var whole = statement.Line.Text.Replace(" ", "");
                Assert.True(covered == whole || (whole[0] is '-' or '•' && covered == whole[1..]), text);
            }
        }
    }

    [Fact]
    public void TheKeywordsAreTheDocumentedOnes()
    {
        var page = Repository.Read("docs/language.md");
        Assert.Contains("param", Keywords.OfDeclarations);
        Assert.All(Keywords.OfDeclarations, keyword => Assert.Contains($"| `{keyword}", page));
        Assert.All(Keywords.OfDeclarations, keyword => Assert.True(Keywords.IsReserved(keyword.ToUpperInvariant())));
    }

    [Fact]
    public void NoKeywordTakesAName()
    {
        foreach (var word in Keywords.OfDeclarations)
        {
            Assert.Equal(word, CrnReader.Parse($"{word} -> B\n{word} + B -> C").Species[0].Name);
            Assert.Equal(word, CrnReader.Parse($"{word}' = 1").Species[0].Name);
            Assert.Equal(word, CrnReader.Parse($"{word}: A -> B @ k").Reactions[0].Label);
            Assert.Equal(2, CrnReader.Parse($"A -> B @ {word}\n{word} = 2").Parameters[0].Value!.Value);
        }
    }

    [Theory]
    [InlineData("N₂O₄\t⇌  2NO₂ @ k₁, k₋₁ fats  # why", "N₂O₄\t⇌  2NO₂ @ k₁, k₋₁ fast  # why")]
    [InlineData("𝐀 → B @ 2k₁ /* why */", "𝐀 → B @ 2*k₁ /* why */")]
    [InlineData("A → B @ ½k", "A → B @ ½*k")]
    [InlineData("A → B; k*A # why", "A → B @ rate k*A # why")]
    [InlineData("A → B @ k\nparam k = 1,5", "A → B @ k\nparam k = 1.5")]
    [InlineData("A → B @ k\nparam k = 1,500", null)]
    [InlineData("A ⇌ B @ k", null)]
    [InlineData("A → B @ k\ninit A", null)]
    public void ACertainRemedyIsAnEditThatKeepsTheRestAsTyped(string text, string? mended) =>
        Assert.Equal(mended, Assert.Single(Errors(text)).Edit is { } edit ? Apply(edit, text) : null);

    [Fact]
    public void AnEditGivesTheLineThatItsWordsShow()
    {
        var edits = 0;
        foreach (var text in DiagnosticTests.Mistakes.Concat(Enumerable.Range(0, 1000).Select(FuzzTests.Mutated)))
        {
            foreach (var error in Errors(text).Where(error => error.Edit is not null && !error.Remedy.Contains('…')))
            {
                var line = FileSyntax
                    .Parse(Apply(error.Edit!, text), "")
                    .Statements.Where(one => one.Line.Number == error.Line);
                var plain = Typography.Simplify(error.Remedy["write: ".Length..]).Replace(" ", "");
                Assert.True(plain == string.Concat(line.Select(one => one.Line.Text)).Replace(" ", ""), text);
                edits++;
            }
        }

        Assert.InRange(edits, 100, int.MaxValue);
    }

    // Some of these lines name species that their file does not have.
    [Fact]
    public void EachEditOfAKnownMistakeMendsIt() =>
        Assert.All(
            DiagnosticTests.Mistakes.Where(text => Errors(text) is [{ Edit: not null }]),
            text => Assert.All(Errors(Apply(Errors(text)[0].Edit!, text)), left => Assert.Equal("CRN031", left.Code))
        );

    [Theory]
    [InlineData("Text", "Syntax|Advice|Reading|Writing")]
    [InlineData("Syntax", "Advice|Reading|Writing")]
    [InlineData("Advice", "Reading|Writing")]
    public void AStageUsesNoLaterOne(string stage, string later) =>
        Assert.All(
            Directory.GetFiles(Repository.PathOf("src/CrnTimescales/Language/" + stage)),
            file => Assert.DoesNotMatch($@"Language\.({later})\b|\b({later})\.[A-Z]", File.ReadAllText(file))
        );

    private static List<Diagnostic> Errors(string text)
    {
        try
        {
            CrnReader.Parse(text);
            return [];
        }
        catch (InputException refusal)
        {
            return [.. refusal.Diagnostics.Where(found => found.IsError)];
        }
    }

    private static string Apply(TextEdit edit, string text)
    {
        var lines = text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Split('\n');
        lines[edit.Line - 1] = lines[edit.Line - 1]
            .Remove(edit.Column - 1, edit.Length)
            .Insert(edit.Column - 1, edit.NewText);
        return string.Join('\n', lines);
    }
}
