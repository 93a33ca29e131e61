using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reduction.Verification;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Tests.Reduction;

public class ChartTests
{
    private const string Feliu = "2X1 + 2X2 <-> 3X3 @ k1, k-1 fast\nX1 + X3 <-> 2X2 @ k2, k-2 slow\n";
    private const string Cubic =
        "3A -> 2A + B @ k1 fast\nA -> B @ k2 fast\n3B -> A + 2B @ k3 fast\n2B -> A + B @ k4 fast\n";
    private const string Enzyme = "E + S <-> C @ k1, k-1 fast\nC -> E + P @ k2\n";

    [Fact]
    public void AUsersChartWithARootOfAConstantIsCheckedAndUsed()
    {
        var found = Given.Text(Feliu + "chart: X1 = u^3, X2 = v^3, X3 = (k1/k-1)^(1/3)*u^2*v^2");
        Assert.Equal(["u", "v"], found.Names(found.Levels[0].Level.Space.Coordinates));
        found.AssertEqual(found.Levels[0].Level.Species(0), "u^3", "v^3", "kappa*u^2*v^2");
        Assert.Equal(CheckMethod.Modular, found.Levels[0].Check);
    }

    [Fact]
    public void AUsersGraphKeepsExactlyTheOtherSpecies()
    {
        var found = Given.Text(Enzyme + "chart: E = k-1*C/(k1*S)");
        Assert.Equal(["S", "C", "P"], found.Names(found.Levels[0].Level.Space.Coordinates));
    }

    [Fact]
    public void ALowerLevelMayHaveAChartToo()
    {
        var found = Given.Text(Repository.Read("networks/paper/valorani-swapped.crn") + "chart 2: X2 = X3");
        Assert.Equal(["X3"], found.Names(found.Levels[1].Level.Space.Coordinates));
    }

    [Fact]
    public void ALongRowOfEnzymesKeepsItsFormulasLocal()
    {
        var found = Given.Text(
            string.Concat(
                Enumerable
                    .Range(0, 12)
                    .Select(i => $"S{i} + E{i} <-> C{i} @ a{i}, d{i} fast\nC{i} -> S{i + 1} + E{i} @ k{i}\n")
            )
        );
        Assert.Null(found.Stop);
        found.AssertRate("S12", "eps*k11*E11_total*S11/(S11 + d11/a11)");
    }

    [Theory]
    [InlineData("chart: C = E*S", "not 0")]
    [InlineData("chart: C = k1*E*S/k-1, P = 0", "inside a critical manifold of dimension 3")]
    [InlineData("chart: C = k1*(u + v)*S/k-1, E = u + v", "not independent")]
    public void AWrongChartIsRefusedAtItsLine(string chart, string cause)
    {
        var error = Assert.Single(Assert.Throws<InputException>(() => Given.Text(Enzyme + chart)).Diagnostics);
        Assert.Equal(3, error.Line);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "S E_total S_total")]
    [InlineData("S,P", "S P E_total")]
    [InlineData("C", "C E_total S_total")]
    public void TotalsAndSlowSpeciesAreTheCoordinatesUnlessOthersAreAsked(string asked, string expected)
    {
        var found = Given.Text(
            Enzyme,
            new ReductionOptions { Coordinates = [.. asked.Split(',', StringSplitOptions.RemoveEmptyEntries)] }
        );
        Assert.Equal(expected, string.Join(' ', found.Names(found.Levels[0].Level.Space.Coordinates)));
    }

    [Theory]
    [InlineData("P,E_total,S_total", "no rational graph")]
    [InlineData("Q", "neither a species nor")]
    public void CoordinatesThatCannotServeAreRefused(string asked, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() =>
                    Given.Text(Enzyme, new ReductionOptions { Coordinates = [.. asked.Split(',')] })
                )
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ATotalOfMixedScalesIsExactInEitherGauge(bool isGraphGauge)
    {
        var found = Given.File(
            "course/briggs-haldane",
            new ReductionOptions { Order = 3, IsGraphGauge = isGraphGauge }
        );
        var series = found.Levels[0].Level;
        var (s, c, p) = (1, 2, 3);
        found.AssertEqual(
            Enumerable.Range(1, 3).Select(i => series.Species(i)[s] + series.Species(i - 1)[c] + series.Species(i)[p]),
            "0",
            "0",
            "0"
        );
        found.AssertEqual(series.Flow(3).Skip(1), "0", "0");
    }

    [Fact]
    public void ACurveWithNoRationalChartIsImplicit()
    {
        var found = Given.Text(Cubic + "0 -> A @ k5\nB -> 0 @ k6", new ReductionOptions { Order = 3 });
        var level = found.Levels[0].Level;
        const string Slopes = "(3*k1*A^2 + k2 + 3*k3*B^2 + 2*k4*B)";
        Assert.Equal(
            (ChartKind.Implicit, 1, CheckMethod.FloatingPoint),
            (level.Chart.Kind, level.Space.Dimension, found.Levels[0].Check)
        );
        found.AssertEqual(
            level.Flow(1),
            $"(3*k3*B^2 + 2*k4*B)*(k5 - k6*B)/{Slopes}",
            $"(3*k1*A^2 + k2)*(k5 - k6*B)/{Slopes}"
        );
    }

    [Fact]
    public void TheChainGoesOnBelowAnImplicitLevel()
    {
        var found = Given.Text(Cubic + "B <-> C @ k5, k6 slow\n0 -> A @ k7 order 2\nC -> 0 @ k8 order 2");
        Assert.Equal([0, 1, 2], found.Orders());
        Assert.All(found.Levels, level => Assert.Equal(CheckMethod.FloatingPoint, level.Check));

        // The sum A + B + C is changed by the slowest reactions alone.
        found.AssertEqual(
            [
                found
                    .Levels[1]
                    .Level.Space.Simplify(RationalFunction.Sum(found.Graded!.Ring, found.Levels[1].Laws.Velocity)),
            ],
            "k7 - k8*k5*B/k6"
        );
    }

    [Theory]
    [InlineData("2X1 + 2X2 <-> 3X3 @ 2, 1 fast\nX1 + X3 <-> 2X2 @ k2, k-2", "modular")]
    [InlineData("2A <-> 3B @ k1, k-1 fast\n2B <-> 3C @ k2, k-2 fast\nC -> 0 @ k3\n0 -> A @ k4", "modular")]
    [InlineData("2A <-> 2B @ 2, 1 fast\n3B <-> 2C @ 1, 1 fast\nC -> 0 @ k3\n0 -> A @ k4", "floating-point")]
    public void BinomialsGetAMonomialChartInBothGauges(string network, string check) =>
        Assert.All(
            [true, false],
            isGraphGauge =>
            {
                var level = Given.Text(network, new ReductionOptions { IsGraphGauge = isGraphGauge }).Levels[0];
                Assert.Equal((ChartKind.Monomial, check), (level.Level.Chart.Kind, level.Check.Kebab()));
            }
        );

    [Fact]
    public void LongSeriesNameTheirSumsOfConstantsAndKeepTheirValues()
    {
        var found = Given.Text(
            "small E, C\nE + S <-> C @ k1, k-1\nC -> E + P @ k2",
            new ReductionOptions { Order = 6 }
        );
        var (named, plain) = (found.Levels[0].Series.Flow[6][0], found.Levels[0].Level.Flow(6)[0]);
        var sum = Assert.Single(found.NamedRoots);
        Assert.Equal("k-1 + k2", sum.Value.ToString());
        Assert.True(named.Size < plain.Size);
        Assert.Equal(
            plain,
            found.Graded!.Variables.Substitute(
                named,
                found.Graded.Variables.Find(sum.Name)!.Value,
                found.Formula("k-1 + k2")
            )
        );
    }
}
