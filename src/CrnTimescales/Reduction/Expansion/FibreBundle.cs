using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Expansion;

/// <summary>
/// One order of the fast fibres: the inhomogeneity H_i, the tilt L_i, the basis N_i = Dphi0·L_i and the rates n_i.
/// </summary>
internal sealed record FibreTerm(Matrix Inhomogeneity, Matrix Tilt, Matrix Basis, Matrix Rates);

/// <summary>Solves N·n + DN·r = DF(phi)·N order by order, with M_i = 0.</summary>
internal sealed class FibreBundle
{
    private readonly Field field;
    private readonly Space space;
    private readonly Parametrisation manifold;
    private readonly List<FibreTerm> terms;
    private readonly List<Matrix> jacobians;
    private readonly List<Matrix> linearisation;

    public FibreBundle(Field field, Space space, Parametrisation manifold)
    {
        (this.field, this.space, this.manifold) = (field, space, manifold);
        var fast = manifold.Projections.FastPart;
        Matrix Zero(int rows) => new(space.Ring, rows, fast.Basis.ColumnCount, (_, _) => space.Ring.Zero);
        terms = [new FibreTerm(Zero(field.Space.Dimension), Zero(space.Dimension), fast.Basis, fast.Rates)];
        jacobians = [field.Jacobian];
        linearisation = [fast.Jacobian];
    }

    public FibreTerm this[int order]
    {
        get
        {
            while (terms.Count <= order)
            {
                terms.Add(Next(terms.Count));
            }

            return terms[order];
        }
    }

    private FibreTerm Next(int order)
    {
        var known = terms[0].Inhomogeneity;
        for (var j = 0; j < order; j++)
        {
            var velocity = manifold.Flow(order - j);
            known +=
                Linearisation(order - j) * terms[j].Basis
                - terms[j].Basis.Map(entry => space.LieDerivative(entry, velocity));
            known = j > 0 ? known - terms[j].Basis * terms[order - j].Rates : known;
        }

        if (manifold.Inputs is { } inputs && order >= inputs.Lag)
        {
            known -= terms[order - inputs.Lag].Basis.Map(inputs.Of);
        }

        var projections = manifold.Projections;
        var tilt = (projections.Slow * known * projections.InverseRates).Map(space.Simplify);
        return new FibreTerm(
            known.Map(space.Simplify),
            tilt,
            (projections.Tangent * tilt).Map(space.Simplify),
            (projections.Fast * known).Map(space.Simplify)
        );
    }

    /// <summary>The coefficient of eps^order in DF(phi, eps).</summary>
    private Matrix Linearisation(int order)
    {
        while (linearisation.Count <= order)
        {
            var next = linearisation.Count;
            if (jacobians.Count <= next)
            {
                jacobians.Add(field.Space.Jacobian(field[next]));
            }

            linearisation.Add(
                new Matrix(
                    space.Ring,
                    field.Space.Dimension,
                    field.Space.Dimension,
                    (i, k) => manifold.OnManifold(j => jacobians[j][i, k], next)
                )
            );
        }

        return linearisation[order];
    }
}
