using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks.Gas;

/// <summary>The mechanism that a gas's network stands for, after species and reactions have been dropped from it.</summary>
internal static class GasSkeleton
{
    /// <exception cref="InputException">No mechanism gives this network.</exception>
    public static GasMechanism Of(Network network)
    {
        var gas = network.Gas ?? throw NoGas();
        RequireUnchanged(network, gas);
        var left = network.Reactions.ToDictionary(one => one.Label);
        var reactions = gas
            .Mechanism.Reactions.Where(one => left.ContainsKey(GasReactor.LabelOf(one)))
            .Select(one => InDirections(one, left[GasReactor.LabelOf(one)]))
            .ToList();

        // A product that acts on nothing has left the network, and a mechanism must still balance.
        var names = network.Species.Select(one => one.Name).ToHashSet();
        names.UnionWith(reactions.SelectMany(one => one.Reactants.Concat(one.Products), (_, one) => one.Name));
        GasReaction Within(GasReaction one) =>
            one.ThirdBody is { } body
                ? one with
                {
                    ThirdBody = body with { Efficiencies = body.Efficiencies.RemoveAll(e => !names.Contains(e.Name)) },
                }
                : one;
        return gas.Mechanism with
        {
            Species = gas.Mechanism.Species.RemoveAll(one => !names.Contains(one.Name)),
            Reactions = [.. reactions.Select(Within)],
            Notes = network.Notes,
            State =
                gas.Mechanism.State is { } state && state.Mixture.All(one => names.Contains(one.Name)) ? state : null,
        };
    }

    public static InputException NoGas() =>
        new(
            "Chemkin and YAML hold only a gas-phase mechanism, and this model has no thermodynamic data",
            "write it as .crn, SBML or code"
        );

    private static GasReaction InDirections(GasReaction whole, Reaction left)
    {
        if (!whole.IsReversible || whole.Reverse is { A: 0 } || left.Backward is not null)
        {
            return whole;
        }

        var oneWay = whole with { IsReversible = false, Reverse = null, ReverseOrders = [] };
        return left.Reactants.SequenceEqual(whole.Reactants) ? oneWay
            : whole.Reverse is { } reverse
                ? oneWay with
                {
                    Reactants = whole.Products,
                    Products = whole.Reactants,
                    Rate = reverse,
                    Orders = whole.ReverseOrders,
                }
            : throw new InputException(
                $"only the reverse of {whole.Equation()} is left, whose rate a mechanism can give only through the forward one",
                "keep or drop both directions"
            );
    }

    private static void RequireUnchanged(Network network, GasReactor gas)
    {
        if (network.Parameters.FirstOrDefault(one => one.IsFixedSpecies || one.Name == gas.Temperature) is { } held)
        {
            throw new InputException($"a mechanism cannot hold {held.Name} at one value", "write this model as code");
        }

        var own = GasNetwork.Of(gas.Mechanism, new(null, null, null), gas.IsIsothermal);
        var constants = own
            .Parameters.Where(one => one.Value is not null)
            .ToDictionary(one => one.Name, one => one.Value!);
        bool IsSet(Parameter one) =>
            constants.TryGetValue(one.Name, out var value)
            && one.Value is { } now
            && !now.Symbols().Any()
            && !now.Equals(value);
        if (network.Parameters.FirstOrDefault(IsSet) is { } changed)
        {
            throw new InputException(
                $"{changed.Name} has been set, and a mechanism would be written with the file's own value",
                "change it in the file, or write this model as .crn, SBML or code"
            );
        }
    }
}
