using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

/// <summary>Why a rule, given by its place, has no unknown of its own.</summary>
internal sealed record RuleFault(int Rule, bool IsOverdetermined, string Cause);

/// <summary>
/// Gives each algebraic rule a name of its own to determine, by augmenting paths. Names are offered by rising rank, so
/// the set that is matched is the best there is, and it is the only such set unless a name could replace its equal.
/// </summary>
internal sealed class RuleMatching
{
    private readonly ILookup<string, int> rulesOf;
    private readonly string?[] owners;

    /// <param name="rules">Their residuals.</param>
    /// <param name="definition">What a name stands for, or null.</param>
    /// <param name="rank">Null for a name that is constant, or that something else determines.</param>
    /// <param name="inRates">Names in the rates of change that a rule might have been meant for.</param>
    public RuleMatching(
        IReadOnlyList<Expr> rules,
        Func<string, Expr?> definition,
        Func<string, int?> rank,
        IEnumerable<string> inRates
    )
    {
        owners = new string?[rules.Count];
        rulesOf = rules
            .SelectMany((rule, i) => DependencyOrder.Reached([rule], definition).Select(name => (name, i)))
            .Where(edge => rank(edge.name) is not null)
            .ToLookup(edge => edge.name, edge => edge.i);
        var written = rules.SelectMany(rule => rule.Symbols()).ToHashSet();
        int Rank(string name) => (2 * rank(name)!.Value) + (written.Contains(name) ? 0 : 1);
        foreach (var name in rulesOf.Select(edges => edges.Key).OrderBy(Rank))
        {
            var visited = new HashSet<int>();
            if (Augment(name, visited))
            {
                continue;
            }

            foreach (var rule in visited.Where(rule => Rank(owners[rule]!) == Rank(name)).Take(1))
            {
                var cause = $"the algebraic rules could determine either '{owners[rule]}' or '{name}', but not both";
                Fault = new(rule, IsOverdetermined: false, cause + ", so the model is underdetermined");
                return;
            }
        }

        if (Array.IndexOf(owners, null) is >= 0 and var spare)
        {
            var cause = "nothing is left for this algebraic rule to determine, so the model is overdetermined";
            var other = inRates.FirstOrDefault(name => rank(name) is not null && !owners.Contains(name));
            var index = $", or of an index above 1 if the rule is to determine '{other}' through the rates of change";
            Fault = new(spare, IsOverdetermined: true, other is null ? cause : cause + index);
        }
    }

    public RuleFault? Fault { get; }

    /// <summary>Each rule's unknown, if there is no fault.</summary>
    public string this[int rule] => owners[rule]!;

    private bool Augment(string name, HashSet<int> visited)
    {
        foreach (var rule in rulesOf[name].OrderBy(rule => owners[rule] is not null))
        {
            if (visited.Add(rule) && (owners[rule] is not { } owner || Augment(owner, visited)))
            {
                owners[rule] = name;
                return true;
            }
        }

        return false;
    }
}
