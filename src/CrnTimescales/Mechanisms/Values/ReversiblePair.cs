using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Conservation;

namespace CrnTimescales.Mechanisms.Values;

/// <summary>Two processes of which each undoes the other, however many arrows the file writes them with.</summary>
/// <param name="Step">The one that is written first.</param>
/// <param name="Forward">Its place among the mechanism's processes.</param>
/// <param name="Backward">That of its reverse.</param>
internal sealed record ReversiblePair(Step Step, int Forward, int Backward)
{
    /// <summary>Those that change an intermediate, in the order of the file.</summary>
    public static List<ReversiblePair> In(Mechanism mechanism)
    {
        var open = mechanism
            .Processes.Index()
            .Where(one => one.Item.Step is not null && mechanism.Unknowns.Any(one.Item.Change.ContainsKey))
            .ToList();
        var pairs = new List<ReversiblePair>();
        while (open is [var (forward, first), ..])
        {
            open.RemoveAt(0);
            if (open.FindIndex(other => Undoes(other.Item, first)) is >= 0 and var at)
            {
                pairs.Add(new(first.Step!, forward, open[at].Index));
                open.RemoveAt(at);
            }
        }

        return pairs;
    }

    /// <summary>Whether the two directions are equally fast in a steady state, to leading order.</summary>
    public bool IsAtEquilibrium(SteadyState state)
    {
        var (there, back) = (state.Leading(state.Rates[Forward]), state.Leading(state.Rates[Backward]));
        return there.Order == back.Order && (there.Value - back.Value).IsZero;
    }

    /// <summary>What the step does to every species, fixed ones too, by the places of these names.</summary>
    public IReadOnlyDictionary<int, Rational> ChangeOf(IEnumerable<string> names) =>
        FluxCone.Sparse(names.Select(name => Step.Change.FirstOrDefault(one => one.Name == name)?.Coefficient ?? 0));

    private static bool Undoes(Process a, Process b) =>
        a.Change.Count == b.Change.Count
        && a.Change.All(one => b[one.Key] == -one.Value)
        && (
            ReferenceEquals(a.Step!.Reaction, b.Step!.Reaction)
            || (a.Step.From.ToHashSet().SetEquals(b.Step.To) && a.Step.To.ToHashSet().SetEquals(b.Step.From))
        );
}
