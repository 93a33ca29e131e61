using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Algebra;

public class MatrixTests
{
    private static Matrix Sparse(Samples s, int rows, int columns) =>
        new(
            s.Ring,
            rows,
            columns,
            (_, _) =>
                s.Random.Next(4) == 0
                    ? s.Ring.Zero
                    : (RationalFunction)s.Polynomial(2, 1) / s.Pick(s.One, s.X(0) + s.One)
        );

    private static RationalFunction Laplace(Matrix m) =>
        m.RowCount == 0
            ? m.Ring.One
            : RationalFunction.Sum(
                m.Ring,
                Enumerable
                    .Range(0, m.RowCount)
                    .Select(j =>
                        (j % 2 == 0 ? 1 : -1)
                        * m[0, j]
                        * Laplace(
                            m.Select(
                                [.. Enumerable.Range(1, m.RowCount - 1)],
                                [.. Enumerable.Range(0, m.RowCount).Except([j])]
                            )
                        )
                    )
            );

    [Fact]
    public void EliminationAgreesWithLaplacesExpansion() =>
        Samples.ForSeeds(
            30,
            seed =>
            {
                var (s, size) = (new Samples(seed, 3), seed % 5);
                var (m, identity) = (Sparse(s, size, size), Matrix.Identity(s.Ring, size));
                Assert.Equal(Laplace(m), m.Determinant());
                Assert.Equal(
                    Laplace(m).IsZero ? null : identity.Entries,
                    m.Inverse() is { } inverse ? (inverse * m).Entries : null
                );
                var lambda = s.Ring.Variable(s.Ring.Add("lambda"));
                Assert.Equal(
                    Laplace(identity.Map(e => e * lambda) - m),
                    m.CharacteristicPolynomial().Reverse().Aggregate((sum, c) => sum * lambda + c)
                );
            }
        );

    [Fact]
    public void TheLeftmostIndependentColumnsAreChosen()
    {
        var s = new Samples(0, 2);
        var (x, y, one, zero) = (s.Ring.Variable(0), s.Ring.Variable(1), s.Ring.One, s.Ring.Zero);
        var m = Matrix.FromColumns(
            s.Ring,
            2,
            [
                [zero, zero],
                [x, one],
                [x * y, y],
                [y, one],
                [one, zero],
            ]
        );
        Assert.Equal([1, 3], m.IndependentColumns().ToList());
        bool OnDiagonal(RationalFunction f) => f.Numerator.PseudoRemainder(s.X(0) - s.X(1), 0).IsZero;
        Assert.Equal([1, 4], m.IndependentColumns(OnDiagonal).ToList());
        Assert.Null(m.Select([0, 1], [1, 3]).Inverse(OnDiagonal));
    }

    [Fact]
    public void TheRationalKernelIsAnnihilatedAndComplete() =>
        Samples.ForSeeds(
            40,
            seed =>
            {
                var s = new Samples(seed, 0);
                var dense = new Matrix(s.Ring, 5, 7, (_, _) => s.Ring.Constant(s.Pick(0, 0, 0, 0, 1, -1, 2)));
                var rows = Enumerable
                    .Range(0, 5)
                    .Select(i =>
                        dense
                            .Row(i)
                            .Index()
                            .Where(e => !e.Item.IsZero)
                            .ToDictionary(e => e.Index, e => e.Item.Coefficient)
                    )
                    .ToList();
                var (independent, kernel) = (RationalMatrix.Independent(rows), RationalMatrix.Kernel(rows, 7));
                Assert.Equal(dense.Transpose().IndependentColumns().ToList(), independent.ToList());
                Assert.Equal(7 - independent.Length, RationalMatrix.Independent(kernel).Length);
                Assert.All(
                    kernel,
                    v =>
                        Assert.All(
                            rows,
                            row =>
                                Assert.True(
                                    row.Aggregate(
                                        Rational.Zero,
                                        (sum, e) => sum + e.Value * v.GetValueOrDefault(e.Key)
                                    ).IsZero
                                )
                        )
                );
            }
        );
}
