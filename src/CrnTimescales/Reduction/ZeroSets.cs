using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction;

/// <summary>
/// Describes where a level's leading flow vanishes, in the variables of its rate laws where its chart is a graph.
/// </summary>
internal sealed class ZeroSets(LevelFindings above)
{
    private readonly Level level = above.Level;
    private readonly VariableTable variables = above.Level.Graded.Variables;

    private bool IsGraph => level.Chart.Kind == ChartKind.Graph;

    /// <summary>The variables that are zero on the branch.</summary>
    public List<int> ZeroVariables(Branch branch) =>
        IsGraph
            ? [.. level.Graded.Species.Where((v, s) => above.Laws.IsWrittenIn(v) && branch.Species[s].IsZero)]
            : [.. level.Space.Free.Where(v => branch.Piece.Map[v].IsZero)];

    /// <summary>
    /// The factors of the flow that vanish on some branches with the same zero variables. They read like the net rates
    /// of reactions, which the solved equations often do not. Empty if too large to find.
    /// </summary>
    public ImmutableArray<Polynomial> Equations(List<Branch> branches) =>
        variables
            .Budget.Try<ImmutableArray<Polynomial>>(
                Allowance.Description,
                () =>
                {
                    var zero = ZeroVariables(branches[0]).ToDictionary(v => v, _ => variables.Ring.Zero);
                    bool Vanishes(Polynomial factor) =>
                        branches.Exists(branch =>
                            branch.Piece.Space.Remainder(branch.Piece.Restrict(factor).Numerator).IsZero
                        );
                    bool CanVanish(Polynomial factor) =>
                        !variables.IsConstant(factor) && variables.ManifestSign(factor) == 0;
                    var equations = (level.Balances ?? level.FreeFlow(level.Order!.Value))
                        .Where(rate => !rate.IsZero)
                        .Select(rate => Keep(rate.Numerator, Vanishes))
                        .Select(f => IsGraph ? above.Laws.Actual(f, 0).Numerator : Actual(f))
                        .Concat(level.Space.Constraints.Select(constraint => Actual(constraint.Equation)))
                        .Select(f => variables.TrySubstitute(f, zero)?.Numerator ?? f)
                        .Where(f => !f.IsZero)
                        .Select(f => Keep(f, CanVanish));
                    return
                    [
                        .. zero.Keys.Select(v => variables.Ring.Variable(v).Numerator),
                        .. EquationRewriter.SparseBasis(equations),
                    ];
                }
            )
            .Or([]);

    private Polynomial Actual(Polynomial f) => level.Graded.ActualCondition(f).Numerator;

    private static Polynomial Keep(Polynomial f, Func<Polynomial, bool> matters) =>
        f.Factor().Factors.Select(factor => factor.Base).Where(matters).DefaultIfEmpty(f).Aggregate((a, b) => a * b);
}
