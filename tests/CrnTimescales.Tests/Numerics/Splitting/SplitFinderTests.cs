using CrnTimescales.Export;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Splitting;

namespace CrnTimescales.Tests.Numerics.Splitting;

public class SplitFinderTests
{
    private const string Chain = "A -> B @ 1\nB -> C @ 200\nC -> D @ 500\ninit A = 1\n";

    [Fact]
    public void FindsShortLivedIntermediates()
    {
        var finder = Find(Chain, 3);
        var best = finder.Candidates().First();
        Assert.Equal((3, 2), (finder.Dimension, finder.Gaps!.FastModes));
        Assert.Equal(["B", "C"], best.Eliminated.ToList());
        Assert.Equal(200, finder.Gaps.After(2), 1e-6);
        Assert.Equal(["R2", "R3"], finder.Speeds.Behind(best.Eliminated));
    }

    [Fact]
    public void LumpsAFastEquilibriumThatIsWrittenAsEquations()
    {
        var best = Find("x' = -100*x + 100*y - 0.2*x\ny' = 100*x - 100*y - y^2\ninit x = 2", 5).Candidates().First();
        Assert.Contains(best.Fast.ToString(), (string[])["x:y", "y:x"]);
    }

    [Theory]
    [InlineData("E:-1*S:C", "C:E:S")]
    [InlineData("E:-1*S:C,D:C:S", "C:E:S,D:E:2*S")]
    [InlineData("A:-1*B", "A:-1*B")]
    public void NamesTheComplexesAsFast(string found, string expected)
    {
        var network = CrnReader.Parse("E + S <-> C @ 1, 1\nC + S <-> D @ 1, 1\n0 -> A + B @ 1");
        Assert.Equal(expected, string.Join(',', Complexes.Prefer([.. found.Split(',').Select(text => FastSpecies.Parse(text, network)!)])));
    }

    [Theory]
    [InlineData("X -> Y @ 1\nM + A -> M + B @ 1\ninit M = 1", 3)]
    [InlineData("D -> Z @ 0", 3)]
    [InlineData("0 -> W @ 2\nW -> 0 @ 1\ninit W = 2", 3)]
    [InlineData("A -> Q @ 3", 3)]
    [InlineData("D -> Q @ 3", 4)]
    public void CountsOnlyDirectionsThatMove(string more, int dimension) => Assert.Equal(dimension, Find(Chain + more, 3).Dimension);

    [Theory]
    [InlineData("A -> B @ 1\nB -> C @ 2\ninit A = 1", "no spectral gap")]
    [InlineData("x' = y\ny' = -x\ninit x = 1", "no spectral gap")]
    [InlineData("A -> B @ 1\ninit A = 1", "one direction")]
    [InlineData("A -> B @ 1", "nothing moves")]
    [InlineData("x' = 100*(x - x^3/3 - y)\ny' = x\ninit x = 2", "no split was found")]
    public void SaysWhyThereIsNoSplit(string network, string reason)
    {
        var finder = Find(network, 10);
        Assert.Empty(finder.Candidates());
        Assert.Contains(reason, finder.Obstacle);
    }

    [Fact]
    public void WarnsOfARunThatIsOverBeforeItIsMeasured()
    {
        Assert.Empty(Find(Chain, 3).Cautions);
        Assert.Contains("weak test", Assert.Single(Find("0 -> A @ 1\nA -> B @ 1\nB -> 0 @ 200", 200).Cautions));
    }

    [Fact]
    public void GrowsOnlyWhatHasAClosedFormWhereOneIsNeeded()
    {
        // y = x·exp(-y) has no closed form, and z = x has.
        var network = CrnReader.Parse("x' = -x\ny' = 500*(x*exp(-y) - y)\nz' = 300*(x - z)\ninit x = 1");
        string[] Eliminated(bool isCode) =>
            [.. new SplitFinder(network, new(3) { Formulas = new(new ExportOptions { MayBeImplicit = isCode }.FileLimits) }, new()).Candidates().First().Eliminated];
        Assert.Equal(["z"], Eliminated(isCode: false));
        Assert.Equal(["y", "z"], Eliminated(isCode: true));
    }

    [Fact]
    public void ForecastsTheErrorOfALinearModel()
    {
        // With A = exp(-t), B is exp(-t)/(k - 1) after its layer. The series of order p stops at k^-p, so it misses a share k^-p.
        const double K = 40;
        var course = new ErrorMeasure(new(CrnReader.Parse("A -> A + B @ 1\nA -> 0 @ 1\nB -> 0 @ 40\ninit A = 1, B = 1/39")), 1);
        var motion = new MovingSubspace(course);
        var run = new Linearisation(course, motion, 48);
        var errors = Forecast.Errors(run, Fibres.Classical([1], motion, run)!, 2)!;
        Assert.Equal(1, errors[0] / (Math.Exp(-0.05) / K), 0.02);
        Assert.Equal(1, errors[1] / (Math.Exp(-0.05) / (K * K)), 0.05);
    }

    private static SplitFinder Find(string network, double until) => new(CrnReader.Parse(network), new(until), new());
}
