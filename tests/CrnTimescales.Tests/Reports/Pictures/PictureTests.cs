using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reports;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Writers;
using CrnTimescales.Results;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reports.Pictures;

public class PictureTests
{
    private static readonly Lazy<List<Block>> Loop = new(() => Drawn(Repository.Read("networks/paper/iffl.crn")));
    private static readonly Lazy<List<Block>> Chain = new(() =>
        Drawn("A -> B @ k1 slow\nB -> P @ k2 fast\nparam k1 = 1, k2 = 2\ninit A = 1\neps = 0.01")
    );

    [Fact]
    public void TheNetworkMarksTheReactionsBehindAHiddenTimescale()
    {
        var svg = XElement.Parse(Named(Loop.Value, "network").Svg);
        static double Number(XElement element, string name) =>
            double.Parse(element.Attribute(name)!.Value, CultureInfo.InvariantCulture);
        static bool Holds(XElement box, XElement text) =>
            Number(text, "x") - Number(box, "x") is > 0 and var x
            && x < Number(box, "width")
            && Number(text, "y") - Number(box, "y") is > 0 and var y
            && y < Number(box, "height");
        string[] Within(string paint) =>
            [
                .. svg.Elements()
                    .Where(text =>
                        text.Name.LocalName == "text"
                        && svg.Elements()
                            .Any(box =>
                                box.Name.LocalName == "rect"
                                && box.Attribute("class")!.Value == paint
                                && Holds(box, text)
                            )
                    )
                    .Select(text => text.Value)
                    .Order(StringComparer.Ordinal),
            ];

        // The source of X3, and the two reactions that X3 drives.
        Assert.Equal(["R2", "a1", "a3"], Within("f-highlight"));
        Assert.Equal(["R1"], Within("f-paper s-hue1"));
        Assert.Equal(["R2", "a1", "a2", "a3", "a4"], Within("f-paper s-hue0"));
    }

    [Fact]
    public void TheLadderGivesTheDimensionLeftAfterEachTimescale()
    {
        var texts = Texts(Named(Loop.Value, "ladder").Svg);

        Assert.Equal(
            [
                "all states: dimension 3",
                "slow manifold 1: dimension 2",
                "slow manifold 2: dimension 1",
                "equilibria: dimension 0",
            ],
            texts.Where(text => text.Contains("dimension"))
        );
        Assert.Equal("timescale 3", texts[texts.IndexOf("hidden") + 1]);
    }

    [Fact]
    public void EachBandHoldsItsTimescale()
    {
        var bands = Frame(Named(Loop.Value, "time-course"))
            .GetProperty("bands")
            .EnumerateArray()
            .Select(band => Numbers(band.GetProperty("range")));

        Assert.Equal(
            [
                [1],
                [100],
                [10_000],
            ],
            bands.Select(range =>
                Enumerable.Range(0, 3).Select(j => (int)Math.Pow(100, j)).Where(t => range[0] < t && t < range[1])
            )
        );
    }

    [Fact]
    public void TheCurvesOfEveryFrameAreTheExactSolution()
    {
        foreach (
            var frame in JsonDocument
                .Parse(Named(Chain.Value, "time-course").Data!)
                .RootElement.GetProperty("frames")
                .EnumerateArray()
        )
        {
            var eps = double.Parse(frame.GetProperty("eps").GetString()!, CultureInfo.InvariantCulture);
            var product = frame
                .GetProperty("curves")
                .EnumerateArray()
                .Where(curve => curve.GetProperty("group").GetInt32() == 3)
                .ToList();
            double Exact(double t) => 1 - (2 * Math.Exp(-eps * t) - eps * Math.Exp(-2 * t)) / (2 - eps);

            // The full model at all times, and the highest order once the initial layer is over.
            Assert.All(Points(product[0]), point => Assert.Equal(Exact(point.X), point.Y, 1e-5));
            Assert.All(
                Points(product[^1]).Where(point => point.X > 8),
                point => Assert.Equal(Exact(point.X), point.Y, 1e-5 + eps * eps * eps)
            );
        }
    }

    [Fact]
    public void ThePortraitsManifoldIsTheSlowEigenvector()
    {
        var run = Points(Frame(Named(Chain.Value, "phase-portrait")).GetProperty("curves").EnumerateArray().Last());

        Assert.All(Manifold(Chain.Value), point => Assert.Equal(0.01 * point.X / (2 - 0.01), point.Y, 1e-6));
        Assert.Equal((1, 0), run[0]);
    }

    [Fact]
    public void InfinitelyFastReactionsKeepTheStateOnTheCriticalManifold()
    {
        var network = CrnReader.Parse("A <-> B @ 3, 1 fast\nB -> 0 @ 1 slow\ninit A = 4") with
        {
            IsSingularLimit = true,
        };

        Assert.All(Manifold(Drawn(network)), point => Assert.Equal(3 * point.X, point.Y, 1e-4));
    }

    [Fact]
    public void AManifoldThatAttractsAlongTheRunIsDrawnWithItsCorrections()
    {
        // The fast rate x turns negative only where this run never goes.
        var manifold = Manifold(Drawn("x' = eps*(1 - x)\ny' = eps - x*y\ninit x = 3\neps = 0.01"));

        Assert.All(
            manifold,
            point => Assert.Equal(0.01 / point.X + 1e-4 * (1 - point.X) / Math.Pow(point.X, 3), point.Y, 1e-6)
        );
    }

    [Fact]
    public void ThePicturesShowTheBranchThatWasAskedFor()
    {
        // Both y = x and y = -x attract, and this run comes to the first.
        var network = CrnReader.Parse("x' = eps*(1 - x)\ny' = y*(x^2 - y^2)\ninit x = 2, y = 1.5\neps = 0.01");
        var branches = Enumerable
            .Range(1, 3)
            .Select(branch => Drawn(network, new() { Branches = [branch], Levels = 1 }))
            .ToList();
        var slopes = branches
            .ConvertAll(blocks => Curves(blocks, "phase-portrait", "slow manifold").Select(Points).First())
            .ConvertAll(points => points.MaxBy(point => point.X) is var last ? (int)Math.Round(last.Y / last.X) : 0);

        Assert.Equal([-1, 0, 1], slopes.Order());
        Assert.All(
            branches.Zip(slopes),
            pair =>
            {
                var isReached = pair.Second == 1;
                Assert.Equal(isReached, Curves(pair.First, "time-course", "reduced").Any());
                Assert.Equal(isReached, pair.First.OfType<Figure>().Any(figure => figure.Name == "error"));
                Assert.Equal(
                    !isReached,
                    PlainText.Write(Named(pair.First, "time-course").Caption).Contains("There is no reduced run")
                );
            }
        );
    }

    [Theory]
    [InlineData(true, "A")]
    [InlineData(true, "B")]
    [InlineData(false, "A")]
    public void TheReducedRunIsInTheGaugeAndCoordinatesThatWereAskedFor(bool isGraph, string coordinate)
    {
        var network = CrnReader.Parse("A <-> B @ 3, 1 fast\nB -> 0 @ 1 slow\ninit A = 4\neps = 0.1");
        var analysis = WholeAnalysis.Of(
            network,
            new() { IsGraphGauge = isGraph, Coordinates = [coordinate] },
            new Budget()
        );
        var course = PictureData.Of(analysis, new Budget()).Course!.OrThrow();
        var state = course.Runs[course.Own].Reduced[1].States[^1]!;

        // B/A through eps^1. The exact ratio is 3 + λ, with λ = -3·eps/4 + …, and each chart cuts its series elsewhere.
        var expected = (isGraph, coordinate) switch
        {
            (true, "A") => 3 - 0.75 * 0.1,
            (true, _) => 1 / (1.0 / 3 + 0.1 / 12),
            _ => (3 - 0.1 * 3 / 16) / (1 + 0.1 * 3 / 16),
        };
        Assert.Equal(expected, state[1] / state[0], 1e-6);
    }

    [Fact]
    public void ThePicturesStopAtTheLevelsThatWereAskedFor()
    {
        var blocks = Drawn(CrnReader.Parse(Repository.Read("networks/paper/iffl.crn")), new() { Levels = 1 });

        Assert.Equal(2, Frame(Named(blocks, "time-course")).GetProperty("bands").GetArrayLength());
        Assert.Empty(Curves(blocks, "phase-portrait", "slow manifold 2"));
        Assert.NotEmpty(Curves(Loop.Value, "phase-portrait", "slow manifold 2"));
    }

    [Fact]
    public void AnImplicitManifoldIsFollowedRoundItsFolds()
    {
        var blocks = Drawn("x' = -eps*y\ny' = x + x^3 + y - y^3\ninit x = 0.5, y = 1\neps = 0.01");
        var points = Curves(blocks, "phase-portrait", "slow manifold").SelectMany(Points).ToList();

        Assert.All(
            points,
            point => Assert.Equal(0, point.X + Math.Pow(point.X, 3) + point.Y - Math.Pow(point.Y, 3), 1e-3)
        );
        Assert.All([-1, 0, 1], (int y) => Assert.Contains(points, point => Math.Abs(point.Y - y) < 0.1));
    }

    [Fact]
    public void ACancellationCostsThePicturesOfTheRunAndLeavesNoToken()
    {
        var analysis = WholeAnalysis.Of(CrnReader.Parse("A -> B @ k1 slow\nB -> P @ k2 fast"), new(), new Budget());

        var data = PictureData.Of(analysis, new Budget(cancellation: new CancellationToken(canceled: true)));

        Assert.True(data.WasCutShort);
        Assert.Same(Stop.Cancelled, data.Spans.Stop);
    }

    [Fact]
    public void TheErrorFallsWithTheOrder() =>
        Assert.Equal(
            ["order 1, slope 1", "order 2, slope 2", "order 3, slope 3"],
            Texts(Named(Chain.Value, "error").Svg).Where(text => text.StartsWith("order", StringComparison.Ordinal))
        );

    [Fact]
    public void TheValuesThatAreDrawnAreStated()
    {
        var blocks = Drawn("A -> B @ k1 slow\nB -> P @ k2 fast");

        Assert.Equal(
            "The file leaves values open, so the pictures use these samples: k1 = 1, k2 = 1.5 and eps = 0.01; "
                + "and at the start, A = 1.",
            PlainText.Write(blocks.OfType<Paragraph>().Single().Text)
        );
        Assert.Equal(5, blocks.OfType<Figure>().Count());
        Assert.EndsWith(
            "k1 = 1, k2 = 2 and eps = 0.01; and at the start, A = 1.",
            PlainText.Write(Named(Chain.Value, "time-course").Caption)
        );
    }

    [Fact]
    public void SpeciesWithOneCurveShareAKey() =>
        Assert.Contains("[P] ≈ [Q]", Texts(Named(Drawn("A -> B @ k1 slow\nB -> P + Q @ k2 fast"), "time-course").Svg));

    [Fact]
    public void ARefusalShowsTheFullModelFromItsStart()
    {
        var figures = Drawn("x' = y\ny' = z - x\nz' = -eps*z\ninit x = 1, y = 1.5, z = 0.8\neps = 0.01")
            .OfType<Figure>()
            .ToList();
        var curves = Frame(figures[^1]).GetProperty("curves").EnumerateArray();

        Assert.Equal(["network", "time-course"], figures.Select(figure => figure.Name));
        Assert.Equal([1, 1.5, 0.8], curves.Select(curve => Points(curve)[0].Y), (a, b) => Math.Abs(a - b) < 0.15);
    }

    [Theory]
    [InlineData("</text></svg><script>a</script>")]
    [InlineData("\" onload=\"a\" &amp; ]]> <!--")]
    public void NamesStayTextInEveryPictureAndItsData(string text)
    {
        var figures = Samples.ReportNaming(text).Blocks.OfType<Gallery>().Single().Blocks.OfType<Figure>().ToList();
        var elements = figures
            .SelectMany(figure => new[] { figure.Svg, figure.NarrowSvg })
            .SelectMany(svg => XElement.Parse(svg).Descendants())
            .ToList();

        Assert.Equal(5, figures.Count);
        Assert.Empty(
            elements.Select(element => element.Name.LocalName).Except(["rect", "circle", "path", "text", "tspan"])
        );
        Assert.DoesNotContain(elements.Attributes(), attribute => attribute.Name == "onload");
        Assert.Contains(Texts(figures[0].Svg), shown => shown.Contains(text[..12], StringComparison.Ordinal));
        Assert.All(figures, figure => Assert.DoesNotContain("<", figure.Data ?? ""));
    }

    [Fact]
    public void TheToolSavesWhatItCanDrawAndSaysWhatItCannot()
    {
        using var folder = new ScratchFolder();

        var outcome = Crn.Run(
            "analyse",
            Repository.PathOf("networks/paper/parallel.crn"),
            "--pictures",
            folder.PathOf("slides")
        );

        Assert.Equal(
            ["ladder.svg", "network.svg", "time-course.svg"],
            Directory.GetFiles(folder.PathOf("slides")).Select(Path.GetFileName).Order()
        );
        Assert.Contains("The phase portrait is not drawn: the manifold is a single point", outcome.Error);
    }

    private static List<(double X, double Y)> Manifold(List<Block> blocks)
    {
        var curves = Frame(Named(blocks, "phase-portrait")).GetProperty("curves").EnumerateArray();
        var points = Points(curves.Single(curve => curve.GetProperty("name").GetString() == "slow manifold"));
        Assert.InRange(points.Count, 20, 600);
        return points;
    }

    private static IEnumerable<JsonElement> Curves(List<Block> blocks, string figure, string key) =>
        Frame(Named(blocks, figure))
            .GetProperty("curves")
            .EnumerateArray()
            .Where(curve => curve.GetProperty("name").GetString()?.StartsWith(key, StringComparison.Ordinal) == true);

    private static List<Block> Drawn(string network) => Drawn(CrnReader.Parse(network));

    private static List<Block> Drawn(Network network, ReductionOptions? options = null)
    {
        var analysis = WholeAnalysis.Of(network, options ?? new(), new Budget());
        var report = AnalysisDocument.Of(analysis, new("") { Pictures = PictureData.Of(analysis, new Budget()) });
        return [.. report.Blocks.OfType<Gallery>().Single().Blocks];
    }

    private static Figure Named(List<Block> blocks, string name) =>
        blocks.OfType<Figure>().Single(figure => figure.Name == name);

    private static List<string> Texts(string svg) =>
        [
            .. XElement
                .Parse(svg)
                .Elements()
                .Where(element => element.Name.LocalName == "text")
                .Select(text => text.Value.Replace('\u00A0', ' ')),
        ];

    /// <summary>The plot at the file's own eps.</summary>
    private static JsonElement Frame(Figure figure) =>
        JsonDocument.Parse(figure.Data!).RootElement is var data
            ? data.GetProperty("frames")[data.GetProperty("start").GetInt32()]
            : default;

    private static double[] Numbers(JsonElement array) =>
        [
            .. array
                .EnumerateArray()
                .Where(one => one.ValueKind == JsonValueKind.Number)
                .Select(number => number.GetDouble()),
        ];

    private static List<(double X, double Y)> Points(JsonElement curve) =>
        [.. Numbers(curve.GetProperty("values")[0]).Zip(Numbers(curve.GetProperty("values")[1]))];
}
