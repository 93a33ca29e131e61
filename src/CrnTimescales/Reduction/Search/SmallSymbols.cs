using CrnTimescales.Algebra;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Reduction.Search;

/// <summary>Why a parameter or a total is not tried as small.</summary>
internal enum Obstacle
{
    Unused,
    Divisor,

    /// <summary>It stands under a root or a logarithm, or divides within a function.</summary>
    NoSeries,
    AlreadySmall,
}

/// <summary>Tells in which parameters and totals a field is a power series.</summary>
internal sealed class SmallSymbols(GradedField graded, ImmutableArray<ConservationLaw> laws)
{
    private readonly List<Polynomial> poles =
    [
        .. graded.Exact.SelectMany(row => Field.AllPolesOf(graded.Variables, row)).Distinct(),
    ];

    /// <summary>The totals that are sums, and then the parameters.</summary>
    public IEnumerable<string> All =>
        laws.Where(law => law.Weights.IsNonNegative)
            .Select(law => law.Name)
            .Concat(graded.Network.Parameters.Select(parameter => parameter.Name));

    public Obstacle? ObstacleTo(string name)
    {
        var (variables, own) = (graded.Variables, VariablesOf(name).ToHashSet());
        var divisors = graded.Exact.SelectMany(row => row.DenominatorFactors).Select(factor => factor.Base);
        return own.All(v => variables[v].Scale > 0) ? Obstacle.AlreadySmall
            : !own.Any(v => graded.Exact.Any(row => variables.DependsOn(row, v))) ? Obstacle.Unused
            : divisors.Any(divisor => Vanishes(divisor, own)) ? Obstacle.Divisor
            : HavePole([name]) ? Obstacle.NoSeries
            : null;
    }

    /// <summary>Whether some rate has no value, or no derivative, where all of these are 0.</summary>
    public bool HavePole(IEnumerable<string> names)
    {
        var zeros = names.SelectMany(VariablesOf).ToHashSet();
        return poles.Exists(pole => Vanishes(pole, zeros));
    }

    private static bool Vanishes(Polynomial polynomial, HashSet<int> zeros) =>
        polynomial.Terms.All(term => term.Powers.Any(power => zeros.Contains(power.Variable)));

    private IEnumerable<int> VariablesOf(string name) =>
        laws.FirstOrDefault(law => law.Name == name) is { } total
            ? total.Weights.Support.Select(i => graded.Species[i])
            : [graded.Variables.Find(name)!.Value];
}
