using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Chains;

/// <summary>
/// Proves that a level on which nothing has moved so far consists of equilibria of the full model, for every eps.
/// </summary>
internal sealed class EquilibriumProofs(Level level)
{
    private readonly GradedField graded = level.Graded;
    private readonly VariableTable variables = level.Graded.Variables;

    /// <summary>
    /// Where the Jacobian along the moving directions is proved never to be singular, no curve of zeros exists. This
    /// settles some fields whose elimination is too large.
    /// </summary>
    public static bool ZerosAreIsolated(GradedField graded, Field field) =>
        graded
            .Variables.Budget.Try(
                Allowance.EquilibriumProof,
                () =>
                {
                    var moving = Enumerable
                        .Range(0, field.Space.Dimension)
                        .Where(i => graded.Variables[field.Space.Free[i]].Role != Role.Total)
                        .ToList();
                    return new Domain(field.Space, graded.Species.Zip(field.Species)).Sign(
                            field.Jacobian.Select(moving, moving).Determinant()
                        ) != 0;
                }
            )
            .Or(false);

    /// <param name="order">
    /// The number of orders through which the flow is known to vanish. The dearer proofs wait for the second.
    /// </param>
    public bool Prove(int order) =>
        variables
            .Budget.Try(
                Allowance.EquilibriumProof,
                () =>
                    order == 1
                        ? FieldVanishes(0) || OnlyLinearIntegralsRemain()
                        : FieldVanishes(order - 1) || (order == 2 && HasEquilibriaNearby())
            )
            .Or(false);

    /// <summary>The series of the manifold may simply stop.</summary>
    private bool FieldVanishes(int order)
    {
        var values = graded
            .Species.Select(
                (v, s) =>
                    KeyValuePair.Create(
                        v,
                        RationalFunction.SumOfProducts(
                            graded.Ring,
                            Enumerable.Range(0, order + 1).Select(i => (graded.EpsTo(i), level.Species(i)[s]))
                        )
                    )
            )
            .ToDictionary();
        return graded.Exact.All(row => level.Space.IsZero(variables.Substitute(WithConstantsReplaced(row), values)));
    }

    /// <summary>
    /// Conservation laws whose weights hold constants or eps are no totals, and leave as little room to move.
    /// </summary>
    private bool OnlyLinearIntegralsRemain() =>
        Spans.Of(graded.Exact, v => !variables.IsConstant(v)).Count == graded.Species.Length - level.Space.Dimension;

    /// <summary>
    /// A smooth family of equilibria of the same dimension, which tends to the critical manifold, is the slow manifold.
    /// </summary>
    private bool HasEquilibriaNearby()
    {
        var codimension = graded.Species.Length - level.Space.Dimension;
        var limit = graded.Species.Zip(level.Species(0)).ToDictionary();
        RationalFunction OnLimit(RationalFunction f) => variables.Substitute(WithConstantsReplaced(f), limit);
        var poles = graded.Exact.SelectMany(row => row.DenominatorFactors).Select(factor => factor.Base);
        return new Decomposition(variables, graded.Species, _ => 0)
            .Solve(graded.Exact.Select(row => row.Numerator), poles)
            .Where(piece => piece.Dimension == level.Space.Dimension)
            .Select(piece =>
                new Branch(piece, piece, [], Defect.None)
                    .Equations.Select(equation => Laurent.Of(variables, equation).Series[0])
                    .ToImmutableArray()
            )
            .Any(equations =>
                level.Space.IsZero(equations.Select(OnLimit))
                && graded.Field.Space.Jacobian(equations).Map(OnLimit).IndependentColumns(level.Space.IsZero).Length
                    == codimension
            );
    }

    private RationalFunction WithConstantsReplaced(RationalFunction f) =>
        level.LevelsFromFirst.Aggregate(
            f,
            (g, step) =>
                variables.Substitute(g, step.Chart.Map.Where(pair => variables.IsConstant(pair.Key)).ToDictionary())
        );
}
