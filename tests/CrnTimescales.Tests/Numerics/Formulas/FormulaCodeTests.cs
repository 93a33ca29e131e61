using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Starts;
using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Tests.Numerics.Formulas;

public class FormulaCodeTests
{
    // The total of enzyme follows Dose through an initial value, and km follows k2.
    private static readonly Network Enzyme = CrnReader.Parse(
        """
        E + S <-> C @ 1000, km fast
        C -> E + P @ k2 slow
        param k2 = 1, km = 500*k2, Dose = 1
        init S = 2, E = Dose/2
        """
    );

    private static ReferenceRun Reference => new(new(new(Enzyme), 10));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SharedCodeFollowsAllThatRestsOnAVariedValue(bool isImplicit)
    {
        var directions = FastDirections.Of(Enzyme, new())!;
        var flow = (
            isImplicit
                ? StepwiseModel.Implicit(directions, 1, Reference)
                : StepwiseModel.Explicit(directions, Gauge.Pools, 1, Reference)
        ).Value!;
        var values = new Dictionary<string, Expr>
        {
            ["k2"] = 4,
            ["Dose"] = 6,
            ["S"] = 4,
        };
        var shared = new FormulaCode(flow, new(Enzyme), values.Keys);
        var reduction = new FormulaReduction(flow, new NumericModel(Enzyme.WithValues(values)), shared);

        // With K = 2 and totals of 3 and 4, an equilibrium has E = 1.5, S = 2, C = 1.5 and P = 0.5.
        double[] state = [1.5, 2, 1.5, 0.5];
        var point = reduction.PointOf(0, state, state);
        var slope = new double[1];
        reduction.SystemNear(point).Evaluate(0, point.AsSpan(0, 1), slope);

        Assert.All(state.Zip(reduction.Species(0, point)), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
        Assert.Equal(4 * 1.5, Math.Abs(slope[0]), 1e-9);
    }

    [Fact]
    public void AClosedFormIsGivenUpAtItsAllowance()
    {
        var (directions, reference) = (FastDirections.Of(Enzyme, new())!, Reference);
        ReducedModel? Within(long units) =>
            StepwiseModel.Explicit(directions, Gauge.Pools, 1, reference, solving: new Allowance(units)).Value;

        Assert.Null(Within(1000));
        Assert.NotNull(Within(1_000_000));
    }
}
