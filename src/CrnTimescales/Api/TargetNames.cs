using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales;

/// <summary>Reads the names after --targets, --drop and --hold.</summary>
internal static class TargetNames
{
    private const string ByLet = "give it a name with 'let', and take that as the target";

    /// <exception cref="InputException">There is none, or one is neither a species nor given by a formula.</exception>
    public static ImmutableArray<string> Targets(Network network, IReadOnlyList<string> typed)
    {
        var known = network
            .Species.Select(one => one.Name)
            .Concat(network.Definitions.Select(one => one.Name))
            .Concat(network.Rules.Select(rule => rule.Unknown))
            .ToList();
        string Target(string item)
        {
            if (IsIgnition(item) && !known.Contains(item))
            {
                return network.Gas is { IsIsothermal: false } gas
                    ? gas.Temperature
                    : throw new InputException(
                        $"the target '{item}' is the time at which a gas has warmed by {IgnitionTarget.Rise} K, and "
                            + (
                                network.Gas is null
                                    ? "this model is no gas-phase mechanism"
                                    : "--isothermal holds the temperature"
                            ),
                        network.Gas is null
                            ? "name species as the targets"
                            : "leave out --isothermal, or name species as the targets"
                    );
            }

            var name = known.Contains(network.ResolveSpecies(item))
                ? network.ResolveSpecies(item)
                : network.ResolveAny(item);
            return known.Contains(name) ? name
                : network.Constants.Any(one => one.Name == name)
                    ? throw new InputException(
                        $"the target '{item}' is a constant",
                        "name what changes in a run: a species, or a name that a formula gives"
                    )
                : network.Reactions.Any(one => one.Label == name)
                    ? throw new InputException($"the target '{item}' is a reaction", $"for its rate, {ByLet}")
                : network.ConservationLaws().Any(law => law.Name == name)
                    ? throw new InputException(
                        $"the target '{item}' is a conserved total",
                        $"for a sum of species, {ByLet}"
                    )
                : throw new InputException(
                    $"the target '{item}' is no species, and no formula gives it",
                    Spelling.Suggest(
                        item,
                        known.Concat(network.Gas is null ? [] : [IgnitionTarget.Name]),
                        "'crn check' lists the names"
                    )
                );
        }

        return network.SplitNames(typed) is [_, ..] items
            ? [.. items.Select(Target).Distinct()]
            : throw new InputException("no target is named", "say which species must be right, as in --targets A,B");
    }

    /// <summary>Null unless a gas's ignition is among the targets.</summary>
    public static IgnitionTarget? Ignition(Network network, TargetChoice choice)
    {
        var items = network.SplitNames(choice.Targets);
        return network.Gas is { } gas && items.Except(gas.Species.Keys).Any(IsIgnition)
            ? new(gas.Temperature, items.Select(network.ResolveSpecies).Contains(gas.Temperature), !choice.HasEnd)
            : null;
    }

    /// <exception cref="InputException">A name is unknown, or is a target.</exception>
    public static ImmutableList<Cut> Cuts(Network network, TargetChoice choice, ImmutableArray<string> targets)
    {
        var species = network.Species.Select(one => one.Name).ToList();
        var labels = network
            .Reactions.Select(one => one.Label)
            .Union(network.Steps.Select(step => step.Label))
            .ToList();
        Cut OfSpecies(CutKind kind, string name) =>
            targets.Contains(name)
                ? throw new InputException(
                    $"'{name}' is a target, so it must stay",
                    "leave it out of --drop and --hold"
                )
                : new(kind, name);
        Cut? Dropped(string item) =>
            (item.EndsWith(':') ? network.ResolveFast(item).TrimEnd(':') : network.ResolveAny(item)) switch
            {
                var name when !item.EndsWith(':') && species.Contains(name) => OfSpecies(CutKind.Species, name),
                var label when labels.Contains(label) => new(CutKind.Step, label),
                Pruning.Nothing => null,
                _ => throw new InputException(
                    $"'{item}' after --drop is no reaction, and no species that has an equation",
                    Spelling.Suggest(item, species.Concat(labels), "'crn check' lists both")
                ),
            };
        Cut Held(string item) =>
            network.ResolveSpecies(item) is var name && species.Contains(name)
                ? OfSpecies(CutKind.Hold, name)
                : throw new InputException(
                    $"'{item}' after --hold is no species that has an equation",
                    Spelling.Suggest(item, species, "'crn check' lists them")
                );
        ImmutableList<Cut> cuts =
        [
            .. network
                .SplitNames(choice.Drop)
                .Select(Dropped)
                .OfType<Cut>()
                .Union(network.SplitNames(choice.Hold).Select(Held)),
        ];
        return
            cuts.Find(cut => cut.Kind == CutKind.Hold && cuts.Contains(cut with { Kind = CutKind.Species })) is { } both
            ? throw new InputException(
                $"'{both.Name}' is both dropped and held",
                "name it after only one of the options"
            )
            : cuts;
    }

    private static bool IsIgnition(string item) => item.Equals(IgnitionTarget.Name, StringComparison.OrdinalIgnoreCase);
}
