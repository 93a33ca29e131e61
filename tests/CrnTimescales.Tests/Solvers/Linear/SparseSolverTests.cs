using CrnTimescales.Solvers.Linear;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;
using DenseVector = MathNet.Numerics.LinearAlgebra.Double.DenseVector;

namespace CrnTimescales.Tests.Solvers.Linear;

public class SparseSolverTests
{
    [Fact]
    public void SolvesRandomSystemsWithEmptyDiagonalsAndKnowsTheirSigns()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var (random, size) = (new Random(seed), 1 + (seed % 25));
            var planted = Enumerable.Range(0, size).ToArray();
            random.Shuffle(planted);
            var matrix = SparseMatrix.FromRows(
                size,
                planted.Select(column =>
                    new[] { column, random.Next(size), random.Next(size) }
                        .Distinct()
                        .Select(j => KeyValuePair.Create(j, 0.0))
                )
            );
            var solver = new SparseSolver(matrix, threshold: 1e-4);

            // The second values meet the pivots that were chosen for the first.
            for (var round = 0; round < 2; round++)
            {
                Enumerable
                    .Range(0, matrix.Values.Length)
                    .Select(_ => random.NextDouble() - 0.5)
                    .ToArray()
                    .CopyTo(matrix.Values, 0);
                var (right, dense) = (
                    planted.Select(_ => random.NextDouble()).ToArray(),
                    DenseMatrix.OfArray(matrix.ToDense())
                );
                var solution = right.ToArray();
                Assert.True(solver.Factor(), $"seed {seed}");
                solver.Solve(solution);
                Assert.True(
                    (dense * new DenseVector(solution) - new DenseVector(right)).L2Norm()
                        < 1e-9 * Vectors.Length(solution),
                    $"seed {seed}"
                );
                Assert.Equal(Math.Sign(dense.Determinant()), solver.Sign());
            }
        }
    }

    [Fact]
    public void ASingularMatrixIsRefused() =>
        Assert.False(new SparseSolver(new(2, [0, 2, 4], [0, 1, 0, 1], [1, 2, 2, 4]), threshold: 0).Factor());

    [Fact]
    public void AHubCausesNoFill()
    {
        const int Size = 500;
        var arrow = SparseMatrix.FromRows(
            Size,
            Enumerable
                .Range(0, Size)
                .Select(i =>
                    (i == 0 ? Enumerable.Range(0, Size) : [0, i]).Select(j =>
                        KeyValuePair.Create(j, i == j ? 1000.0 : 1)
                    )
                )
        );
        var solver = new SparseSolver(arrow, threshold: 0);
        Assert.True(solver.Factor());
        Assert.Equal(arrow.Values.Length, solver.Plan.Steps.Length);
    }
}
