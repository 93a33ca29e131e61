using System.Numerics;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;
using CrnTimescales.Tests.Numerics;

namespace CrnTimescales.Tests.Solvers.Integration;

public class StageFactorsTests
{
    [Theory]
    [InlineData("plain", 5)]
    [InlineData("hub", 7)]
    [InlineData("open", 5)]
    [InlineData("enzymes", 7)]
    public void EachLaneSolvesWithItsOwnShiftAndKeepsTheLaws(string kind, int stages)
    {
        var (model, method, random) = (Models.Of(Tangles.Of(kind, 30, seed: 1)), StageLanes.Of(stages), new Random(1));
        double[] state = [.. model.Initial.Select(value => Math.Max(value, 0.1))];
        var (jacobian, laws) = (model.NewSystem().Jacobian(0, state), new HeldLaws(model.Laws, state, state));
        var factors = new StageFactors(jacobian, laws, method.Shifts);
        var given = Array.ConvertAll(state, _ => ComplexLanes.OfParts([.. state.Select(_ => random.NextDouble())]));

        // The second step meets the pivots of the first.
        foreach (var step in new[] { 1e-3, 1 })
        {
            ComplexLanes[] found = [.. given];
            Assert.True(factors.Factor(step));
            factors.Solve(found);
            foreach (var (mode, shift) in method.Tableau.Shifts.Index())
            {
                Complex Lane(ComplexLanes all) => new(all.Real[mode], all.Imaginary[mode]);
                for (var i = 0; i < state.Length; i++)
                {
                    var law = Array.IndexOf(laws.Dependents, i);
                    var terms = (law < 0 ? jacobian.Row(i) : laws.Rows.Row(law))
                        .Select(entry => entry.Value * Lane(found[entry.Key]))
                        .Concat(law < 0 ? [Lane(given[i]), -shift / step * Lane(found[i])] : [])
                        .ToList();
                    Assert.InRange(terms.Aggregate(Complex.Add).Magnitude, 0, 1e-10 * terms.Max(Complex.Abs));
                }
            }
        }
    }

    [Fact]
    public void ANormKeepsANaNInAnyLane()
    {
        for (var part = 0; part < 7; part++)
        {
            ComplexLanes With(double value) =>
                ComplexLanes.OfParts([.. Enumerable.Range(0, 7).Select(k => k == part ? value : 1)]);
            Assert.Equal(6, ComplexLanes.WeightedNorm([With(-3), With(5)], [2, 1]));
            Assert.Equal(double.NaN, ComplexLanes.WeightedNorm([With(double.NaN), With(5)], [2, 1]));
        }
    }
}
