using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Results.Laws;
using static CrnTimescales.Tests.Mechanisms.LawValuesTests;

namespace CrnTimescales.Tests.Mechanisms;

/// <summary>The numbers in a rate law's pictures, against the textbook's formulas.</summary>
public class LawPictureTests
{
    // Km = 0.6 and Vmax = 0.01.
    private const string Enzyme = "E + S <-> ES @ 100, 50\nES -> E + P @ 10\ninit S = 2, E = 0.001\nintermediate ES\n";
    private const string OnEnzyme = "intermediate EI\nE + I <-> EI @ 10, 2\n";
    private const string OnComplex = "intermediate ESI\nES + I <-> ESI @ 10, 2\n";

    [Fact]
    public void AnEnzymesCurveIsAHyperbolaBetweenItsLimits()
    {
        var curve = Data(Enzyme).Curve!;
        Assert.All(curve.Points, point => Close(0.01 * point[0] / (0.6 + point[0]), point[1]));
        Assert.Equal((Rational.One, Rational.Zero), (curve.Low!.Order, curve.High!.Order));
        Close(0.01 / 0.6, curve.Low.Coefficient);
        Close(0.01, curve.High.Coefficient);
    }

    [Theory]
    [InlineData(OnEnzyme, 1, 0, "The lines meet on the 1/v axis")]
    [InlineData(OnComplex, 0, 1, "The lines are parallel")]
    [InlineData(OnEnzyme + OnComplex, 1, 1, "the lines meet on the horizontal axis")]
    public void AnInhibitorMovesTheSlopeOrTheIntercept(string steps, int onSlope, int onIntercept, string words)
    {
        var lines = Data(Enzyme + steps).Reciprocals.Single().Lines;
        Assert.Equal(4, lines.DistinctBy(line => line.Level).Count());
        Assert.All(lines, line => Close(60 * (1 + (onSlope * line.Level / 0.2)), line.Slope));
        Assert.All(lines, line => Close(100 * (1 + (onIntercept * line.Level / 0.2)), line.Intercept));
        Assert.Contains(words, Regex.Replace(Report(Enzyme + steps).ToString(ReportFormat.Html), "<[^>]*>", ""));
    }

    [Fact]
    public void PingPongLinesAreParallelAndSequentialOnesMeet()
    {
        const string First = "E + A <-> EA @ a, b\n";
        var pingPong = Data(First + "EA -> F + P @ c\nF + B <-> FB @ d, e\nFB -> E + Q @ f\nintermediate EA, F, FB");
        var ordered = Data(First + "EA + B <-> EAB @ c, d\nEAB -> E + P @ e\nintermediate EA, EAB");
        Assert.Equal(LinePattern.Parallel, pingPong.Reciprocals.Single().Pattern);
        Assert.Equal(LinePattern.MeetOnTheLeft, ordered.Reciprocals.Single().Pattern);
    }

    [Fact]
    public void SubstrateInhibitionHasNoStraightLines()
    {
        var data = Data(Enzyme + "intermediate ESS\nES + S <-> ESS @ 1, 5");
        Assert.Empty(data.Reciprocals);
        Assert.Equal(-Rational.One, data.Curve!.High!.Order);
    }

    [Theory]
    [InlineData("const M\nparam M = 1\nA + M <-> X + M @ 2, 5\nX -> P @ 20")]
    [InlineData("A + A <-> X + A @ 2, 5\nX -> P @ 20")]
    public void TheFallOffIsLindemanns(string steps)
    {
        var curve = Data(steps + "\nintermediate X\ninit A = 3").FallOff!;
        Close(2, curve.Low);
        Close(8, curve.High);
        Close(4, curve.Half);
        Assert.All(curve.Points, point => Close(40 * point[0] / ((5 * point[0]) + 20), point[1]));
    }

    [Fact]
    public void ACurveEndsAtTheExplosionLimit()
    {
        var curve = Data("intermediate R\nA -> R @ 1\nR -> P @ 3\nR + B -> 2R @ 2\ninit A = 1, B = 1").Curve!;
        Close(1.5, curve.Unsteady!.Value.Min);
        Assert.All(curve.Points, point => Assert.Equal(point[0] < 1.5, point[1] > 0));
    }

    [Fact]
    public void TheCourseIsTheExactSolution()
    {
        var course = Data("intermediate B\nA -> B @ 1\nB -> C @ 50\ninit A = 1").Course!;
        static double Product(double t) => 1 - (((50 * Math.Exp(-t)) - Math.Exp(-50 * t)) / 49);
        var from = course.Run.From;
        Assert.All(course.Full, point => Assert.Equal(Product(point[0]), point[1], 1e-5));
        Assert.All(
            course.Laws.Single().Points,
            point => Assert.Equal(Product(from) + Math.Exp(-from) - Math.Exp(-point[0]), point[1], 1e-5)
        );
        Assert.All(
            course.Approach.Single().Points,
            point => Assert.Equal(50 * (1 - Math.Exp(-49 * point[0])) / 49, point[1], 1e-4)
        );
    }

    [Fact]
    public void OnlyValuesThatAreNotTheFilesAreCalledIllustrative()
    {
        var open = Report("intermediate X\nA + M <-> X + M @ k1, k2\nX -> P @ k3");
        Assert.Equal(["rate", "fall-off"], open.Pictures.Select(picture => picture.Name));
        Assert.Contains("The values are illustrative.", open.ToString(ReportFormat.Html));
        Assert.Contains("k2 = 1.5", open.PictureRemarks.Single());

        var given = Report(Enzyme);
        Assert.Equal(
            ["rate", "lineweaver-burk", "time-course", "induction"],
            given.Pictures.Select(picture => picture.Name)
        );
        Assert.DoesNotContain("illustrative", given.ToString(ReportFormat.Html));
    }

    [Fact]
    public void AxesCarryUnits()
    {
        var pictures = Report(
            "units mM, min\nintermediate ES\nE + S <-> ES @ a, b\nES -> E + P @ c\n"
                + "param a = 10 /mM/min, b = 5 /min, c = 1 /min\ninit S = 2 mM, E = 1 uM"
        ).Pictures;
        Assert.Contains("(mM/min)", pictures[0].Svg);
        Assert.Contains("(min/mM)", pictures[1].Svg);
        Assert.Contains("(min)", pictures[2].Svg);
    }

    [Fact]
    public void ASpeciesThatRisesToALevelIsDrawnByItsRise()
    {
        var curve = Data(
            "const A\nparam A = 1\nintermediate X\nA -> X @ 2\nX -> P @ 50\nP -> 0 @ 0.01\ninit P = 1"
        ).Curve!;
        Assert.Equal(1, curve.Surface.Sign);
        Close(1.99, curve.Surface.Rate);
    }

    [Fact]
    public void TheToolSavesThePicturesAndPutsThemInThePage()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            Assert.Equal(0, Cli.Crn.Pipe(Enzyme, ["rate-law", "-", "--pictures", folder.FullName]).Code);
            Assert.Equal(
                ["induction.svg", "lineweaver-burk.svg", "rate.svg", "time-course.svg"],
                folder.GetFiles().Select(file => file.Name).Order()
            );
            Assert.Contains("Figure 4.", Cli.Crn.Pipe(Enzyme, ["rate-law", "-", "--format", "html"]).Output);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Report Report(string text) =>
        ReactionNetwork.Parse(text).FindRateLaw(new() { Pictures = true }).Report;

    private static LawPictureData Data(string text) =>
        LawPictureData.Of(new RateLawFindings(ReactionNetwork.Parse(text).Model, new(), new Budget())).OrThrow();
}
