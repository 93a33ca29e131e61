using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles;

/// <summary>How two reactions with the same equation are related.</summary>
internal enum Likeness
{
    /// <summary>They go opposite ways, or no species is a third body of both.</summary>
    Distinct,

    /// <summary>One names a partner that the M of the other counts too.</summary>
    SharedPartner,

    /// <summary>Their rates are of different forms. Chemkin wants marks, and Cantera does not.</summary>
    OtherForm,
    Same,
}

/// <summary>Two reactions, by their places, whose sides are the same but for a factor and their direction.</summary>
/// <param name="First">The earlier.</param>
/// <param name="Second">The later.</param>
/// <param name="Likeness">What else they share.</param>
/// <param name="Partner">For a shared partner: the place of the reaction with the M, and the species.</param>
internal sealed record DuplicatePair(int First, int Second, Likeness Likeness, (int Place, string Name)? Partner);

/// <summary>Finds the reactions that repeat each other, for the readers' check and the writers' marks.</summary>
internal static class Duplicates
{
    /// <param name="reactions">All of them.</param>
    /// <param name="species">How many species there are.</param>
    /// <param name="onTooMany">Called with the place of a reaction that has more than the limit like it.</param>
    public static IEnumerable<DuplicatePair> Find(
        IReadOnlyList<GasReaction> reactions,
        int species,
        Action<int>? onTooMany = null
    )
    {
        var (latest, before) = (new Dictionary<long, int>(reactions.Count), new int[reactions.Count]);
        var steps = new GasReaction[reactions.Count];
        for (var i = 0; i < reactions.Count; i++)
        {
            var step = steps[i] = NamedCollider.Apart(reactions[i]);
            var key = unchecked(Hash(step.Reactants) * Hash(step.Products));
            (before[i], latest[key]) = (latest.GetValueOrDefault(key, -1), i);
            for (int j = before[i], count = 1; j >= 0; j = before[j])
            {
                if (++count > GasLimits.Alike)
                {
                    onTooMany?.Invoke(i);
                }

                var other = steps[j];
                var isAlong = Proportional(step, other.Reactants, other.Products);
                if (isAlong || Proportional(step, other.Products, other.Reactants))
                {
                    var likeness =
                        isAlong || step.IsReversible || other.IsReversible
                            ? Compare(step, other, species)
                            : Likeness.Distinct;
                    yield return new(
                        j,
                        i,
                        likeness,
                        likeness != Likeness.SharedPartner ? null
                            : NamedCollider.Of(step.ThirdBody) is { } name ? (j, name)
                            : (i, NamedCollider.Of(other.ThirdBody)!)
                    );
                }
            }
        }
    }

    // Odd, so that a product of two loses nothing.
    private static long Hash(ImmutableArray<Participant> side)
    {
        var sum = 0L;
        foreach (var member in side)
        {
            sum += member.Name.GetHashCode();
        }

        return 2 * sum + 1;
    }

    private static bool Proportional(
        GasReaction step,
        ImmutableArray<Participant> left,
        ImmutableArray<Participant> right
    )
    {
        double? ratio = null;
        bool Matches(ImmutableArray<Participant> ours, ImmutableArray<Participant> theirs) =>
            ours.Length == theirs.Length
            && ours.All(member =>
                theirs.FirstOrDefault(same => same.Name == member.Name) is { } found
                && found.Coefficient.ToDouble() / member.Coefficient.ToDouble() is var factor
                && Math.Abs(factor / (ratio ??= factor) - 1) < 1e-12
            );
        return Matches(step.Reactants, left) && Matches(step.Products, right);
    }

    private static Likeness Compare(GasReaction a, GasReaction b, int species)
    {
        var isSameForm = FormOf(a.Rate) == FormOf(b.Rate);
        return (a.ThirdBody, b.ThirdBody) switch
        {
            (null, null) => isSameForm ? Likeness.Same : Likeness.OtherForm,
            ({ } one, { } other) when a.Rate is Falloff == b.Rate is Falloff && Overlap(one, other, species) =>
                NamedCollider.Of(one) is null == NamedCollider.Of(other) is null
                    ? isSameForm
                        ? Likeness.Same
                        : Likeness.OtherForm
                    : isSameForm
                        ? Likeness.SharedPartner
                        : Likeness.Distinct,
            _ => Likeness.Distinct,
        };
    }

    private static (Type, Type?, bool) FormOf(RateCoefficient rate) =>
        (rate.GetType(), (rate as Falloff)?.Broadening?.GetType(), rate is Falloff { IsActivated: true });

    private static bool Overlap(ThirdBody a, ThirdBody b, int species)
    {
        var rest = b.Efficiencies.ToDictionary(given => given.Name, given => given.Efficiency);
        return a.Efficiencies.Any(given =>
                given.Efficiency * (rest.Remove(given.Name, out var theirs) ? theirs : b.Default) != 0
            )
            || a.Default != 0
                && (
                    rest.Values.Any(theirs => theirs != 0)
                    || b.Default != 0 && a.Efficiencies.Length + rest.Count < species
                );
    }
}
