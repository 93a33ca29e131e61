using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Tests.Solvers.Linear;

public class SpectrumTests
{
    [Fact]
    public void EigenvaluesAreLeftOutOnlyWhereAllAreBelowTheBound()
    {
        var proved = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var (random, size, isPositive) = (new Random(seed), 1 + (seed % 7), seed % 2 == 0);
            var (matrix, all) = (SparseMatrix.Full(size), Enumerable.Range(0, size).ToArray());
            for (var k = 0; k < size * size; k++)
            {
                matrix.Values[k] =
                    random.NextDouble()
                    - (
                        k % (size + 1) == 0 ? size / 2.0
                        : isPositive ? 0
                        : 0.8
                    );
            }

            var dense = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.OfArray(matrix.ToDense());
            var (largest, bound) = (dense.Evd().EigenValues.Max(value => value.Real), random.NextDouble());
            var isLeftOut = Spectrum.OfBlockUnlessBelow(matrix, all, bound).Length == 0;
            proved += isLeftOut ? 1 : 0;

            // With no negative entry off the diagonal, the test misses nothing.
            Assert.True(isLeftOut ? largest < bound : !isPositive || largest > bound, $"seed {seed}");
        }

        Assert.InRange(proved, 20, 280);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(9)]
    public void DiffusionAlongAChainHasItsKnownModesInAnyUnits(int size)
    {
        var found = Spectrum.Of(Chain(size, unit: 1e9))!;
        Assert.All(
            Enumerable.Range(0, size),
            k => Assert.Equal(-2 - (2 * Math.Cos(Math.PI * (k + 1) / (size + 1))), found[k].Real, 1e-12)
        );
    }

    [Fact]
    public void ALargeBlockLeavesOnlyAnEstimateOfTheDominantMode()
    {
        var chain = Chain(300, unit: 1);
        Assert.Null(Spectrum.Of(chain, largestBlock: 100));
        var dominant = Spectrum.Dominant(
            300,
            vector => Enumerable.Range(0, 300).Select(i => chain.RowTimes(i, vector)).ToArray().CopyTo(vector, 0)
        );
        Assert.Equal(-4, dominant.Real, 0.05);
    }

    private static SparseMatrix Chain(int size, double unit) =>
        SparseMatrix.FromRows(
            size,
            Enumerable
                .Range(0, size)
                .Select(i =>
                    new KeyValuePair<int, double>[] { new(i - 1, unit), new(i, -2), new(i + 1, 1 / unit) }.Where(
                        entry => entry.Key >= 0 && entry.Key < size
                    )
                )
        );
}
