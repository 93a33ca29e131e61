using System.Text.Json;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Language;
using CrnTimescales.Tests.Reduction;

namespace CrnTimescales.Tests.Networks;

public class IntermediateTests
{
    private const string Enzyme = "E + S <-> ES @ k1, k-1\nES -> E + P @ k2\n";
    private const string Lindemann = "A + M <-> A* + M @ k1, k-1\nA* -> P @ k2\n";
    private const string Bromine =
        "Br2 -> 2Br @ k1\nBr + H2 -> HBr + H @ k2\nH + Br2 -> HBr + Br @ k3\nH + HBr -> H2 + Br @ k4\n"
        + "2Br -> Br2 @ k5\n";
    private const string LongChain = "A -> R @ k1 slow\nR + A -> P + S @ k2 fast\nS -> R @ k3 fast\n2R -> Q @ k4 slow";

    [Theory]
    [InlineData("intermediate A, B")]
    [InlineData("Intermediates: A, [B];")]
    [InlineData("intermediate A\nintermediate B, A")]
    public void TheStatementListsSpecies(string line) =>
        Assert.Equal<string>(["A", "B"], Read(line + "\nS -> A -> B -> P").Graded.Intermediates);

    [Theory]
    [InlineData("intermediate -> P @ k")]
    [InlineData("intermediate + A -> P")]
    [InlineData("intermediate (g) -> P")]
    [InlineData("intermediate formed: A -> P")]
    [InlineData("intermediates: A -> P")]
    [InlineData("intermediate' = -intermediate")]
    [InlineData("A -> P @ intermediate\nintermediate := 2")]
    public void TheWordIsStillAName(string text) => Assert.Empty(Read(text).Intermediates);

    [Theory]
    [InlineData("intermediate SE", "no reaction or equation has a species 'SE'")]
    [InlineData("intermediate k1", "cannot be an intermediate")]
    [InlineData("const S\nintermediate S", "cannot be an intermediate")]
    public void TheStatementRefusesWhatIsNoSpecies(string line, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Read(Enzyme + line)).Diagnostics[0].Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("--intermediates ESS", "did you mean 'ES'?")]
    [InlineData("--intermediates k1", "cannot be an intermediate")]
    [InlineData("--intermediates ES --fast ES", "two ways to ask for a steady state")]
    [InlineData("--intermediates ES --auto --until 1", "--auto chooses the split itself")]
    public void TheOptionSaysWhatIsWrong(string options, string words)
    {
        var result = Crn.Pipe(Enzyme, ["analyse", "-", .. options.Split(' ')]);
        Assert.NotEqual(0, result.Code);
        Assert.Contains(words, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Bromine, "H,Br", "2 1 1 1 0", "0 1 0 0 1")]
    [InlineData(Enzyme, "ES", "0 0 0", "1 0 1 0")]
    [InlineData(Enzyme + "small E, ES", "ES", "0 0 0", "1 0 1 0")]
    [InlineData("A + B <-> X fast\nX -> P slow", "X", "1 0 1", "0 0 1 0")]
    [InlineData(LongChain, "R,S", "4 1 1 0", "0 2 0 2 0")]
    public void EachFluxKeepsItsOrder(string text, string names, string orders, string scales)
    {
        var graded = Read(text).WithIntermediates(names.Split(',')).Graded;
        Assert.Equal(orders, string.Join(' ', graded.Steps.Select(step => step.Order)));
        Assert.Equal(scales, string.Join(' ', graded.Scales));
    }

    [Theory]
    [InlineData(Bromine, "H,Br", "")]
    [InlineData(Bromine + "small H2", "H,Br", "R2,R3")]
    [InlineData(LongChain, "R,S", "")]
    [InlineData("A -> f X @ k\nX -> P @ rate V*share\nlet share = X/(K + X)", "X", "")]
    [InlineData("A <-> X @ rate a*A - b*X^2\nX -> P @ c*sqrt(X) slow\ny' = X - eps*y", "X,y", "")]
    public void NoNumberChangesAtTheFilesEps(string text, string names, string fast)
    {
        static IEnumerable<double> Field(Network network) =>
            network
                .RightHandSides()
                .Select(side => side.Substitute(network.ExpandedDefinitions()))
                .Select(side => Arithmetic.Of(side.Replace(leaf => leaf.Kind == ExprKind.Eps ? network.Eps : null)));
        var written = Read(text + "\neps = 0.1");
        var graded = written.Adjust([], fast.Length > 0 ? [fast] : [], [], [names]);
        Assert.True(graded.Graded.IsRegraded);
        Assert.Equal(Field(written), Field(graded), (a, b) => Math.Abs(a - b) < 1e-12);

        // What convert writes is the same field at every eps, also once eps has moved.
        foreach (var network in (Network[])[graded, graded.WithEps(new(1, 50))])
        {
            var again = Read(CrnWriter.Write(network.Graded.AsNetwork()));
            Assert.Equal(
                Field(network.WithEps(new(1, 7))),
                Field(again.WithEps(new(1, 7))),
                (a, b) => Math.Abs(a - b) < 1e-9
            );
        }
    }

    [Theory]
    [InlineData(Enzyme, "ES", "P", "k2*E_total*S/((k-1 + k2)/k1 + S)")]
    [InlineData(Lindemann, "A*", "P", "eps*k1*k2*A*M/(k-1*M + k2)")]
    [InlineData(Bromine, "H,Br", "HBr", "eps^2*2*k2*sqrt(k1/k5)*H2*sqrt(Br2)/(1 + k4*HBr/(k3*Br2))")]
    [InlineData("2NO <-> D fast\nD + O2 -> 2NO2 slow", "D", "NO", "-eps^2*2*k1*k2*NO^2*O2/k-1")]
    [InlineData("I -> 2 f R @ kd\nR + M -> R @ kp\n2R -> 0 @ kt", "R", "M", "-eps^2*kp*M*sqrt(f*kd/kt)*sqrt(I)")]
    [InlineData("A -> X @ k\nX -> P @ rate V*X/(K + X)", "X", "P", "eps*k*A")]
    [InlineData(
        "A + S <-> AS fast\nB + S <-> BS fast\nAS + BS -> P + 2S slow",
        "AS,BS",
        "P",
        "k3*S_total^2*(k1/k-1)*(k2/k-2)*A*B/(1 + k1*A/k-1 + k2*B/k-2)^2"
    )]
    public void TheLeadingFlowIsTheTextbooksLaw(string text, string names, string species, string law) =>
        Analyse(text, names, levels: 1).AssertRate(species, law);

    [Fact]
    public void ARadicalIsSolvedForThoughItsSourceIsLinear()
    {
        var report = Analyse(Bromine, "H,Br").Report();
        Assert.Contains("from two intermediates.", report, StringComparison.Ordinal);
        Assert.Contains("Br ≈ eps*sqrt(k1/k5)*sqrt(Br2)", report, StringComparison.Ordinal);
        Assert.Contains("The model as written has eps = 1", report, StringComparison.Ordinal);
        Assert.DoesNotContain("Speed", report, StringComparison.Ordinal);
    }

    [Fact]
    public void SlowTerminationSettlesBeforeTheReactantMoves()
    {
        var found = Analyse(LongChain, "R,S");
        Assert.Equal([0, 1, 2], found.Orders());
        found.AssertRate("P", "eps^3*k2*sqrt(k1/(2*k4))*A^(3/2)");
    }

    [Theory]
    [InlineData(Enzyme + "param k1 = 1e7, k-1 = 1e3, k2 = 100\ninit S = 1e-4, E = 1e-6", "ES", "5")]
    [InlineData(Lindemann + "param k1 = 1e6, k-1 = 1e9, k2 = 1e6\ninit A = 1e-3, M = 1e-3", "A*", "0.01")]
    [InlineData(
        Bromine + "param k1 = 1e-3, k2 = 2e4, k3 = 1e11, k4 = 1e10, k5 = 1e8\ninit H2 = 0.01, Br2 = 0.01",
        "H,Br",
        "5000"
    )]
    public void WithPhysicalConstantsTheErrorIsSmallAndFallsWithTheOrder(string text, string names, string until)
    {
        var result = Crn.Pipe(text, "compare", "-", "--intermediates", names, "--until", until, "--format", "json");
        using var json = JsonDocument.Parse(result.Output);
        var errors = json
            .RootElement.GetProperty("orders")
            .EnumerateArray()
            .Select(order => order.GetProperty("errors")[0].GetProperty("error").GetDouble())
            .ToList();
        Assert.InRange(errors[0], 1e-6, 1e-2);
        Assert.InRange(errors[1], 0, errors[0] / 50);
    }

    [Fact]
    public void AnotherSplitSetsTheFilesIntermediatesAside()
    {
        var network = Read(Enzyme + "intermediate ES");
        Assert.Equal<string>(["ES"], network.Adjust(["k1=2", "eps=0.1"], [], []).Graded.Intermediates);
        Assert.Equal<string>(["S"], network.Adjust([], [], [], ["[S]"]).Graded.Intermediates);
        Assert.Equal<int>([0, 0, 0, 0], network.Adjust([], ["R1"], []).Graded.Scales);
        Assert.Equal([0, 0, 1], network.Adjust([], ["R1"], [], ["ES"]).Graded.MarkedOrders);
        Assert.False(network.WithoutIntermediates().Graded.DependsOnEps);
    }

    [Fact]
    public void ASingularLimitKeepsItsOrdersAndSaysSo()
    {
        var result = Crn.Pipe("A <-> X fast\nX -> P slow\nlimit eps -> 0", "check", "-", "--intermediates", "X");
        Assert.Contains("change none of its orders", result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("Small", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void ARefusalPointsToTheSteadyState()
    {
        Assert.Contains("`--intermediates A,B`", Given.Text(Enzyme).Report(), StringComparison.Ordinal);
        Assert.Contains("Check the intermediates", Analyse(Enzyme, "P").Report(), StringComparison.Ordinal);
    }

    private static Network Read(string text) => NetworkFile.Read(text, "test.crn").Network;

    private static Findings Analyse(string text, string names, int levels = int.MaxValue) =>
        Analyser.Analyse(Read(text).WithIntermediates(names.Split(',')), new() { Levels = levels }, new Budget());
}
