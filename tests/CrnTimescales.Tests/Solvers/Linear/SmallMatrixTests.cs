using CrnTimescales.Solvers.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace CrnTimescales.Tests.Solvers.Linear;

public class SmallMatrixTests
{
    [Fact]
    public void ItSolvesAndSignsAsMathNetDoes()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var size = 1 + (seed % 12);
            var both = Matrix<double>.Build.Random(size, size + 3, seed);
            var (square, system) = (both.SubMatrix(0, size, 0, size), new SmallMatrix(size, size + 3));
            foreach (var (i, j, entry) in both.EnumerateIndexed())
            {
                system[i, j] = entry;
            }

            Assert.Equal((seed, Math.Sign(square.Determinant())), (seed, system.Solve()));
            Assert.All(
                square.Solve(both).EnumerateIndexed(),
                one => Assert.Equal(one.Item3, system[one.Item1, one.Item2], 1e-9)
            );
        }
    }

    [Fact]
    public void ASingularMatrixHasNoSign()
    {
        var system = new SmallMatrix(2, 2);
        (system[0, 0], system[0, 1], system[1, 0], system[1, 1]) = (1, 2, 2, 4);
        Assert.Equal(0, system.Solve());
    }
}
