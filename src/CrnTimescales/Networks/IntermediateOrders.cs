using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>
/// The steady state as a grading. The intermediates and their carriers become smaller by eps^Gap, and each step
/// becomes faster by that for each of them that it consumes. So every flux keeps its order, and speeds grade fluxes.
/// </summary>
internal sealed class IntermediateOrders
{
    private readonly Rational eps;
    private readonly HashSet<string> inRates;

    /// <param name="network">Its split names the intermediates.</param>
    /// <param name="marked">Its reactions, with the orders that they have otherwise.</param>
    /// <param name="scaleOf">The scale that a species has otherwise.</param>
    public IntermediateOrders(Network network, ImmutableArray<Reaction> marked, Func<Species, int> scaleOf)
    {
        var carriers = network.Split.Pools.Select(pool => pool.Carrier).OfType<int>();
        (eps, Members) = (
            network.Split.Eps,
            [.. network.Split.Intermediates, .. carriers.Select(i => network.Species[i].Name)]
        );
        var steps = marked.SelectMany(reaction => reaction.Steps).ToList();
        var equations = network.Species.Select(species => species.Equation).OfType<Expr>().ToList();
        Gap = LeastGap(steps, new(network), network.Species.ToDictionary(species => species.Name, scaleOf));
        Shift = steps.Select(step => (Gap * Consumed(step)) - step.Order).Append(equations.Count > 0 ? Gap : 0).Max();
        var laws = steps.Select(step => step.Kinetics.Expression).Concat(equations);
        inRates = [.. laws.SelectMany(law => law.Symbols())];
        foreach (var definition in network.Definitions.Reverse().Where(one => inRates.Contains(one.Name)))
        {
            inRates.UnionWith(definition.Value.Symbols());
        }
    }

    /// <summary>The intermediates and their carriers.</summary>
    public HashSet<string> Members { get; }

    /// <summary>By how many orders they become smaller. It is 0 if they were small enough already.</summary>
    public int Gap { get; }

    /// <summary>What is added to every order, so that none is negative.</summary>
    private int Shift { get; }

    /// <summary>The constant takes up the change of order, so that the rate is the same at the split's eps.</summary>
    public Kinetics LawOf(Step step)
    {
        var order = step.Order + Shift - (Gap * Consumed(step));
        var factors = step.Kinetics.Expression.Factors.Select(factor =>
            PowerOf(factor, Members) is null ? Rescaled(factor) : factor
        );
        return step.Kinetics with { Expression = eps.Pow(step.Order - order) * Expr.Product(factors), Order = order };
    }

    public Expr EquationOf(Expr equation) =>
        Expr.Sum(equation.Terms.Select(term => Expr.Power(Expr.Eps, Shift) * eps.Pow(-Shift) * Rescaled(term)));

    /// <summary>One that no rate uses stays a formula in the actual concentrations.</summary>
    public Definition DefinitionOf(Definition written) =>
        inRates.Contains(written.Name) ? written with { Value = Rescaled(written.Value) } : written;

    /// <summary>The factor as a whole power of one of these species, or null.</summary>
    public static (string Name, int Power)? PowerOf(Expr factor, ICollection<string> species) =>
        factor switch
        {
            { Kind: ExprKind.Symbol } when species.Contains(factor.Name) => (factor.Name, 1),
            { Kind: ExprKind.Power, Arguments: [{ Kind: ExprKind.Symbol } basis, { IsNumber: true, Value: var power }] }
                when species.Contains(basis.Name) && power.IsInteger && power.Abs() <= 1000 => (
                basis.Name,
                (int)power.Numerator
            ),
            _ => null,
        };

    private static IEnumerable<(string Name, int Power)> Powers(Step step, ICollection<string> species) =>
        step.Rate.Factors.Select(factor => PowerOf(factor, species)).OfType<(string, int)>();

    private int Consumed(Step step) => Powers(step, Members).Sum(factor => factor.Power);

    private Expr Rescaled(Expr formula) =>
        formula.Replace(leaf =>
            leaf.Kind == ExprKind.Symbol && Members.Contains(leaf.Name)
                ? eps.Pow(Gap) * leaf * Expr.Power(Expr.Eps, -Gap)
                : null
        );

    /// <summary>
    /// All steps that it takes to move the members in every direction must do so before any other species moves. With
    /// fast propagation and slow termination, the sum of the radicals needs two orders.
    /// </summary>
    private int LeastGap(List<Step> steps, Yields yields, Dictionary<string, int> scales)
    {
        var place = Members.Index().ToDictionary(member => member.Item, member => member.Index);
        var entries = (
            from step in steps
            let flux = step.Order + Powers(step, scales.Keys).Sum(factor => factor.Power * scales[factor.Name])
            from part in yields.Of(step).Index()
            from change in part.Item.Change
            where scales.ContainsKey(change.Name)
            let order = flux - scales[change.Name]
            select (Column: (step.Label, part.Index), change.Name, change.Coefficient, Order: order)
        ).ToLookup(entry => Members.Contains(entry.Name));
        var least = Members.Any(member => scales[member] == 0) ? 1 : 0;
        if (!entries[true].Any() || !entries[false].Any())
        {
            return least;
        }

        int Rank(int order) =>
            RationalMatrix
                .Independent(
                    entries[true]
                        .Where(entry => entry.Order <= order)
                        .GroupBy(entry => entry.Column)
                        .Select(column => column.ToDictionary(entry => place[entry.Name], entry => entry.Coefficient))
                )
                .Length;
        var orders = entries[true].Select(entry => entry.Order).Distinct().Order().ToList();
        var full = orders.Count > 1 ? Rank(orders[^1]) : 0;
        var settled = orders.Find(order => order == orders[^1] || Rank(order) == full);
        return Math.Max(least, settled - entries[false].Min(entry => entry.Order) + 1);
    }
}
