using CrnTimescales.Editing;
using CrnTimescales.Language.Syntax;

namespace CrnTimescales.Tests.Editing;

public class SourceDocumentTests
{
    private const string Enzyme = "bind: E + S <-> C @ k1, k-1 fast\nC -> E + P @ k2 slow\n";

    [Theory]
    [InlineData("\uFEFF𝐴 → N₂O₂ @ k fats", "\uFEFF𝐴 → N₂O₂ @ k «fats»", "\uFEFF𝐴 → N₂O₂ @ k fast")]
    [InlineData("A -> B\r\n\r\nparma k1 = 1", "A -> B\r\n\r\n«parma» k1 = 1", "A -> B\r\n\r\nparam k1 = 1")]
    [InlineData(
        "# 😀\u2028N₂O₂ -> B\rinit N₂O3 = 1",
        "# 😀\u2028N₂O₂ -> B\rinit «N₂O3» = 1",
        "# 😀\u2028N₂O₂ -> B\rinit N2O2 = 1"
    )]
    [InlineData("H+ -> B\nlet z = [H+", "H+ -> B\nlet z = [«H+»", "H+ -> B\nlet z = [H+]")]
    public void AProblemHasItsPlaceAndItsFix(string text, string marked, string mended)
    {
        var cursor = Cursor.In(text);
        var problem = Assert.Single(cursor.Document.Problems);
        Assert.Equal(marked, cursor.Marking(problem.Range));
        Assert.Equal(mended, TextChange.Apply(text, [problem.Fix!]));
        Assert.Empty(SourceDocument.Parse(mended).Problems);
    }

    [Theory]
    [InlineData(@"2A \to B @ k fast", @"Number:2 Species:A Arrow:\to Species:B Operator:@ Constant:k Speed:fast")]
    [InlineData("x' = -k # a @ b", "Species:x Operator:' Operator:= Operator:- Constant:k Comment:# a @ b")]
    [InlineData("title A /* c */ b", "Keyword:title Text:A  Comment:/* c */ Text: b")]
    [InlineData("/* a\r\nA -> B */ small -> 0", "Comment:/* a Comment:A -> B */ Species:small Arrow:-> Number:0")]
    [InlineData("(1) 𝐴→½B(fast)", "Label:(1) Species:𝐴 Arrow:→ Number:½ Species:B Speed:(fast)")]
    [InlineData("let a = x²", "Keyword:let Definition:a Operator:= Constant:x Operator:²")]
    [InlineData("param k = 2 /s", "Keyword:param Constant:k Operator:= Number:2 Unit:/s")]
    [InlineData(
        "d: every 2 h: k += 1",
        "Label:d: Keyword:every Number:2 Unit:h Operator:: Constant:k Operator:+= Number:1"
    )]
    [InlineData(
        "z: 0 = delay(z, 1)",
        "Species:z Operator:: Number:0 Operator:= Function:delay Operator:( Species:z Operator:, Number:1 Operator:)"
    )]
    [InlineData("units: mM, s", "Keyword:units: Unit:mM, s")]
    [InlineData("A -> f B @ exp(", "Species:A Arrow:-> Constant:f Species:B Operator:@ Function:exp Operator:(")]
    public void EachPieceHasItsColour(string text, string expected) =>
        Assert.Equal(expected, string.Join(' ', Pieces(text)));

    [Fact]
    public void EveryKeywordOfTheGrammarIsColouredAndOffered()
    {
        var offered = SourceDocument.Parse("").Complete(0).Select(one => one.Label);
        Assert.Empty(Keywords.OfDeclarations.Except(offered));
        Assert.All(
            Keywords.OfDeclarations,
            keyword =>
                Assert.StartsWith(
                    "Keyword:" + keyword,
                    Pieces(keyword + (keyword == "limit" ? " eps -> 0" : " x")).First()
                )
        );
    }

    [Theory]
    [InlineData("«N₂O₂» -> 2NO\ninit [«N2O2|»]₀ = 1\nlet a = k[«N2O2»] + \"«N2O2»\" + «N2O2»(t) # N2O2")]
    [InlineData("A <-> B @ k1, «k₋|₁»\r\nparam «k_{-1}» = 2, k = «k–1» + k - 1")]
    [InlineData("d[«H+»]/dt = -[«H⁺»]\n«|H+» + ")]
    [InlineData("d/dt («x») = -«x|»\n«x»(0) = 1\neps*dy/dt = exp(«x»)")]
    [InlineData("«NO(g)» -> B @ rate k*«NO(g)|» + NO")]
    public void ReferencesAreFoundInEverySpelling(string marked)
    {
        var cursor = Cursor.In(marked.Replace("«", "").Replace("»", ""));
        Assert.Equal(marked.Replace("|", ""), cursor.Marking(cursor.Document.FindReferences(cursor.Offset)));
    }

    [Theory]
    [InlineData("A -> B @ k|\nparam «k» = 1")]
    [InlineData("A -> B @ k|\nlet «k» = 2*a")]
    [InlineData("init B| = 1\nA -> «B»\nB -> C")]
    [InlineData("y' = x|\nd«x»/dt = 1")]
    [InlineData("x' = z|\ninit z = 1\n«z»: 0 = z - x")]
    [InlineData("«A» + \nA| -> B @")]
    public void ADefinitionIsWhereANameGetsItsMeaning(string marked)
    {
        var cursor = Cursor.In(marked.Replace("«", "").Replace("»", ""));
        Assert.Equal(marked.Replace("|", ""), cursor.Marking(cursor.Document.FindDefinition(cursor.Offset)!.Value));
    }

    [Theory]
    [InlineData(
        Enzyme + "init E| = 0.1",
        "E: species; dE/dt = -k1*E*S + k-1*C + eps*k2*C; at the start, E = 0.1; conserved: E_total = E + C"
    )]
    [InlineData(
        "b|ind: 2A <-> B @ a fast, b slow",
        "reaction; bind+: 2A -> B (fast);   rate = a*A^2; bind-: B -> 2A (slow);   rate = eps*b*B"
    )]
    [InlineData("A -> B -|> C", "reaction; R2: B -> C;   rate = k2*B")]
    [InlineData(Enzyme + "param k1|", "k1: constant; no value is given; dimension: concentration^-1 time^-1")]
    [InlineData("2A -> B @ k|\nparam k = 1000 /M/s\nunits mM, min", "k: constant; k = 1000 /M/s = 60 /mM/min")]
    [InlineData("2A -> B @ k|\ninit A = 1 M", "k: constant; no value is given; unit: /M/s")]
    [InlineData("x' = K|\nlet K = a/b\nparam a = 1, b = 3", "K: definition; K = a/b ≈ 0.333333")]
    [InlineData(Enzyme + "small E_total|", "E_total: conserved total; E_total = E + C")]
    [InlineData(
        "A| -> 0 @ k\nA + -> C\ninit C = 1",
        "A: species; dA/dt = -k*A; at the start, A = 0; (as if lines 2, 3, with errors, were not there)"
    )]
    [InlineData(
        "A| -> B @ k\ndose: every 2: A += 1",
        "A: species; dA/dt = -k*A; at the start, A = 0; dose: every 2 from 0: A += 1; conserved between events: A_total = A + B"
    )]
    [InlineData(
        "A -> B @ k|\nparam k = 1\nat 5: k = 2",
        "k: constant between events; at the start, k = 1; at 5: k = 2"
    )]
    [InlineData(
        "x' = z|\n0 = z^3 - x\ninit z = 2",
        "z: unknown of an algebraic rule; 0 = z^3 - x; from the guess z = 2"
    )]
    [InlineData("x' = a|\nlet a = 2*z\nz: 0 = z^3 - x\ninit z = 2", "a: definition; a = 2*z")]
    [InlineData("A| + ", "A: constant")]
    [InlineData("A -> B # A|", null)]
    public void AHoverSaysWhatTheNetworkMakesOfIt(string marked, string? expected)
    {
        var (document, offset) = Cursor.In(marked);
        var hover = document.Describe(offset);
        Assert.Equal(expected, hover is null ? null : string.Join("; ", hover.Lines.Prepend(hover.Heading)));
    }

    [Theory]
    [InlineData("par|", "param title E", "k1 fast exp par")]
    [InlineData("E + |", "E S C P", "k1 param exp")]
    [InlineData("P -> 2|", "", "E")]
    [InlineData("P -> 2S|", "S E", "k1")]
    [InlineData("P -> S @ |", "k1 k-1 E rate exp eps fast", "param in")]
    [InlineData("P -> S @ k2 |", "fast slow", "k1 E exp rate")]
    [InlineData("P -> S @ k2*[|]", "E", "k1 exp")]
    [InlineData("param |", "k1 k2", "E exp fast")]
    [InlineData("param k1 = 1, k|", "k2", "k E exp")]
    [InlineData("init |", "E", "k1")]
    [InlineData("species E |", "in", "S fast")]
    [InlineData("let a = 2*|", "k1 E sqrt time", "param fast")]
    [InlineData("P -> S # |", "", "E fast")]
    [InlineData("wh|", "when at every", "from")]
    [InlineData("every 24 |", "from until", "and fast E")]
    [InlineData("dose: when |", "S k1 time", "until")]
    [InlineData("when S < 1 |: E = 1", "and or", "from E")]
    [InlineData("at 5, |", "delay priority", "E until")]
    [InlineData("at 5: |", "E k1", "until")]
    [InlineData("0 = E - |", "S k1 delay", "param")]
    [InlineData("name |", "E k1", "exp")]
    [InlineData("title An |", "", "E")]
    public void CompletionOffersWhatTheGrammarTakes(string line, string wanted, string unwanted)
    {
        var (document, offset) = Cursor.In(Enzyme + line);
        var labels = document.Complete(offset).Select(one => one.Label).ToList();
        Assert.Empty(wanted.Split(' ', StringSplitOptions.RemoveEmptyEntries).Except(labels));
        Assert.Empty(unwanted.Split(' ').Intersect(labels));
        Assert.Distinct(labels);
    }

    [Theory]
    [InlineData("init H|", "H+", "init H⁺")]
    [InlineData("let a = 2*H|", "H+", "let a = 2*[H+]")]
    [InlineData("let a = [H|]", "H+", "let a = [H+]")]
    [InlineData("0 -> 2N|", "N2O2", "0 -> 2N₂O₂")]
    [InlineData("0 -> |", "2PG", "0 -> \"2PG\"")]
    public void ACompletionIsSpeltForItsPlace(string line, string label, string expected)
    {
        var (document, offset) = Cursor.In("H⁺ + N₂O₂ -> \"2PG\"\n" + line);
        var change = document.Complete(offset).Single(one => one.Label == label).Change;
        Assert.Equal(expected, TextChange.Apply(document.Text, [change]).Split('\n')[1]);
    }

    [Fact]
    public void TheOutlineHasTheStepsAndTheNames() =>
        Assert.Equal(
            "E + S <-> C (bind), E (species), S (species), C (species), k1 (constant), k-1 (constant), "
                + "C -> E + P (R2), P (species), k2 (constant)",
            string.Join(", ", SourceDocument.Parse(Enzyme).Outline.Select(one => $"{one.Name} ({one.Detail})"))
        );

    [Fact]
    public void SbmlAndTextsPastALimitHaveOnlyProblems()
    {
        foreach (var text in (string[])["<sbml>\n<model", new('A', 5_000_001), "A -> B\0"])
        {
            var document = SourceDocument.Parse(text);
            Assert.Contains(document.Problems, problem => problem.IsError);
            Assert.Empty(document.Colours);
            Assert.Empty(document.Format());
            Assert.Empty(document.Complete(1));
            Assert.NotNull(document.Rename(1, "B").Refusal);
        }
    }

    [Fact]
    public void ATextWithTooManyErrorsKeepsItsColours()
    {
        var document = SourceDocument.Parse(string.Concat(Enumerable.Repeat("A -> B @\n", 150)));
        Assert.Equal("CRN044", document.Problems[^1].Code);
        Assert.Equal(150 * 4, document.Colours.Count);
    }

    [Fact]
    public void WorkCanBeCancelled()
    {
        var (document, cancelled) = (SourceDocument.Parse(Enzyme), new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => SourceDocument.Parse(Enzyme, cancellation: cancelled));
        Assert.Throws<OperationCanceledException>(() => document.Rename(6, "X", cancelled));
    }

    private static IEnumerable<string> Pieces(string text) =>
        SourceDocument.Parse(text).Colours.Select(one => $"{one.Kind}:{text[one.Range.Start..one.Range.End]}");
}
