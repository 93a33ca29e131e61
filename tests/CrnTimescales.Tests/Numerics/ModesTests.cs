using System.Numerics;
using CrnTimescales.Numerics;
using CrnTimescales.Solvers.Linear;
using MathNet.Numerics.LinearAlgebra;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics;

public class ModesTests
{
    [Fact]
    public void AChainHasAModeForEachStepAndNoneForItsTotal()
    {
        var modes = Of("A -> B @ 1\nB -> C @ 200\nC -> D @ 500\ninit A = 1").Pilot.ModesAt(1)!;

        Assert.Equal([-500, -200, -1], modes.Values.Select(value => value.Real));
        Assert.Equal((2, 200), modes.Widest);
        Assert.Equal((2.5, 200, 20), (modes.Gap(1, 0), modes.Gap(2, 0), modes.Gap(2, leastRate: 10)));
    }

    [Theory]
    [InlineData(-3, 3)]
    [InlineData(3, 0)]
    public void ASpiralIsSetApartByItsSpeedButHasAGapOnlyByItsDecay(int growth, double gap)
    {
        var modes = Of($"x' = ({growth})*x - 4*y\ny' = 4*x + ({growth})*y\nz' = -z\ninit z = 1").Pilot.ModesAt(0)!;

        Near(5, modes.Separation(2), 1e-12);
        Assert.Equal(gap, modes.Gap(2, 0), 1e-12);
        Assert.Equal(growth > 0 ? 2 : null, modes.GrowthAmong(..)?.Modes);
    }

    [Fact]
    public void TheVectorsOfAPlantedSpectrumAreFoundInAnyUnits()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var units = Matrix<double>.Build.Diagonal([1, 1e-4, 1e3, 1, 1e-2]);
            var basis = units * Matrix<double>.Build.Random(5, 5, seed);
            var planted = Matrix<double>.Build.DenseOfDiagonalArray([-1e4, -30, -30, 2, -0.1]);
            (planted[1, 2], planted[2, 1]) = (40, -40);
            var matrix = basis * planted * basis.Inverse();
            var modes = Modes.Of(Sparse(matrix), 5, 0)!;

            // The spectral projectors r·l, each times its eigenvalue, add up to the matrix.
            var vectors = Enumerable.Range(0, 5).Select(k => modes.Vectors(k)!).ToList();
            foreach (var (i, j, entry) in matrix.EnumerateIndexed())
            {
                var sum = vectors.Select((v, k) => modes.Values[k] * v.Right[i] * v.Left[j]).Aggregate(Complex.Add);
                Assert.True((sum - entry).Magnitude < 1e-2 * units[i, i] / units[j, j], $"Seed {seed}: {sum}, {entry}");
            }
        }
    }

    [Fact]
    public void ARepeatedModeHasVectorsUnlessItIsDefective()
    {
        Assert.NotNull(Of("A -> 0 @ 2\nB -> 0 @ 2\ninit A = 1").Pilot.ModesAt(0)!.Vectors(0));
        Assert.Null(Of("A -> B @ 2\nB -> 0 @ 2\ninit A = 1").Pilot.ModesAt(0)!.Vectors(0));
    }

    [Fact]
    public void ALongChainHasItsVectorsWithoutADenseMatrix()
    {
        var steps = Enumerable.Range(1, 1500).Select(i => $"A{i} -> A{i + 1} @ {(i == 700 ? 1000 : 1)}\n");
        var fastest = Of(string.Concat(steps) + "init A1 = 1").Pilot.ModesAt(0)!.Vectors(0)!;
        Assert.Equal(1, (fastest.Left[699] * fastest.Right[699]).Real, 1e-9);
        Assert.Equal(-1000.0 / 999, (fastest.Right[700] / fastest.Right[699]).Real, 1e-9);
    }

    private static SparseMatrix Sparse(Matrix<double> matrix) =>
        SparseMatrix.FromRows(
            matrix.ColumnCount,
            matrix.EnumerateRows().Select(row => row.Select((value, j) => KeyValuePair.Create(j, value)))
        );
}
