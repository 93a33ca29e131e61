using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks.Gas;

/// <summary>The rate coefficients of a gas's steps, and the units that a report puts on its numbers.</summary>
internal static class GasDimensions
{
    private static readonly Dimension Kelvins = new(0, 0, Temperature: 1);

    public static UnitSystem Of(Network network, GasReactor gas)
    {
        var known = ImmutableDictionary.CreateBuilder<string, Dimension>();
        foreach (var name in gas.Species.Keys.Concat(gas.ThirdBodies))
        {
            known[name] = Dimension.OfConcentration;
        }

        known[gas.Temperature] = known[gas.InitialTemperature] = Kelvins;
        foreach (var (name, step) in gas.Coefficients(network))
        {
            known[name] = OfCoefficient(step);
        }

        return new(new("mol/m^3", new(1, 1000)), new("s", 1)) { Dimensions = known.ToImmutable() };
    }

    /// <summary>
    /// The name that has the temperature's value. Pruning writes a fixed one out, and drops its definition.
    /// </summary>
    public static string TemperatureIn(this GasReactor gas, Network network) =>
        network.Names().Contains(gas.Temperature) ? gas.Temperature : gas.InitialTemperature;

    /// <summary>The name of each step's rate coefficient.</summary>
    public static IEnumerable<(string Name, Step Step)> Coefficients(this GasReactor gas, Network network) =>
        from step in network.Steps
        let name = gas.CoefficientOf(step)
        where name is not null
        select (name, step);

    /// <summary>The one name in a step's law that is no concentration, or null.</summary>
    public static string? CoefficientOf(this GasReactor gas, Step step) =>
        step.Reaction.Gas is not null
        && step
            .Kinetics.Expression.Symbols()
            .Where(name => !gas.Species.ContainsKey(name) && !gas.ThirdBodies.Contains(name))
            .ToList()
            is [var only]
            ? only
            : null;

    /// <summary>
    /// That of a step's rate over its concentrations, among which is an M that stands in the equation.
    /// </summary>
    public static Dimension OfCoefficient(Step step)
    {
        var reaction = step.Reaction.Gas!;
        var given = step.From.SequenceEqual(reaction.Reactants) ? reaction.Orders : reaction.ReverseOrders;
        var order = given
            .Select(one => (one.Name, Order: NamedFormulas.Number(one.Order)))
            .UnionBy(step.From.Select(one => (one.Name, Order: one.Coefficient)), one => one.Name)
            .Aggregate(Rational.Zero, (sum, one) => sum + one.Order);
        return Dimension.OfConstant(order + (reaction.HasM() ? 1 : 0));
    }
}
