using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Tests.Reduction;

/// <summary>
/// The formulas of Lizarraga, Rink and Wechselberger, with the corrections that docs/method.md lists.
/// </summary>
public class PaperValuesTests
{
    private const string D = "(1 + 3*x1^2)";
    private const string FeliuDenominator = "(9*xi1*xi2 + 4*kappa*(xi1^3 + xi2^3))";
    private const string FeliuSlowRate = "(kappa*k2*xi1^5 - k-2*xi2^4)";
    private const string FeliuPush = "(3*xi1*xi2 + kappa*(4*xi1^3 - 2*xi2^3))";
    private const string FeliuTilt = "(-4*k-2*xi2^3 + k2*xi1^2*(-3*xi1 + 2*kappa*xi2^2))";

    private static readonly ReductionOptions FibreGauge = new() { IsGraphGauge = false };

    [Fact]
    public void ParabolaInTheGraphGauge()
    {
        var found = Given.File("paper/parabola");
        var manifold = found.Levels[0].Level.Manifold;
        const string F3 = $"108*x1*(9*x1^6 - 9*x1^4 + 7*x1^2 - 3)/{D}^7";
        found.AssertEqual(manifold.Embedding(0), "x1", "1 - x1^2");
        found.AssertEqual(manifold.Embedding(1), "0", $"3*x1/{D}");
        found.AssertEqual(manifold.Flow(1), $"2/{D}");
        found.AssertEqual(manifold.Inhomogeneity(2), "0", $"-3*(9*x1^4 - 3*x1^2 + 2)/{D}^3");
        found.AssertEqual(manifold.Embedding(2), "0", $"-3*(9*x1^4 - 3*x1^2 + 2)/{D}^4");
        found.AssertEqual(manifold.Flow(2), $"6*x1*(9*x1^4 - 3*x1^2 + 2)/{D}^4");
        found.AssertEqual(manifold.Embedding(3), "0", F3);
        found.AssertEqual(manifold.Flow(3), $"-2*x1*{F3}");
    }

    [Fact]
    public void ParabolaProjectionAndFibres()
    {
        var found = Given.File("paper/parabola");
        var (projections, fibres) = (found.Levels[0].Level.Manifold.Projections, found.Levels[0].Level.Fibres);
        found.AssertEqual(
            (projections.Tangent * projections.Slow).Entries,
            $"(1 - x1^2)/{D}",
            $"-2*x1/{D}",
            $"-2*x1*(1 - x1^2)/{D}",
            $"4*x1^2/{D}"
        );
        found.AssertEqual(fibres[0].Basis.Entries, "2*x1", "1 - x1^2");
        found.AssertEqual(fibres[0].Rates.Entries, $"-{D}");
        found.AssertEqual(fibres[1].Inhomogeneity.Entries, "-4", "-4*x1");
        found.AssertEqual(fibres[1].Tilt.Entries, $"-4*(3*x1^2 - 1)/{D}^2");
        found.AssertEqual(fibres[1].Rates.Entries, $"-12*x1/{D}");
    }

    [Fact]
    public void ParabolaInTheFibreGauge()
    {
        var found = Given.File("paper/parabola", FibreGauge);
        var level = found.Levels[0].Level;
        found.AssertEqual(level.Manifold.Embedding(1), $"2*x1*3*x1/{D}^2", $"(1 - x1^2)*3*x1/{D}^2");
        found.AssertEqual(level.Manifold.Flow(1), $"2/{D}");
        found.AssertEqual(level.Manifold.Flow(2), $"6*x1*(3*x1^2 - 2)/{D}^3");
        found.AssertEqual(level.Fibres[1].Tilt.Entries, $"-4*(6*x1^4 - 3*x1^2 - 1)/{D}^3");
        found.AssertEqual(level.Fibres[1].Rates.Entries, $"-12*x1*(6*x1^2 + 1)/{D}^2");
    }

    [Fact]
    public void FeliuNetworkOnItsMonomialChart()
    {
        var found = Given.File("paper/feliu");
        var level = found.Levels[0].Level;
        Assert.Equal("(k1/k-1)^(1/3)", Assert.Single(found.NamedRoots).Value.ToString());
        found.AssertEqual(level.Manifold.Embedding(0), "xi1^3", "xi2^3", "kappa*xi1^2*xi2^2");
        found.AssertEqual(level.Fibres[0].Basis.Entries, "-2", "-2", "3");

        const string Y1 = $"kappa*(-{FeliuSlowRate})*{FeliuPush}/(k1*xi1^3*xi2*{FeliuDenominator}^2)";
        found.AssertEqual(level.Manifold.Embedding(1), $"-2*{Y1}", $"-2*{Y1}", $"3*{Y1}");

        const string R1 = $"{FeliuSlowRate}/{FeliuDenominator}";
        found.AssertEqual(
            level.Manifold.Flow(1),
            $"-{R1}*xi2^2/xi1*(4*kappa*xi1^2 + 5*xi2)",
            $"{R1}*4*xi2*(xi1 + kappa*xi2^2)"
        );

        const string R2 = $"kappa*{FeliuSlowRate}*{FeliuTilt}*{FeliuPush}/(k1*xi1^3*xi2*{FeliuDenominator}^3)";
        found.AssertEqual(
            level.Manifold.Flow(2),
            $"-{R2}*(4*kappa*xi1^2 + 5*xi2)/xi1",
            $"{R2}*4*(xi1 + kappa*xi2^2)/xi2"
        );

        const string L1 = $"kappa*{FeliuTilt}/(k1*xi1^3*xi2^3*{FeliuDenominator}^2)";
        var tilt = level.Fibres[1].Tilt.Entries;
        found.AssertEqual(tilt, $"-{L1}*(4*kappa*xi1^2 + 5*xi2)/xi1", $"{L1}*4*(xi1 + kappa*xi2^2)/xi2");
    }

    [Fact]
    public void ValoraniNetworkInTheFibreGauge()
    {
        var found = Given.File("paper/valorani", FibreGauge);
        var (slow, infraSlow) = (found.Levels[0].Level, found.Levels[1].Level);
        const string Y1 = "(X2^3 - X3)*(2*X2 - 1)/(1 + 4*X2)^2";
        found.AssertEqual(slow.Manifold.Embedding(0), "X2^2", "X2", "X3");
        found.AssertEqual(slow.Manifold.Embedding(1), Y1, $"-2*{Y1}", "0");
        found.AssertEqual(slow.Manifold.Flow(1), "-3*(X2^3 - X3)/(1 + 4*X2)", "X2^3 - X3");
        found.AssertEqual(slow.Fibres[0].Basis.Entries, "-1", "2", "0");
        found.AssertEqual(slow.Fibres[0].Rates.Entries, "-(1 + 4*X2)");
        found.AssertEqual(slow.Fibres[1].Tilt.Entries, "-3*X2*(1 - 2*X2)/(1 + 4*X2)^2", "X2*(1 - 2*X2)/(1 + 4*X2)");
        found.AssertEqual(slow.Fibres[1].Rates.Entries, "(2*X2 - 1)*(2*X2^2 + X2 - 8*X3)/(1 + 4*X2)^2");
        found.AssertEqual(slow.Manifold.Projections.Slow.Entries, "2/(1 + 4*X2)", "1/(1 + 4*X2)", "0", "0", "0", "1");
        found.AssertEqual(
            infraSlow.Manifold.Projections.Slow.Entries,
            "(1 + 4*X2)/(1 + 4*X2 + 9*X2^2)",
            "3/(1 + 4*X2 + 9*X2^2)"
        );
        found.AssertEqual(infraSlow.Flow(2), "2*d*(X2^2 - X2^4)/(1 + 4*X2 + 9*X2^2)");
    }

    [Fact]
    public void FeedForwardLoopHidesItsFlowInTheCouplingTerm()
    {
        var found = Given.File("paper/iffl");
        var (level, timescale) = (found.Levels[1].Level, found.Levels[1].Timescale!);
        found.AssertEqual(level.Manifold.Projections.Slow.Entries, "1", "-(a2/a4)*X1");
        found.AssertEqual(level.Flow(2), "a1 - a2*a3/a4*X1");
        found.AssertEqual(level.Flow(3).Concat(level.Flow(4)), "0", "0");
        found.AssertEqual(timescale.Shares.SelectMany(share => share.Flow), "0", "0", "a1 - a2*a3/a4*X1", "0");
        Assert.Equal(("R2", "R3 R5"), (timescale.Drivers.Labels(), timescale.Shares[2].Steps.Labels()));

        var rest = Assert.Single(Equilibria.Of(found));
        found.AssertEqual(rest.Values!.Value, "eps", "a1*a4/(a2*a3)", "eps*a3/a4");
        Assert.Equal(StabilityKind.Attracting, rest.Stability!.Kind);
    }

    [Fact]
    public void QuadraticForcingHidesItsFlowInTheCurvatureTerm()
    {
        var found = Given.File("paper/quadratic-forcing");
        found.AssertEqual(found.Levels[1].Level.Flow(2), "1");
        found.AssertEqual(found.Levels[1].Timescale!.Shares.SelectMany(share => share.Flow), "0", "0", "0", "1");
        Assert.Equal(1, found.Levels[0].Level.Fibres[0].Basis.ColumnCount);
    }

    [Fact]
    public void EmbeddedVanDerPolFoldsAtPlusAndMinusOne()
    {
        var found = Given.File("paper/embedded-van-der-pol");
        var level = found.Levels[1].Level;
        found.AssertEqual(level.Flow(2), "x1/(1 - x1^2)");
        Assert.Equal(StabilityKind.Mixed, level.Stability.Kind);
        found.AssertEqual(level.Stability.Conditions, "x1^2 - 1");
        found.AssertEqual([level.Stability.LostWhere.Aggregate(found.Graded!.Ring.One, (a, b) => a * b)], "x1^2 - 1");
    }

    [Theory]
    [InlineData("cascade", "0 1 2 3 4", "2 3 4", "4 3 2 1", "not-applicable")]
    [InlineData("embedded-van-der-pol", "0 1 2", "2", "2 1", "not-applicable")]
    [InlineData("feliu", "0 1", "", "2", "only-equilibria")]
    [InlineData("iffl", "0 1 2", "2", "2 1", "not-applicable")]
    [InlineData("parabola", "0 1", "", "1", "not-applicable")]
    [InlineData("parallel", "0", "", "1", "no-slow-flow")]
    [InlineData("quadratic-forcing", "0 1 2", "2", "2 1", "not-applicable")]
    [InlineData("valorani", "0 1 2", "", "2 1", "not-applicable")]
    [InlineData("valorani-equal", "0 1", "", "2", "not-applicable")]
    [InlineData("valorani-swapped", "0 1 2", "", "2 1", "not-applicable")]
    public void Structure(string name, string orders, string hidden, string dimensions, string proposition)
    {
        var found = Given.File($"paper/{name}");
        Assert.Equal(
            (orders, hidden, dimensions, proposition),
            (
                string.Join(' ', found.Orders()),
                string.Join(' ', found.Hidden()),
                string.Join(' ', found.Levels.Select(level => level.Level.Space.Dimension)),
                found.Proposition41!.Verdict.Kebab()
            )
        );
    }
}
