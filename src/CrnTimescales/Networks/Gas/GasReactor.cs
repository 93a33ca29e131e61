using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks.Gas;

/// <summary>
/// What makes a network a gas in a closed vessel of constant volume: its mechanism, and the names that the network has
/// for its parts. It stays with a network from which species or reactions are dropped.
/// </summary>
/// <param name="Mechanism">As it was read.</param>
/// <param name="IsIsothermal">Whether <see cref="Temperature"/> is a definition. Otherwise it is a variable.</param>
internal sealed record GasReactor(GasMechanism Mechanism, bool IsIsothermal)
{
    /// <summary>T, unless a species has that name. The other names give way likewise.</summary>
    public required string Temperature { get; init; }

    /// <summary>The definition P.</summary>
    public required string Pressure { get; init; }

    /// <summary>The parameter <c>temperature</c>.</summary>
    public required string InitialTemperature { get; init; }

    /// <summary>The parameter <c>pressure</c>.</summary>
    public required string InitialPressure { get; init; }

    /// <summary>By the name of each species of the mechanism.</summary>
    public required IReadOnlyDictionary<string, GasNames> Species { get; init; }

    /// <summary>The definitions that are weighted sums of all the concentrations: the third bodies.</summary>
    public required ImmutableArray<string> ThirdBodies { get; init; }

    public static string LabelOf(GasReaction reaction) => "R" + reaction.Number.ToString(CultureInfo.InvariantCulture);

    /// <summary>The parameter that a user sets or varies by this name: a species' ratio, or the start of T or P.</summary>
    public string StartOf(string name) =>
        name == Temperature ? InitialTemperature
        : name == Pressure ? InitialPressure
        : Species.GetValueOrDefault(name)?.Ratio ?? name;

    /// <summary>The ratios that a network still has as parameters, by species.</summary>
    public ImmutableDictionary<string, string> RatiosIn(Network network) =>
        Species
            .IntersectBy(network.Parameters.Select(one => one.Name), one => one.Value.Ratio)
            .ToImmutableDictionary(one => one.Key, one => one.Value.Ratio);

    /// <summary>What to tell a user when these names have no values, or null if they are no part of the start.</summary>
    public Stop? LackOfStart(IReadOnlyCollection<string> names)
    {
        (bool Lacks, string What, string Example)[] parts =
        [
            (names.Contains(InitialTemperature), "temperature", "1200"),
            (names.Contains(InitialPressure), "pressure", "101325"),
            (names.Intersect(Species.Values.Select(one => one.Ratio)).Any(), "mixture", "H2:2,O2:1,N2:3.76"),
        ];
        var lacking = Array.FindAll(parts, part => part.Lacks);
        return lacking.Length == 0
            ? null
            : new(
                StopKind.BadInput,
                $"the gas has no {string.Join(" and no ", lacking.Select(part => part.What))} to start from",
                $"Give its start, as in {string.Join(' ', lacking.Select(part => $"--{part.What} {part.Example}"))}."
            );
    }

    /// <summary>dT/dt, from the energy that these reactions set free and the heat capacity of these species.</summary>
    public Expr Heating(IEnumerable<Reaction> reactions, IEnumerable<string> present)
    {
        Expr Released(Reaction reaction) =>
            Expr.Sum(reaction.Change.Select(one => -one.Coefficient * Expr.Symbol(Species[one.Name].Energy!)));

        // With the rate first, its product is the one that the species' equations have formed.
        return Expr.Sum(reactions.Select(one => one.NetRate * Released(one))) / Capacity(present);
    }

    /// <summary>The heat capacity over R of a unit volume, as far as it is due to those of these names that are species.</summary>
    public Expr Capacity(IEnumerable<string> present) =>
        Expr.Sum(
            present
                .Where(Species.ContainsKey)
                .Select(name => Expr.Symbol(Species[name].HeatCapacity!) * Expr.Symbol(name))
        );

    /// <summary>For each element, its atoms in each of these species, by their places.</summary>
    public IEnumerable<(string Element, Dictionary<int, Rational> Atoms)> Elements(IEnumerable<string> species) =>
        from one in species.Index()
        join known in Mechanism.Species on one.Item equals known.Name
        from atoms in known.Atoms
        where !atoms.Count.IsZero
        group (one.Index, atoms.Count) by atoms.Element into element
        select (element.Key, element.ToDictionary(entry => entry.Index, entry => entry.Count));
}

/// <summary>A network's names for what belongs to one species of a gas.</summary>
/// <param name="Ratio">The parameter that is its share of the mixture at time 0, such as <c>CH4_0</c>.</param>
/// <param name="Energy">Its molar internal energy over R. It is null at a fixed temperature.</param>
/// <param name="HeatCapacity">The slope of that in T.</param>
internal sealed record GasNames(string Ratio, string? Energy, string? HeatCapacity);

/// <summary>The start of a reactor, as far as it is known.</summary>
internal sealed record GasStart(double? Temperature, double? Pressure, IReadOnlyDictionary<string, double>? Mixture);
