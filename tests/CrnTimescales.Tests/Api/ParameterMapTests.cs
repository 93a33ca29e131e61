using System.Globalization;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Api;

public sealed class ParameterMapTests
{
    public const string Valorani = "X1 <-> 2X2 @ 1, 1\nX1 + X2 <-> X3 @ a, a\nX2 + X3 <-> X1 @ d, d\n";

    // The feed-forward loop, in which X1 also decays by itself.
    public const string Loop =
        "X3 -> 0 @ 1\n0 -> X3 @ a\nX3 -> X3 + X1 @ a\nX1 + X2 -> X2 @ a\nX3 -> X3 + X2 @ a\nX2 -> 0 @ a\nX1 -> 0 @ d\n";

    [Fact]
    public void ValoranisNetworkHasThePapersThreeCases()
    {
        var map = Map(Valorani);

        Assert.Equal("0..1: 1, d, a | 1: 1, a | 1..: 1, a, d", Outline(map));
        Assert.True(map.IsComplete && map.Regions.All(region => region.IsProved));
        Assert.Equal("X2", map.Regions[0].Analysis.Levels[1].Embedding["X3"][0].ToString());
        Assert.Equal("X2^3", map.Regions[2].Analysis.Levels[1].Embedding["X3"][0].ToString());
    }

    [Fact]
    public void AHiddenTimescaleMakesABoundaryThatNoWrittenTermShows()
    {
        // X2 settles at a size of a, so X1 decays at the rate a² + d.
        var map = Map(Loop);

        Assert.Equal("0..1: 1, d, a | 1: 1, a | 1..2: 1, a, d | 2: 1, a, a^2 | 2..: 1, a, a^2", Outline(map));
        Assert.Equal([false, false, false, true, true], map.Regions.Select(region => region.Timescales[^1].IsHidden));
    }

    [Theory]
    [InlineData("a^5*(1 - y) + d^3*(2 - y)", "0..5/3: 1, d^3 | 5/3: 1, a^5 | 5/3..: 1, a^5")]
    [InlineData("a^7*(1 - y) + d*(2 - y)", "0..7: 1, d | 7: 1, a^7 | 7..: 1, a^7")]
    [InlineData("a^2*(1 - y) + a*d*y + d^2*y", "0..1: 1, d^2 | 1: 1, a^2 | 1..: 1, a^2")]
    [InlineData("sqrt(a)*(1 - y) - d*y", "0..1/2: 1, d | 1/2: 1, sqrt(a) | 1/2..: 1, sqrt(a)")]
    [InlineData("-a*d*(a*y + d^2)/(a + d^2)", "0..1/2: 1, a*d | 1/2: 1, a*d | 1/2..: 1, a*d")]
    [InlineData("-a*d*y", "0..: 1, a*d")]
    public void TheBoundariesAreTheEdgesOfNewtonsPolygon(string slow, string expected)
    {
        var map = Map($"x' = y - x\ny' = {slow}");

        Assert.Equal(expected, Outline(map));
        Assert.All(map.Regions, region => Assert.True(region.IsProved));
    }

    [Fact]
    public void ABoundaryBeyondTheSamplesIsNotRuledOut()
    {
        var map = Map("x' = y - x\ny' = a^30*(1 - y) - d*y");

        Assert.False(Assert.Single(map.Regions).IsProved);
        Assert.Contains("Sector 1 is only sampled: for d ≪ a^12", map.Report.ToString());
    }

    [Theory]
    [InlineData("S' = -k1*(e0 - C)*S + km1*C\nC' = k1*(e0 - C)*S - (km1 + k2)*C", "e0")]
    [InlineData("E + S <-> C @ k1, km1\nC -> E + P @ k2", "E_total")]
    public void LittleEnzymeAndSlowCatalysisMultiply(string text, string enzyme)
    {
        var region = Assert.Single(Map(text, enzyme, "k2").Regions);

        Assert.Equal([(0, 0), (1, 1)], region.Timescales.Select(one => (one.FirstPower, one.SecondPower)));
        Assert.True(region.IsProved);
    }

    [Theory]
    [InlineData("eps", "d", "0..1: 1, d, eps | 1: 1, eps | 1..: 1, eps, d")]
    [InlineData("d", "eps", "0..1: 1, eps, d | 1: 1, eps | 1..: 1, d, eps")]
    [InlineData("k", "d", "0..2: 1, d, eps*k | 2: 1, k^2 | 2..: 1, eps*k, d")]
    public void TheFilesOwnEpsIsAnAxisOrGoesWithTheFirst(string first, string second, string expected) =>
        Assert.Equal(expected, Outline(Map(Valorani.Replace("a, a", "k, k slow"), first, second)));

    [Fact]
    public void SmallSpeciesKeepTheirSize()
    {
        var map = Map("E + S <-> C @ k1, km1\nC -> E + P @ k2\nS -> 0 @ d\nsmall E, C", "eps", "d");

        Assert.Equal("0..1: 1, d | 1: 1, eps | 1..: 1, eps", Outline(map));
    }

    [Theory]
    [InlineData(0.1, 0.001, 2)]
    [InlineData(0.001, 0.1, 0)]
    [InlineData(0.01, 0.02, 1)]
    [InlineData(0.01, 2, -1)]
    public void ValuesPlaceTheModel(double a, double d, int place)
    {
        var map = Map(Valorani + string.Create(CultureInfo.InvariantCulture, $"param a = {a}, d = {d}"));

        Assert.Same(map.Regions.ElementAtOrDefault(place), map.Current);
    }

    [Fact]
    public void ACancelledMapKeepsWhatItFound()
    {
        using var source = new CancellationTokenSource();
        var options = new ParameterMapOptions
        {
            Names = ["a", "d"],
            Progress = new Listener(stage =>
            {
                if (stage.EndsWith("orders 1 and 3", StringComparison.Ordinal))
                {
                    source.Cancel();
                }
            }),
        };
        var map = ReactionNetwork.Parse(Loop).MapParameters(options, source.Token);

        Assert.True(map is { WasCancelled: true, IsComplete: false });
        Assert.Contains(map.Regions, region => region is { IsBoundary: true, FromSlope: 2 });
        Assert.Contains("cut short", map.Report.ToString());
    }

    [Theory]
    [InlineData(Valorani, "a", "needs two names")]
    [InlineData(Valorani, "a,a", "given twice")]
    [InlineData(Valorani, "a,e", "is named 'e'")]
    [InlineData(Valorani, "eps,a", "eps stands for nothing")]
    [InlineData(Valorani + "param u = 1", "a,u", "in no rate law")]
    [InlineData("A <-> B @ 1/a, d", "a,d", "a rate divides by 'a'")]
    [InlineData("x' = y - x\ny' = -d*y*exp(-1/a)", "a,d", "divides by 'a'")]
    [InlineData("x' = y - x\ny' = -d*y + a*sin(time)", "a,d", "an input changes with time")]
    [InlineData("A <-> B @ 1, 1", "A,A_total", "not independent")]
    public void BadInputGetsItsCauseAndARemedy(string text, string names, string cause)
    {
        var failure = Assert.Throws<InputException>(() => Map(text, names.Split(',')));

        Assert.Contains(cause, failure.Message);
        Assert.NotNull(failure.Remedy);
    }

    /// <summary>
    /// By the matrix-tree theorem, the k-th coefficient of the characteristic polynomial is a sum over the forests of k
    /// steps, in which nothing cancels. So the eigenvalues' orders are the differences of the lightest forests'.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void LinearNetworksHaveTheOrdersOfTheirEigenvaluesAtEverySlope(int seed)
    {
        const int Size = 4;
        var random = new Random(seed);
        (int A, int D)[] sizes = [(0, 0), (1, 0), (0, 1), (1, 0), (0, 0), (2, 0), (0, 1)];
        var steps = (from i in Enumerable.Range(0, Size) from j in Enumerable.Range(0, Size) where i != j select (i, j))
            .OrderBy(_ => random.Next())
            .Zip(sizes, (pair, size) => (From: pair.i, To: pair.j, size.A, size.D))
            .ToList();
        var map = Map(string.Concat(steps.Select((s, k) => $"X{s.From} -> X{s.To} @ {k + 1}*a^{s.A}*d^{s.D}\n")));
        var forests = Enumerable
            .Range(0, 1 << steps.Count)
            .Select(set => steps.Where((_, k) => (set >> k & 1) == 1).ToList())
            .Where(set => set.DistinctBy(s => s.From).Count() == set.Count)
            .Where(set =>
                set.TrueForAll(start =>
                    Enumerable
                        .Range(0, Size)
                        .Aggregate(
                            new[] { start },
                            (at, _) => [.. set.Where(next => at.Any(last => last.To == next.From))]
                        )
                        .Length == 0
                )
            )
            .ToLookup(set => set.Count);

        Assert.True(map.IsComplete && map.Regions.All(region => region.IsProved));
        foreach (var slope in Enumerable.Range(1, 64).Select(i => i / 16.0).Concat([1 / 64.0, 64]))
        {
            var lightest = forests
                .OrderBy(group => group.Key)
                .Select(group => group.Min(set => set.Sum(s => s.A + slope * s.D)))
                .ToList();
            var region = map.Regions.Single(one =>
                one.IsBoundary ? one.FromSlope == slope : one.FromSlope < slope && slope < one.ToSlope
            );
            Assert.Equal(
                lightest.Zip(lightest.Skip(1), (x, y) => y - x).Distinct(),
                region.Timescales.Select(one => one.FirstPower + slope * one.SecondPower)
            );
        }
    }

    private static ParameterMap Map(string text, params string[] names) =>
        ReactionNetwork.Parse(text).MapParameters(new() { Names = names.Length == 0 ? ["a", "d"] : names });

    private static string Outline(ParameterMap map)
    {
        static string Slope(double? slope) =>
            double.IsInfinity(slope!.Value) ? "" : new Rational((long)Math.Round(slope.Value * 60), 60).ToString();
        return string.Join(
            " | ",
            map.Regions.Select(region =>
                (region.IsBoundary ? "" : Slope(region.FromSlope) + "..")
                + $"{Slope(region.ToSlope)}: {string.Join(", ", region.Timescales.Select(one => one.Rate))}"
            )
        );
    }

    private sealed class Listener(Action<string> hear) : IProgress<string>
    {
        public void Report(string value) => hear(value);
    }
}
