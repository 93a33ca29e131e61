using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;

namespace CrnTimescales.Tests.Networks;

public class FastSpeciesTests
{
    private const string Enzyme = "E + S <-> C @ 3, 5 fast\nC -> E + P @ 7\nsmall E, C\neps = 0.1\n";
    private static readonly double[] State = [0.3, 1.1, 0.2, 0.9, 1.7];

    [Theory]
    [InlineData("", "C")]
    [InlineData("", "C:E:P")]
    [InlineData("", "C:E:0.25*S:3/4*P")]
    [InlineData("x' = eps*C - x", "x:2*P:-2*S")]
    [InlineData("species S, P in V\nparam V = 4", "C:E:S")]
    public void RegradingChangesNoNumberAndKeepsTheLaws(string more, string fast)
    {
        var network = CrnReader.Parse(Enzyme + more);
        var regraded = network.WithFastSpecies([FastSpecies.Parse(fast, network)!]);
        Assert.Equal(Field(network, network.Eps), Field(regraded, network.Eps), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(2, regraded.ConservationLaws().Length);
    }

    [Theory]
    [InlineData("C:E:S", -1, -1, 0)]
    [InlineData("C:P", -1, 0, -1)]
    [InlineData("C", -1, 0, -1)]
    public void TheFastFieldIsTheSpeciesOwnEquationAlongItsLumps(string fast, double e, double s, double p)
    {
        var network = CrnReader.Parse(Enzyme);
        var own = (3 * 0.3 * 1.1) - (5 * 0.2) - (0.1 * 7 * 0.2);
        Assert.Equal(
            [e * own, s * own, own, p * own],
            Field(network.WithFastSpecies([FastSpecies.Parse(fast, network)!]), 0),
            (a, b) => Math.Abs(a - b) < 1e-12
        );
    }

    [Theory]
    [InlineData("C,E", "conservation law fixes")]
    [InlineData("C,C", "twice")]
    [InlineData("C:2*E", "break a conservation law")]
    [InlineData("C:S,S", "is fast")]
    [InlineData("C:Q", "neither a species")]
    [InlineData("C:1/0*S", "neither a species")]
    public void RefusesWhatCannotBeFast(string fast, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => CrnReader.Parse(Enzyme).Adjust([], [fast], [])).Message
        );

    private static double[] Field(Network network, Rational eps) =>
        new NumericModel(network)
            .Compile(network.RightHandSides().Replace(leaf => leaf.Kind == ExprKind.Eps ? eps : null))
            .Evaluate(0, State);
}
