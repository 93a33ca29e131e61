using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;

namespace CrnTimescales;

/// <summary>
/// Changes to a network, as a user types them after --set, --fast, --small and --intermediates. Each text may be a
/// list with commas.
/// </summary>
internal static class Adjustments
{
    public static Network Adjust(
        this Network network,
        IEnumerable<string> values,
        IEnumerable<string> fast,
        IEnumerable<string> small,
        IEnumerable<string>? intermediates = null,
        Budget? budget = null
    )
    {
        var typed = new Dictionary<string, TypedValue>();
        var (eps, others) = ReadValues(network, network.SplitNames(values), typed);
        var (faster, smaller) = (network.SplitNames(fast), network.SplitNames(small));
        var named = network.SplitNames(intermediates ?? []);
        var keepsSplit = faster.Count + smaller.Count + named.Count == 0;
        if (eps is null && keepsSplit)
        {
            return others.Count > 0 ? network.WithValues(others, typed) : network;
        }

        // Another split takes the place of the file's intermediates, as it does of its marks.
        var steady = keepsSplit ? network.Split.Intermediates : [.. named.Select(network.ResolveSpecies)];
        network = network.WithoutIntermediates();

        // Regrading changes no number. But where the file has no orders of its own, a new eps can only be meant for the
        // new ones.
        var isEpsFirst = eps is not null && network.Graded.DependsOnEps;
        network = isEpsFirst ? network.WithEps(eps!.Value) : network;
        network = WithSmall(WithFast(network, faster), smaller).WithIntermediates(steady, budget);
        network = eps is null || isEpsFirst ? network : network.WithEps(eps.Value);
        return others.Count > 0 ? network.WithValues(others, typed) : network;
    }

    private static (Rational? Eps, Dictionary<string, Expr> Others) ReadValues(
        Network network,
        IReadOnlyList<string> items,
        Dictionary<string, TypedValue> typed
    )
    {
        var (eps, others) = ((Rational?)null, new Dictionary<string, Expr>());
        foreach (var item in items)
        {
            var equals = item.LastIndexOf('=');
            string[] sides = equals < 0 ? [item] : [item[..equals].Trim(), item[(equals + 1)..].Trim()];
            if (network.Gas is { } gas && sides is [var typedName, var typedValue])
            {
                sides[0] = gas.StartOf(network.ResolveName(typedName));
                sides[1] = GasOptions.InSi(gas, sides[0], typedValue);
            }

            var quantity = network.Units is { } units ? CrnReader.ReadQuantity(sides[^1], units) : null;
            if (
                sides is not [{ Length: > 0 } name, var text]
                || (quantity?.Converted ?? CrnReader.ReadConstant(text)) is not { } value
            )
            {
                throw new InputException(
                    $"'{item}' gives no number to a name",
                    network.Units is null
                        ? "write --set k1=2.5, with a decimal point and no units"
                        : "write --set k1=2.5 or --set \"k1=2.5 /min\", with a decimal point"
                );
            }

            // An SBML model may have an eps of its own, and then ours is ε.
            if (CrnReader.ReadName(name) is "eps" or "ε" && !network.Names().Contains(name.Trim('"')))
            {
                eps =
                    value.IsNumber && quantity is null
                        ? value.Value
                        : throw new InputException("eps must be a positive number");
            }
            else
            {
                others[name = network.ResolveName(name)] = value;
                typed.Remove(name);
                if (quantity is not null)
                {
                    typed[name] = quantity;
                }
            }
        }

        var meant = others.Keys.ToDictionary(name => name, name => InitialNames.Meant(network, name, others.Keys));
        foreach (var (name, parameter) in meant.Where(pair => pair.Key != pair.Value))
        {
            others.Remove(name, out var value);
            others[parameter] = value!;
            if (typed.Remove(name, out var quantity))
            {
                typed[parameter] = quantity;
            }
        }

        return (eps, others);
    }

    private static Network WithFast(Network network, List<string> items)
    {
        if (items.Count == 0)
        {
            return network;
        }

        var known = network
            .Reactions.Select(reaction => reaction.Label)
            .Concat(network.Steps.Select(step => step.Label))
            .ToHashSet();
        var (labels, species) = (new List<string>(), new List<FastSpecies>());
        foreach (var item in items.Select(network.ResolveFast))
        {
            var found = item.EndsWith(':')
                ? null
                : FastSpecies.Parse(item, network)
                    ?? (known.Contains(item) ? null : FastSpecies.Parse(network.ResolveSpecies(item), network));
            if (found is null)
            {
                labels.Add(known.Contains(item) ? item : CrnReader.ReadName(item.TrimEnd(':')));
            }
            else
            {
                species.Add(
                    known.Contains(item)
                        ? throw new InputException(
                            $"'{item}' is both a reaction and a species",
                            $"write '{item}:' for the reaction, or '[{item}]' for the species"
                        )
                        : found
                );
            }
        }

        var regraded = labels.Count > 0 ? network.WithFastSteps(labels) : network.WithFastSpecies(species);
        return labels.Count > 0 && species.Count > 0
            ? throw new InputException(
                $"--fast names both the reaction '{labels[0]}' and the species '{species[0].Name}'",
                "name only reactions, or only species"
            )
            : regraded;
    }

    private static Network WithSmall(Network network, List<string> items)
    {
        (string, int) Size(string item)
        {
            var colon = item.LastIndexOf(':');
            var hasOrder =
                int.TryParse(item.AsSpan(colon + 1), CultureInfo.InvariantCulture, out var order) && colon > 0;
            return hasOrder && order is < 0 or > Limits.Order
                ? throw new InputException($"the order in '{item}' is no whole number from 0 to {Limits.Order}")
                : (network.ResolveName(hasOrder ? item[..colon] : item), hasOrder ? order : 1);
        }

        return items.Count == 0 ? network : network.WithSmall(items.Select(Size));
    }
}
