using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>The parameters by which a reduced model takes the full model's initial values.</summary>
internal static class InitialNames
{
    public const string Suffix = "_0";

    // There, S_0 is a ratio in the mixture.
    private const string SuffixInGas = "_start";

    /// <summary>What a reduced model's note says if they set its start.</summary>
    public const string LiveMark = "Initial values: the full model's (";

    /// <summary>What it says if its start is numbers.</summary>
    public const string FixedMark = "They are numbers for this run alone";

    /// <summary>S_0 for each species S. A parameter of that name serves if it is S's initial value and nothing else.</summary>
    public static ImmutableDictionary<string, string> Of(Network full)
    {
        var (names, parameters) = (full.FreshNames(), full.Parameters.Select(one => one.Name).ToHashSet());
        var uses = full.AllExpressions().SelectMany(formula => formula.Symbols()).CountBy(name => name).ToDictionary();
        string For(Species one) =>
            one.Name + Suffix is var wanted
            && Expr.Symbol(wanted).Equals(one.Initial)
            && parameters.Contains(wanted)
            && uses[wanted] == 1
                ? wanted
                : names.Take(one.Name + (full.Gas is null ? Suffix : SuffixInGas));
        return full.Species.ToImmutableDictionary(one => one.Name, For);
    }

    /// <summary>How the note names a parameter that could not have the usual name.</summary>
    public static string Exception(string species, string parameter) => $"{parameter} is that of {species}";

    /// <summary>
    /// The name that a user means by setting this one. In a reduced model that is S_0 for a species S, so that the
    /// totals follow.
    /// </summary>
    /// <param name="network">Any network.</param>
    /// <param name="name">One of the names that are being set.</param>
    /// <param name="all">All of them.</param>
    /// <exception cref="InputException">It is a variable that the totals would not follow.</exception>
    public static string Meant(Network network, string name, IReadOnlyCollection<string> all)
    {
        var (notes, variable) = (network.Notes ?? "", network.Species.FirstOrDefault(one => one.Name == name));
        var (isNoted, isFixed) = (
            notes.Contains(LiveMark, StringComparison.Ordinal),
            notes.Contains(FixedMark, StringComparison.Ordinal)
        );
        var isLive = isNoted || (!isFixed && HasLiveStart(network));
        if (!isLive && !isFixed)
        {
            return name;
        }

        var values = network.Parameters.ToDictionary(one => one.Name, one => one.Value);
        var own = values.Keys.FirstOrDefault(one =>
            notes.Contains(Exception(name, one) + '.', StringComparison.Ordinal)
        );
        var isSpecies = variable is not null || network.Definitions.Any(one => one.Name == name);
        if (own is null && isSpecies && !isNoted && isLive && values.ContainsKey($"{name}{Suffix}_2"))
        {
            throw new InputException(
                $"'{name}' is a species of a reduced model, and both {name}{Suffix} and {name}{Suffix}_2 could be its initial value",
                "set the one that the totals and the start use"
            );
        }

        if (isLive && isSpecies && values.ContainsKey(own ??= name + Suffix))
        {
            return own;
        }

        var totals = values.Keys.Where(one => one.EndsWith(ConservedTotals.Suffix, StringComparison.Ordinal)).ToList();

        // A total that holds the variable stands in another term of a balance, as in P = S_total - S.
        var tied = network
            .Definitions.Where(one => one.Value.Symbols().Contains(name))
            .SelectMany(one => one.Value.Terms.Select(term => term.Symbols().ToList()))
            .Where(used => !used.Contains(name))
            .SelectMany(used => used.Intersect(totals))
            .ToList();
        if (variable is null || tied.Count == 0 || all.Intersect(totals).Any())
        {
            return name;
        }

        var sources = DependencyOrder
            .Reached([variable.Initial ?? Expr.Zero], values.GetValueOrDefault)
            .Where(one => one.EndsWith(Suffix, StringComparison.Ordinal));
        throw new InputException(
            $"'{name}' is a variable of a reduced model, and {tied[0]} would not follow it",
            isLive
                ? $"set the full model's initial values: {string.Join(", ", sources)}"
                : $"set {tied[0]} too, or reduce the full model again with --set: this start was fitted, so there is "
                    + $"no {name}{Suffix}"
        );
    }

    /// <summary>
    /// Whether it has the form of a reduced model, whatever its note says: each variable starts from a formula in such
    /// parameters, and a species that a definition gives has one too, on which only initial values and totals rest.
    /// </summary>
    private static bool HasLiveStart(Network network)
    {
        var values = network.Parameters.ToDictionary(one => one.Name, one => one.Value);
        IEnumerable<string> Sources(IEnumerable<Expr> formulas) =>
            DependencyOrder.Reached(formulas, values.GetValueOrDefault);
        var starts = network.Species.Select(one => one.Initial ?? Expr.Zero).ToList();
        var totals = values.Keys.Where(one => one.EndsWith(ConservedTotals.Suffix, StringComparison.Ordinal));
        var named = network.Definitions.Select(one => one.Value).Concat(network.Steps.Select(step => step.Rate));
        return starts.TrueForAll(start => Sources([start]).Any(one => one.Contains(Suffix, StringComparison.Ordinal)))
            && network
                .Definitions.Where(one => one.IsSpecies)
                .Select(one => one.Name + Suffix)
                .Intersect(Sources([.. starts, .. totals.Select(Expr.Symbol)]))
                .Except(named.SelectMany(formula => formula.Symbols()))
                .Any();
    }
}
