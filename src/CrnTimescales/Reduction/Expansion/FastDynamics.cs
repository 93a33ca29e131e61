using CrnTimescales.Algebra;
using CrnTimescales.Algebra.Modular;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Expansion;

/// <summary>Why the theory does not apply on a manifold of equilibria.</summary>
internal enum Defect
{
    None,

    /// <summary>A rate law, or the reduction of the level above, has no value or no derivative there.</summary>
    Singular,

    /// <summary>The kernel of DF0 is larger than the tangent space.</summary>
    RankDeficient,

    /// <summary>The image of DF0 meets the tangent space, so n0 is singular.</summary>
    Nilpotent,

    /// <summary>n0 is invertible, and has eigenvalues on the imaginary axis.</summary>
    Imaginary,
}

/// <summary>The linearised fast dynamics on a critical manifold: DF0 = N0·Df0, and n0 = Df0·N0.</summary>
internal sealed record FastDynamics(Matrix Jacobian, Matrix Basis, Matrix Gradient, Matrix Rates)
{
    /// <summary>Null where the rank of DF0 is not the manifold's codimension.</summary>
    /// <param name="field">The field above.</param>
    /// <param name="chart">The manifold.</param>
    /// <param name="preferred">Columns for N0, used if they span the image of DF0.</param>
    public static FastDynamics? On(Field field, Chart chart, IEnumerable<ImmutableArray<RationalFunction>> preferred)
    {
        var (space, ring) = (chart.Space, chart.Space.Ring);
        var jacobian = space.Constraints.IsEmpty ? field.Jacobian.Map(chart.Restrict) : JacobianAtRest(field, chart);
        var (size, codimension) = (jacobian.RowCount, jacobian.RowCount - chart.Dimension);
        if (AlongColumns(jacobian, chart, preferred) is { } stoichiometric)
        {
            return stoichiometric;
        }

        var columns = Spans.Independent(
            Enumerable.Range(0, size).Select(jacobian.Column).OrderBy(column => column.Sum(entry => entry.Size)),
            space.IsZero
        );
        if (columns.Count != codimension)
        {
            return null;
        }

        var image = Matrix.FromColumns(ring, size, columns);
        var rows = image.Transpose().IndependentColumns(space.IsZero);
        var spread = image * image.Rows(rows).Inverse(space.IsZero)!;
        var fitting = Spans.Independent(
            preferred
                .Select(column => chart.Restrict(column))
                .Where(column => space.IsZero(column.Minus(spread.Apply([.. rows.Select(row => column[row])])))),
            space.IsZero
        );
        var basis = Matrix.FromColumns(
            ring,
            size,
            fitting.Count == codimension ? fitting : columns.Select(column => column.WithoutContent())
        );
        var gradient = (basis.Rows(rows).Inverse(space.IsZero)! * jacobian.Rows(rows)).Map(space.Simplify);
        return new FastDynamics(jacobian, basis, gradient, (gradient * basis).Map(space.Simplify));
    }

    /// <summary>Whether a matrix on the chart has independent rows, if that shows without eliminating in it.</summary>
    public static bool IsPlainlyRegular(Matrix matrix, Space space) =>
        space.Constraints.IsEmpty
        && !space.Variables.AtomsIn(matrix.Entries.SelectMany(entry => entry.Variables)).Any()
        && ModularRank.HasIndependentRows(matrix);

    /// <summary>Where columns of numbers span the image of DF0, only they need to be eliminated in.</summary>
    private static FastDynamics? AlongColumns(
        Matrix jacobian,
        Chart chart,
        IEnumerable<ImmutableArray<RationalFunction>> preferred
    )
    {
        var (space, all) = (chart.Space, preferred.ToList());
        if (
            !all.TrueForAll(column => column.All(entry => entry.IsConstant))
            || Spans.Independent(all) is not [_, ..] columns
            || columns.Count != jacobian.RowCount - chart.Dimension
        )
        {
            return null;
        }

        var basis = Matrix.FromColumns(space.Ring, jacobian.RowCount, columns);
        var rows = basis.Transpose().IndependentColumns();
        var gradient = basis.Rows(rows).Inverse()! * jacobian.Rows(rows);
        return IsPlainlyRegular(gradient, space) && (basis * gradient - jacobian).Entries.All(entry => entry.IsZero)
            ? new(jacobian, basis, gradient, gradient * basis)
            : null;
    }

    /// <summary>
    /// Where p vanishes, D(q·p) is q·Dp. Constraints would leave the other term standing, and it would hide the signs.
    /// </summary>
    private static Matrix JacobianAtRest(Field field, Chart chart)
    {
        ImmutableArray<RationalFunction> Gradient(RationalFunction rate, int row) =>
            rate.Factors()
                .FirstOrDefault(factor => factor.Exponent > 0 && chart.Space.IsZero(chart.Restrict(factor.Base)))
                .Base
                is { } vanishing
                ?
                [
                    .. field.Space.Free.Select(v =>
                        chart.Restrict(rate / vanishing * field.Space.Derivative(vanishing, v))
                    ),
                ]
                : chart.Restrict(field.Jacobian.Row(row));
        return Matrix.FromColumns(chart.Space.Ring, field.Space.Dimension, [.. field[0].Select(Gradient)]).Transpose();
    }
}
