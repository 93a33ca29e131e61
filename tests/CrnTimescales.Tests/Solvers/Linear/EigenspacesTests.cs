using System.Numerics;
using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace CrnTimescales.Tests.Solvers.Linear;

public sealed class EigenspacesTests
{
    [Fact]
    public void RandomMatricesHaveMathNetsEigenvaluesAndTheirProjectorsRebuildThem()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            var n = 1 + (trial % 15);
            var matrix = Matrix<double>.Build.Dense(
                n,
                n,
                (i, j) => i == j || random.Next(3) == 0 ? random.NextDouble() - 0.5 : 0
            );

            // Units that differ by many decades change no eigenvalue.
            double[] units = [.. Enumerable.Range(0, n).Select(_ => Math.Pow(10, random.Next(-3, 4)))];
            var rows = matrix.MapIndexed((i, j, entry) => entry * units[i] / units[j]).ToRowArrays();
            var spaces = Eigenspaces.Of(rows, new())!;

            Assert.Equal(n, spaces.Sum(space => space.Dimension));
            Assert.All(
                matrix.Evd().EigenValues,
                value => Assert.InRange(spaces.Min(space => (space.Value - value).Magnitude), 0, 1e-7)
            );
            foreach (var (i, j, entry) in matrix.EnumerateIndexed())
            {
                var rebuilt = spaces.Aggregate(
                    Complex.Zero,
                    (sum, space) => sum + (space.Dimension * space.Value * space.Slope(j, i))
                );
                Assert.InRange(((rebuilt * units[j] / units[i]) - entry).Magnitude, 0, 1e-5);
            }
        }
    }

    [Fact]
    public void ARingHasTheRootsOfUnity()
    {
        var values = Eigenvalues.Of(12, (i, j) => (i + 1) % 12 == j ? 1 : 0);

        Assert.All(values, value => Assert.InRange((Complex.Pow(value, 12) - 1).Magnitude, 0, 1e-10));
        Assert.Equal(
            12,
            values.DistinctBy(value => (Math.Round(value.Real, 6) + 0, Math.Round(value.Imaginary, 6) + 0)).Count()
        );
    }

    [Fact]
    public void ADefectiveEigenvalueIsOneSpace()
    {
        // The companion matrix of (x + 1)³(x + 5).
        var spaces = Eigenspaces.Of(
            [
                [0, 1, 0, 0],
                [0, 0, 1, 0],
                [0, 0, 0, 1],
                [-5, -16, -18, -8],
            ],
            new()
        )!;

        var triple = Assert.Single(spaces, space => space.IsDefective);
        Assert.Equal((2, 3), (spaces.Count, triple.Dimension));
        Assert.Equal(-1, triple.Value.Real, 8);
    }

    [Fact]
    public void ARepeatedEigenvalueSplitsIntoEigenvectors()
    {
        double[][] Rows() =>
            [
                [-2, 1, 1],
                [1, -2, 1],
                [1, 1, -2],
            ];
        var parts = Eigenspaces.Of(Rows(), new())!.Single(space => space.Dimension == 2).Parts().ToList();

        Assert.Equal(2, parts.Count);
        foreach (var part in parts)
        {
            Assert.Equal(1, Enumerable.Range(0, 3).Sum(i => part.Slope(i, i).Real), 10);
            Assert.All(
                Rows().Index(),
                row =>
                    Assert.Equal(
                        -3 * part.Right[0][row.Index].Real,
                        row.Item.Zip(part.Right[0], (a, x) => a * x.Real).Sum(),
                        10
                    )
            );
        }
    }
}
