using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Tests.Solvers.Linear;

public class SpectrumTests
{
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
