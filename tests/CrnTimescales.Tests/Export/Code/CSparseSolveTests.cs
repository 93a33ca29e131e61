using System.Globalization;
using CrnTimescales.Export;
using CrnTimescales.Export.Code;
using MathNet.Numerics.LinearAlgebra;

namespace CrnTimescales.Tests.Export.Code;

public class CSparseSolveTests
{
    [FactIn(ExportFormat.C)]
    public void ItAgreesWithADenseLu()
    {
        const int Size = 14;
        var random = new Random(1);
        var pattern = Enumerable
            .Range(0, Size)
            .SelectMany(i => new[] { (i, i), (i, random.Next(Size)), (i, random.Next(Size)) })
            .ToHashSet();
        var matrices = Enumerable
            .Range(0, 8)
            .Select(_ =>
                CreateMatrix.Dense(Size, Size, (i, j) => pattern.Contains((i, j)) ? random.NextDouble() - 0.5 : 0)
            )
            .ToList();
        var right = CreateVector.Dense(Size, i => i + 1.0);

        foreach (var (matrix, found) in matrices.Zip(Solved(pattern, matrices), (a, b) => (a, b)))
        {
            var expected = matrix.Solve(right);
            Assert.Equal(Math.Sign(matrix.Determinant()), found[0]);
            Assert.All(
                expected.Zip(found[1..]),
                pair => Assert.Equal(pair.First, pair.Second, 1e-8 * expected.AbsoluteMaximum())
            );
        }
    }

    [FactIn(ExportFormat.C)]
    public void APivotThatIsZeroOrLosesItsDigitsIsLeftToTheOtherMethod()
    {
        double[][] entries =
        [
            [0, 1, 1, 1],
            [1, 1, 1, 0],
            [1e-12, 1, 1, 1e-12],
            [1, 1, 1, 1 + 1e-9],
        ];
        var found = Solved([(0, 0), (0, 1), (1, 0), (1, 1)], [.. entries.Select(one => CreateMatrix.Dense(2, 2, one))]);

        Assert.Equal(entries.Select(_ => new double[] { 0, 1, 2 }), found);
    }

    [Fact]
    public void AGapInTheDiagonalHasNone() =>
        Assert.Null(CSparseSolve.Write(2, new HashSet<(int, int)> { (0, 0), (0, 1), (1, 0) }));

    /// <summary>For each matrix, what the function returns, and then what it has made of 1, 2, 3 and so on.</summary>
    private static List<double[]> Solved(HashSet<(int, int)> pattern, List<Matrix<double>> matrices)
    {
        var size = matrices[0].RowCount;
        var entries = matrices.SelectMany(one => one.ToColumnMajorArray());
        var program = $$"""
            #include <math.h>
            #include <stdio.h>
            {{CSparseSolve.Write(size, pattern)}}
            int main(void) {
                double a[] = {{{string.Join(
                ", ",
                entries.Select(one => one.ToString("R", CultureInfo.InvariantCulture))
            )}}}, b[{{size}}];
                for (int k = 0; k < {{matrices.Count}}; k++) {
                    for (int i = 0; i < {{size}}; i++) b[i] = i + 1;
                    printf("%d", solve_sparse(a + k*{{size * size}}, b));
                    for (int i = 0; i < {{size}}; i++) printf(" %.17g", b[i]);
                    puts("");
                }
                return 0;
            }

            """;
        return
        [
            .. Programs
                .Output(program, ExportFormat.C, script: null)
                .Select(line =>
                    Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture))
                ),
        ];
    }
}
