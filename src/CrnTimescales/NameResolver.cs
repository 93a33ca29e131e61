using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;

namespace CrnTimescales;

/// <summary>
/// Finds what the names in options stand for. An id in any spelling comes first, and then a display name. A text that
/// is neither is returned in the language's spelling, for its user to refuse.
/// </summary>
internal static class NameResolver
{
    private const int MostListed = 12;
    private const int MostCommas = 6;

    // Shorter names are symbols, in which case matters: K1 is not k1.
    private const int ShortestCaseless = 4;

    /// <summary>A species, a parameter, a definition or a conserved total.</summary>
    /// <exception cref="InputException">It is the display name of several.</exception>
    public static string ResolveName(this Network network, string typed) => Resolve(network, typed, Symbols(network));

    /// <summary>The same where only a species makes sense, so that a parameter of its name is no rival.</summary>
    public static string ResolveSpecies(this Network network, string typed) =>
        Resolve(network, typed, Species(network));

    /// <summary>The same where a reaction or one of its directions may be meant too.</summary>
    public static string ResolveAny(this Network network, string typed) =>
        IsLabel(network, typed) ? typed : Resolve(network, typed, Symbols(network).Concat(Steps(network)));

    /// <summary>An entry of --fast, with ids in place of display names.</summary>
    public static string ResolveFast(this Network network, string typed)
    {
        var species = network.Species.Select(one => one.Name).ToHashSet();
        var parts = typed.Split(':', StringSplitOptions.TrimEntries);
        static int NameStart(string part) =>
            part.IndexOf('*') is > 0 and var star && star < part.Length - 1 ? star + 1 : 0;
        if (
            parts.All(part => species.Contains(part[NameStart(part)..]))
            || species.Contains(Spelt(network, typed))
            || IsLabel(network, Spelt(network, typed.TrimEnd(':')))
        )
        {
            return typed;
        }

        if (typed.EndsWith(':'))
        {
            return Find(typed[..^1], Steps(network)) is { } label ? label + ":" : typed;
        }

        string Lump(string part) =>
            species.Contains(part) || species.Contains(part[NameStart(part)..])
                ? part
                : Find(part, Species(network))
                    ?? part[..NameStart(part)]
                        + (Find(part[NameStart(part)..], Species(network)) ?? part[NameStart(part)..]);
        return Find(typed, Species(network).Concat(Steps(network))) ?? string.Join(':', parts.Select(Lump));
    }

    /// <summary>As <see cref="NameList.Split"/>, but a display name keeps its commas.</summary>
    public static List<string> SplitNames(this Network network, IEnumerable<string> lists)
    {
        var (pieces, items) = (NameList.Split(lists), new List<string>());
        var names = Symbols(network).Concat(Steps(network)).Where(one => one.Text.Contains(',')).ToList();
        var ids =
            names.Count == 0 ? [] : network.Names().Concat(network.Reactions.Select(one => one.Label)).ToHashSet();
        bool IsName(string item) =>
            new[] { item, item.Split('=')[0], item.Split(':')[0] }.Any(text =>
                names.Exists(one => Bare(one.Text).Equals(Bare(text), StringComparison.OrdinalIgnoreCase))
                && text.Count(letter => letter == ',') == item.Count(letter => letter == ',')
            );
        for (var at = 0; at < pieces.Count;)
        {
            var run = pieces.Skip(at).Take(names.Count == 0 ? 1 : MostCommas + 1).ToList();
            while (run.Count > 1 && (run.TrueForAll(ids.Contains) || !IsName(string.Join(',', run))))
            {
                run.RemoveAt(run.Count - 1);
            }

            items.Add(string.Join(',', run));
            at += run.Count;
        }

        return items;
    }

    private static string Resolve(Network network, string typed, IEnumerable<(string Id, string Text)> named)
    {
        if (network.Species.Any(one => one.Name == typed))
        {
            return typed;
        }

        var (spelt, names) = (Spelt(network, typed), network.Names().ToHashSet());
        var stem = spelt.EndsWith(ConservedTotals.Suffix, StringComparison.Ordinal)
            ? spelt[..^ConservedTotals.Suffix.Length]
            : null;
        if (names.Contains(spelt) || spelt is "eps" or "time" || network.Species.Any(one => one.Name == stem))
        {
            return spelt;
        }

        return Find(typed, named)
            ?? (stem is not null && Find(stem, Species(network)) is { } id ? id + ConservedTotals.Suffix : spelt);
    }

    /// <summary>The name itself, another spelling such as k₋₁ or [H+], or its JSON symbol.</summary>
    private static string Spelt(Network network, string typed)
    {
        var known = network.Names().Concat(network.Reactions.Select(reaction => reaction.Label)).ToHashSet();
        if (known.Contains(typed))
        {
            return typed;
        }

        var name = CrnReader.ReadName(typed);
        var symbols = known.Contains(name) ? null : new SymbolTable(network);
        return symbols is null ? name : network.Names().FirstOrDefault(other => symbols.Symbol(other) == typed) ?? name;
    }

    private static string? Find(string typed, IEnumerable<(string Id, string Text)> named)
    {
        var all = named.ToList();
        List<string> Ids(string text, StringComparison comparison) =>
            [.. all.Where(one => Bare(one.Text).Equals(Bare(text), comparison)).Select(one => one.Id)];
        var inner = typed is ['"', .., '"'] or ['[', .., ']'] ? typed[1..^1] : typed;
        var ids = new[]
        {
            Ids(typed, StringComparison.Ordinal),
            Ids(inner, StringComparison.Ordinal),
            inner.Length < ShortestCaseless ? [] : Ids(inner, StringComparison.OrdinalIgnoreCase),
        }.FirstOrDefault(found => found.Count > 0);
        return ids is [_, _, ..]
            ? throw new InputException(
                $"'{inner}' is the name of {Figures.Count(ids.Count)} parts of the model: "
                    + string.Join(", ", ids.Order(StringComparer.Ordinal).Take(MostListed))
                    + (ids.Count > MostListed ? " and more" : ""),
                "give the id of the one that you mean"
            )
            : ids?[0];
    }

    // Splitting a list takes the blanks from around its commas.
    private static string Bare(string text) => string.Join(',', text.Split(',', StringSplitOptions.TrimEntries));

    private static bool IsLabel(Network network, string text) =>
        network.Reactions.Any(one =>
            one.Label == text
            || (text.StartsWith(one.Label, StringComparison.Ordinal) && one.Steps.Any(step => step.Label == text))
        ) || network.KineticLaws.Any(law => law.Name == text);

    private static IEnumerable<(string Id, string Text)> Symbols(Network network) =>
        network.Descriptions.Symbols.Select(one => (one.Key, one.Value));

    private static IEnumerable<(string Id, string Text)> Species(Network network)
    {
        var others = network
            .Constants.Where(one => !one.IsFixedSpecies)
            .Select(one => one.Name)
            .Concat(network.Definitions.Where(one => !one.IsSpecies).Select(one => one.Name));
        return Symbols(network).ExceptBy(others, one => one.Id);
    }

    private static IEnumerable<(string Id, string Text)> Steps(Network network) =>
        from reaction in network.Reactions
        where network.Descriptions.Labels.ContainsKey(reaction.Label)
        from label in reaction.Steps.Select(step => step.Label).Prepend(reaction.Label).Distinct()
        select (label, network.Descriptions.Labels[reaction.Label] + label[reaction.Label.Length..]);
}
