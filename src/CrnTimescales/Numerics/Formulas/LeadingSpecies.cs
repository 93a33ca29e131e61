using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// Writes a level's functions in the species that the laws give at leading order, in place of the totals. Rates are
/// products of species, and swell once each is multiplied out as a total less the others.
/// </summary>
internal sealed class LeadingSpecies
{
    private readonly VariableTable variables;
    private readonly Dictionary<int, RationalFunction> totals = [];

    public LeadingSpecies(TruncatedLevel series)
    {
        var (graded, free) = (series.Level.Graded, series.Level.Space.Free);
        variables = graded.Variables;
        bool IsLinear(RationalFunction f) =>
            f.Variables.Length > 1
            && f.Variables.All(v =>
                free.Contains(v)
                && (series.Powers.ContainsKey(v) ? f.DenominatorFactors.IsEmpty : f.Derivative(v).IsConstant)
            );
        foreach (var (s, species) in graded.Species.Index().Where(one => !graded.IsEndProduct(one.Item)))
        {
            if (series.Species[s] is [(0, var leading), ..] && IsLinear(leading))
            {
                Replace(s, species, leading);
            }
        }
    }

    /// <summary>Each new variable, with its species' place and its value in the level's coordinates.</summary>
    public List<(int Variable, int Species, RationalFunction Value)> Values { get; } = [];

    /// <summary>The function in those variables, unless it is shorter as it is.</summary>
    public RationalFunction In(RationalFunction f) =>
        variables.Substitute(f, totals) is var other && other.Size < f.Size ? other : f;

    private void Replace(int place, int species, RationalFunction leading)
    {
        var rest = variables.Substitute(leading, totals);
        if (rest.Variables.Where(v => variables[v].Role == Role.Total).FirstOrDefault(-1) is not (>= 0 and var total))
        {
            return;
        }

        var alias = variables.Alias(
            species,
            "_order0",
            new(Role.Coordinate, variables[species].IsPositive, variables[species].Scale)
        );
        var solved =
            variables.Ring.Variable(total) + ((variables.Ring.Variable(alias) - rest) / rest.Derivative(total));
        foreach (var earlier in totals.Keys.ToList())
        {
            totals[earlier] = variables.Substitute(totals[earlier], total, solved);
        }

        totals[total] = solved;
        Values.Add((alias, place, leading));
    }
}
