using CrnTimescales.Editing;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Tests.Language;

namespace CrnTimescales.Tests.Editing;

/// <summary>Renaming and formatting. The judge is the network that is read from the new text.</summary>
public class RewritingTests
{
    private const int Mutants = 100;

    [Theory]
    [InlineData(
        "\uFEFF𝐴| → B @ rate k[A]²\r\ninit A = 1 # A",
        "N₂O₂",
        "\uFEFFN₂O₂ → B @ rate k[N₂O₂]²\r\ninit N₂O₂ = 1 # A"
    )]
    [InlineData("S| -> P @ rate k*S + [S]\n[S]0 = 1", "H+", "H+ -> P @ rate k*[H+] + [H+]\n[H+]0 = 1")]
    [InlineData("A <-> B @ k1, k₋₁|\nparam k_{-1} = 2", "kb", "A <-> B @ k1, kb\nparam kb = 2")]
    [InlineData("A -> B @ a|*2\nparam a = 2", "k-1", "A -> B @ k-1*2\nparam k-1 = 2")]
    [InlineData("A -> B @ a|*2\nparam a = 2", "k-a", "A -> B @ \"k-a\"*2\nparam k-a = 2")]
    [InlineData("2A| -> B @ rate [A]", "\"2PG\"", "2\"2PG\" -> B @ rate \"2PG\"")]
    [InlineData("dx|/dt = -x(t)\nx(0) = 1", "y", "dy/dt = -y(t)\ny(0) = 1")]
    [InlineData("E| <-> C @ a, b\nlet v = b*E_total", "F", "F <-> C @ a, b\nlet v = b*F_total")]
    [InlineData("A| -> B @ k\nA + -> C", "X", "X -> B @ k\nX + -> C")]
    [InlineData("A| -> 0\nwhen A < 1 and A > 0: A += A", "H+", "H+ -> 0\nwhen [H+] < 1 and [H+] > 0: [H+] += [H+]")]
    [InlineData("x' = delay(z|, 1)\nz: 0 = z - x", "w₁", "x' = delay(w₁, 1)\nw₁: 0 = w₁ - x")]
    [InlineData("A| -> B\nname A \"A\"", "X", "X -> B\nname X \"A\"")]
    [InlineData("N2| -> B", "N₂", "N₂ -> B")]
    public void RenamingSpellsTheNameForEachPlace(string marked, string name, string expected)
    {
        var (document, offset) = Cursor.In(marked);
        var (changes, refusal) = document.Rename(offset, name);
        Assert.Equal(expected, refusal ?? TextChange.Apply(document.Text, changes));
    }

    [Theory]
    [InlineData("A| -> N2O2", "N₂O₂", "'N2O2' is in use, on line 1")]
    [InlineData("A -> B @ a|\nB -> C", "k2", "'k2' is in use, on line 2")]
    [InlineData("A -> B\nparam k1| = 1", "a", "line 1 would get 'k1' by its number")]
    [InlineData("let b = k1|\nA -> B\nB + ", "a", "line 2 would get 'k1' by its number")]
    [InlineData("A -> B\nB -> C @ k1|", "a", "would get 'k1' by its number")]
    [InlineData("A| -> B", "eps", "the small parameter")]
    [InlineData("A| -> B", "fast", "is no name")]
    [InlineData("A| -> B", "", "is no name")]
    [InlineData("A| -> B", "k 1", "is no name")]
    [InlineData("A| -> B", "2X", "is no name")]
    [InlineData("A| -> B", "X\nY", "is no name")]
    [InlineData("A| -> B", "X # c", "is no name")]
    [InlineData("A| -> B", "\"=X\"", "cannot start with")]
    [InlineData("A -> B @ k\nparam k = 1 /s, a| = 2", "s", "line 2 would be read differently")]
    [InlineData("E <-> C\nsmall E_total|", "X", "named after its species")]
    [InlineData("A -|> B", "X", "only a species")]
    public void RenamingIsRefusedWithItsReason(string marked, string name, string reason)
    {
        var (document, offset) = Cursor.In(marked);
        var (changes, refusal) = document.Rename(offset, name);
        Assert.Contains(reason, refusal);
        Assert.Empty(changes);
    }

    [Theory]
    [InlineData("  E+S<->C@k1 ,k-1   fast  ", "E + S <-> C @ k1, k-1 fast\n")]
    [InlineData("x'=-a*( x+1 )/b-y²\r\nparam  a=1,b=-2 /s", "x' = -a*(x + 1)/b - y²\r\nparam a = 1, b = -2 /s\r\n")]
    [InlineData("A->B     @ k   # one\nB  ->  C @ l# two\n", "A -> B   @ k   # one\nB -> C @ l # two\n")]
    [InlineData("H+ +OH-  →H₂O /* a */@ k\n\n\n  # c \n", "H+ + OH- → H₂O /* a */@ k\n\n\n  # c\n")]
    [InlineData("A->B@k+1\nA<->B@0,5\nB->C\n", "A->B@k+1\nA<->B@0,5\nB -> C\n")]
    [InlineData("\uFEFF title  A  b\nA->B\t# c\n", "\uFEFFtitle A  b\nA -> B\t# c\n")]
    [InlineData("z:0=z-x\nx'=-z\nwhen x<1 ,delay  2 :x+=1\n", "z: 0 = z - x\nx' = -z\nwhen x < 1, delay 2: x += 1\n")]
    public void FormattingEvensOutTheBlanks(string text, string expected) => Assert.Equal(expected, Formatted(text));

    [Fact]
    public void EveryNameOfTheExamplesAndOfRandomNetworksIsFoundWhereverItStands()
    {
        string[] names = ["Zq", "Zq₂", "Zq+", "k-99", "\"Z q\""];
        var random = new Random(1);
        var texts = ExampleLibrary
            .All.Select(example => example.Text)
            .Concat(Enumerable.Range(0, 20).Select(seed => CrnWriter.Write(new RandomNetworks(seed).Next())));
        var (tried, done) = (0, 0);
        foreach (var text in texts)
        {
            var document = SourceDocument.Parse(text);
            var entries = document.Outline.Where(entry => entry.Kind != SyntaxKind.Label).ToList();
            var (entry, name) = (entries[random.Next(entries.Count)], names[tried++ % names.Length]);
            if (document.Rename(entry.NameRange.Start, name) is (var changes, null))
            {
                var (before, after) = (CrnReader.Parse(text), CrnReader.Parse(TextChange.Apply(text, changes)));
                var map = new Dictionary<string, Expr> { [CrnReader.ReadName(name)] = Expr.Symbol(entry.Name) };
                Assert.DoesNotContain(entry.Name, after.Names());
                Assert.Equal(
                    before.AllExpressions().Concat(before.RightHandSides()).Select(one => one.ToString()),
                    after.AllExpressions().Concat(after.RightHandSides()).Select(one => one.Substitute(map).ToString())
                );
                done++;
            }
        }

        Assert.InRange(done, 0.9 * tried, tried);
    }

    [Fact]
    public void FormattingAMutatedFileIsIdempotentAndKeepsItsCommentsAndItsNetwork()
    {
        var changed = 0;
        for (var seed = 0; seed < Mutants; seed++)
        {
            var random = new Random(seed);
            var text = string.Concat(
                FuzzTests
                    .Mutated(seed)
                    .Select(one =>
                        one == ' '
                            ? new(
                                ' ',
                                random.Next(40) switch
                                {
                                    0 => 0,
                                    < 9 => 3,
                                    _ => 1,
                                }
                            )
                            : one.ToString()
                    )
            );
            var formatted = Formatted(text);
            Assert.True(formatted == Formatted(formatted), $"seed {seed}:\n{text}");
            Assert.True(Meaning(text) == Meaning(formatted), $"seed {seed}:\n{text}");
            Assert.Equal(text.Where(one => !char.IsWhiteSpace(one)), formatted.Where(one => !char.IsWhiteSpace(one)));
            Assert.Equal(Comments(text), Comments(formatted));
            changed += formatted == text ? 0 : 1;
        }

        Assert.InRange(changed, Mutants / 3, Mutants);
    }

    [Fact]
    public void AnyPlaceOfAMutatedFileHasAnAnswer()
    {
        for (var seed = Mutants; seed < 2 * Mutants; seed++)
        {
            var text = FuzzTests.Mutated(seed);
            var (document, offset, end) = (SourceDocument.Parse(text), new Random(seed).Next(text.Length + 1), 0);
            foreach (var (range, _) in document.Colours)
            {
                Assert.True(end <= range.Start && range.Start < range.End, $"seed {seed}:\n{text}");
                Assert.False(text.AsSpan(range.Start..range.End).ContainsAny('\r', '\n'));
                end = range.End;
            }

            Assert.All(
                document.Problems,
                problem => Assert.InRange(problem.Range.End, problem.Range.Start, text.Length)
            );
            Assert.All(
                document.Outline,
                entry => Assert.InRange(entry.NameRange.End, entry.Range.Start, entry.Range.End)
            );
            Assert.All(document.Complete(offset), one => Assert.True(one.Change.Range.Touches(offset)));
            Assert.True(document.Describe(offset)?.Range.Touches(offset) ?? true);
            var (changes, refusal) = document.Rename(offset, "Zq");
            Assert.Equal(refusal is null, TextChange.Apply(text, changes).Contains("Zq"));
        }
    }

    private static string Formatted(string text) => TextChange.Apply(text, SourceDocument.Parse(text).Format());

    private static IEnumerable<string> Comments(string text) =>
        from piece in SourceDocument.Parse(text).Colours
        where piece.Kind == SyntaxKind.Comment
        select text[piece.Range.Start..piece.Range.End];

    private static string Meaning(string text)
    {
        try
        {
            return CrnWriter.Write(CrnReader.Parse(text));
        }
        catch (InputException refusal)
        {
            return string.Join(' ', refusal.Diagnostics.Where(one => one.IsError).Select(one => (one.Line, one.Code)));
        }
    }
}
