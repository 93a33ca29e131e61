using CrnTimescales.Solvers.Integration;
using MathNet.Numerics.LinearAlgebra.Double;

namespace CrnTimescales.Tests.Solvers.Integration;

public class RadauTableauTests
{
    [Fact]
    public void ThreeStagesAreThoseOfRadau5()
    {
        var tableau = RadauTableau.Of(3);
        Assert.Equal(
            [(4 - Math.Sqrt(6)) / 10, (4 + Math.Sqrt(6)) / 10, 1],
            tableau.Nodes,
            (a, b) => Math.Abs(a - b) < 1e-15
        );
        Assert.Equal(3 + Math.Cbrt(9) - Math.Cbrt(3), tableau.Shifts[0].Real, 1e-13);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(7)]
    public void TheQuadratureHasItsOrderAndTheModesDecoupleTheStages(int stages)
    {
        var tableau = RadauTableau.Of(stages);
        var differentiation = DenseMatrix.OfRowArrays(tableau.Differentiation);
        var weights = differentiation.Inverse().Row(stages - 1);
        Assert.All(
            Enumerable.Range(1, (2 * stages) - 1),
            k => Assert.Equal(1.0 / k, weights.Zip(tableau.Nodes, (b, c) => b * Math.Pow(c, k - 1)).Sum(), 1e-12)
        );

        var blocks =
            DenseMatrix.OfRowArrays(tableau.ToModes) * differentiation * DenseMatrix.OfRowArrays(tableau.FromModes);
        foreach (var (i, j, entry) in blocks.EnumerateIndexed())
        {
            var shift = tableau.Shifts[(i + 1) / 2];
            Assert.Equal(
                (i + 1) / 2 != (j + 1) / 2 ? 0
                    : i == j ? shift.Real
                    : (i - j) * shift.Imaginary,
                entry,
                1e-5
            );
        }
    }
}
