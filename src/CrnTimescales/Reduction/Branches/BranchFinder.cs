using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Branches;

/// <summary>Finds the branches of F0 = 0 that have no negative species, and judges each.</summary>
internal sealed class BranchFinder(GradedField graded, Field field, IReadOnlyCollection<int> keep)
{
    private readonly VariableTable variables = graded.Variables;
    private readonly bool isNetworksOwn = field == graded.Field;

    /// <summary>The branches, the most promising first.</summary>
    public ImmutableArray<Branch> Find()
    {
        var poles = field[0].SelectMany(rate => rate.DenominatorFactors).Select(factor => factor.Base);
        var decomposition = new Decomposition(variables, field.Space.Coordinates, EliminationCost)
        {
            Dependent = [.. field.Space.Coordinates.Where(graded.IsSteady).Except(keep)],
        };
        var pieces = decomposition.Solve(
            [
                .. (field.Balances ?? field[0]).Select(rate => rate.Numerator),
                .. field.Space.Constraints.Select(c => c.Equation),
            ],
            poles
        );
        var branches = new List<Branch>();
        foreach (var piece in pieces.OrderByDescending(piece => piece.Dimension))
        {
            // A piece of a larger branch appears on its own where a coefficient that was divided by vanishes.
            if (
                !branches.Exists(larger => Contains(larger, piece) && IsDegenerate(piece))
                && Classify(piece) is { } branch
            )
            {
                branches.Add(branch);
            }
        }

        return [.. branches.OrderByDescending(branch => branch.Preference)];
    }

    /// <summary>Null if the piece is of no physical interest.</summary>
    public Branch? Classify(Chart piece)
    {
        var chart = (piece.Kind == ChartKind.Implicit ? MonomialChart.From(piece) : null) ?? piece;
        if (chart.TryRestrict(field.Species) is not { } species)
        {
            return null;
        }

        var domain = new Domain(chart.Space, graded.Species.Zip(species));
        if (!piece.IsUsers && (domain.IsEmpty || (!isNetworksOwn && !TotalsAreFree(chart, species))))
        {
            return null;
        }

        var branch = new Branch(piece, chart, species, Defect.Singular) { MeetsOrthant = domain.HasPoints };
        if (
            field.Singularities.Any(pole => chart.TryRestrict(pole) is not { } value || chart.Space.IsZero(value))
            || chart.Space.Constraints.Any(c => chart.Space.IsZero(variables.Partial(c.Equation, c.Variable)))
        )
        {
            return field.Balances is null || chart.TryRestrict(field[0]) is not { } rates || chart.Space.IsZero(rates)
                ? branch
                : null;
        }

        if (FastDynamics.On(field, chart, field.Columns) is not { } fast)
        {
            return branch with { Defect = Defect.RankDeficient };
        }

        if (
            !FastDynamics.IsPlainlyRegular(fast.Rates, chart.Space)
            && fast.Rates.IndependentColumns(chart.Space.IsZero).Length < fast.Rates.RowCount
        )
        {
            return branch with { Defect = Defect.Nilpotent };
        }

        var stability = new StabilityAnalysis(graded, fast, domain).Classify(isNetworksOwn ? species : null);
        return branch with { Defect = stability is null ? Defect.Imaginary : Defect.None, Stability = stability };
    }

    public static bool Contains(Branch larger, Chart piece) =>
        larger.Dimension > piece.Dimension && larger.Equations.All(equation => piece.Vanishes(equation));

    /// <summary>Where DF0 has the full rank, the piece is a whole component and lies in no other.</summary>
    private bool IsDegenerate(Chart piece)
    {
        var size = field.Space.Dimension;
        return piece.TryRestrict(Enumerable.Range(0, size).SelectMany(i => field.Jacobian.Row(i))) is not { } entries
            || new Matrix(variables.Ring, size, size, (i, j) => entries[(i * size) + j])
                .IndependentColumns(piece.Space.IsZero)
                .Length
                < size - piece.Dimension;
    }

    /// <summary>Below level 1, a branch that exists only for special values of the totals is never reached.</summary>
    private bool TotalsAreFree(Chart chart, ImmutableArray<RationalFunction> species) =>
        graded.Totals.All(total => chart.Space.Free.Contains(total.Variable))
        || chart
            .Space.Jacobian([
                .. graded.Totals.Select(total => variables.Ring.Dot(chart.Restrict(total.At(0)), species)),
            ])
            .IndependentColumns(chart.Space.IsZero)
            .Length == graded.Totals.Length;

    private int EliminationCost(int variable) =>
        variables[variable].Role == Role.Total ? 4
        : keep.Contains(variable) ? 3
        : field.IsSlow(variable) ? 2
        : variables[variable].Scale == 0 && !graded.IsFast(variable) ? 1
        : 0;
}
