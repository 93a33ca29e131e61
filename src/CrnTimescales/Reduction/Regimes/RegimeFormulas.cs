using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Regimes;

/// <summary>Writes the branches of one grading in the names that all regimes share.</summary>
internal sealed class RegimeFormulas(RegimeScope scope, ImmutableArray<string> small, GradedField graded)
{
    private readonly Printer printer = new(graded);
    private readonly VariableTable variables = graded.Variables;

    public FoundRegime Of(TriedBranch tried, bool needsNumber, RateLaws laws)
    {
        var (branch, level) = (tried.Branch, tried.Chain.Levels[0]);
        var moving = Enumerable.Range(0, graded.Species.Length).Where(s => !laws.Rates[s].IsZero).ToList();
        var coordinates = Enumerable.Range(0, graded.Species.Length).Where(s => laws.IsWrittenIn(graded.Species[s]));
        return new(small, graded.Network, branch.Dimension, level.Stability.Kind)
        {
            Sizes = scope.Entries(small, graded.Network),
            Branch = needsNumber ? tried.Number : null,
            Equations = [.. branch.Equations.Select(equation => Shared(printer.Plain(Actual(equation).Numerator)))],
            Manifold =
            [
                .. branch.Solved.Select(pair => new Sides(
                    Shared(printer.Symbol(pair.Variable)),
                    Shared(printer.Factored(Actual(pair.Value, variables[pair.Variable].Scale)))
                )),
                .. branch.Piece.Space.Constraints.Select(tie => Balanced(Actual(tie.Equation).Numerator)),
            ],
            Rates = [.. laws.Rates.Select(rate => Shared(printer.Factored(rate)))],
            Slow = [.. coordinates.Any(moving.Contains) ? coordinates : moving],
            Order = level.Order,
            IsAtRest = tried.Chain.End.Kind == EndKind.ExactEquilibria,
            AttractsWhere = [.. level.Stability.Conditions.Select(Positive)],
            PositiveWhere = [.. level.Stability.Provided.Select(Positive)],
            MayAttract = !level.Stability.AttractsNowhere,
            HasPoints = branch.MeetsOrthant,
        };
    }

    // Without an eps in the laws, each formula is homogeneous in it, and holds for the actual values as it stands.
    private RationalFunction Actual(RationalFunction f, int power = 0) =>
        scope.HoldsEps ? RateLaws.Unscale(graded, f) * graded.EpsTo(power) : f;

    private Sides Positive(RationalFunction condition)
    {
        var f = Actual(condition);
        f *= graded.EpsTo(f.Denominator.LowestDegree(variables.Eps));
        return f.DenominatorFactors.IsEmpty && !f.IsConstant
            ? Balanced(f.Coefficient.Sign < 0 ? -f.Numerator : f.Numerator)
            : new(Shared(printer.Factored(f)), Expr.Zero);
    }

    private Sides Balanced(Polynomial f)
    {
        var (left, right) = printer.Balanced(f);
        return new(Shared(left), Shared(right));
    }

    /// <summary>Each grading names its roots and its totals in its own way.</summary>
    private Expr Shared(Expr formula) =>
        formula.Replace(leaf =>
            leaf.Kind switch
            {
                ExprKind.Eps when !scope.HoldsEps => Expr.One,
                ExprKind.Symbol when variables.Find(leaf.Name) is { } variable => Meaning(leaf.Name, variable),
                _ => null,
            }
        );

    private Expr? Meaning(string name, int variable)
    {
        if (variables[variable].Role == Role.Total)
        {
            var own = graded.Laws.First(law => law.Name == name).Expression;
            return scope.Laws.FirstOrDefault(law => law.Expression.Equals(own)) is { } same
                ? Expr.Symbol(same.Name)
                : own;
        }

        return variables[variable].RootOf is not null && graded.System.Definitions.All(one => one.Name != name)
            ? Shared(printer.Meaning(variable))
            : null;
    }
}
