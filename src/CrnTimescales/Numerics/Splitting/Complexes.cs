using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Names the same fast directions as a chemist would. <c>E:-1*S:C</c> and <c>C:E:S</c> leave the same totals slow,
/// but only the second reads as a complex that counts towards its parts.
/// </summary>
internal static class Complexes
{
    /// <summary>Exchanges fast species for their lumps, for as long as that leaves fewer negative weights.</summary>
    public static ImmutableArray<FastSpecies> Prefer(ImmutableArray<FastSpecies> fast)
    {
        var exchanges = fast.Where(species => species.Lumps.Any(lump => lump.Coefficient.Sign < 0))
            .SelectMany(species =>
                species.Lumps.Where(lump => lump.Coefficient.IsOne).Select(lump => Exchanged(fast, species, lump.Name))
            );
        var plainer = exchanges.FirstOrDefault(other => Negatives(other) < Negatives(fast));
        return plainer.IsDefault ? fast : Prefer(plainer);
    }

    /// <summary>The same, and without the lumps that are odd, if the conservation laws would put them back.</summary>
    public static ImmutableArray<FastSpecies> Plainest(ImmutableArray<FastSpecies> fast, Network network)
    {
        fast = Prefer(fast);
        ImmutableArray<FastSpecies> even =
        [
            .. fast.Select(species =>
                species with
                {
                    Lumps = species.Lumps.RemoveAll(lump => lump.Coefficient.Sign < 0 || !lump.Coefficient.IsInteger),
                }
            ),
        ];
        static bool AreAlike(FastSpecies one, FastSpecies other) => one.Lumps.ToHashSet().SetEquals(other.Lumps);
        return
            fast.Zip(even, AreAlike).Contains(false)
            && !fast.Zip(network.Balanced(even, _ => 0), AreAlike).Contains(false)
            ? even
            : fast;
    }

    private static int Negatives(ImmutableArray<FastSpecies> fast) =>
        fast.Sum(species => species.Lumps.Count(lump => lump.Coefficient.Sign < 0));

    /// <summary>A step of Gauss and Jordan's elimination, on a lump of weight 1.</summary>
    private static ImmutableArray<FastSpecies> Exchanged(ImmutableArray<FastSpecies> fast, FastSpecies old, string name)
    {
        var others = old
            .Lumps.Where(lump => lump.Name != name)
            .Select(lump => lump with { Coefficient = -lump.Coefficient });
        var complex = new FastSpecies(name, [new(old.Name, Rational.One), .. others]);
        IEnumerable<Participant> Parts(Participant lump) =>
            lump.Name == name
                ? complex.Lumps.Select(part => part with { Coefficient = lump.Coefficient * part.Coefficient })
                : [lump];

        return
        [
            .. fast.Select(species =>
                species.Name == old.Name
                    ? complex
                    : new(
                        species.Name,
                        [
                            .. species
                                .Lumps.SelectMany(Parts)
                                .AggregateBy(lump => lump.Name, Rational.Zero, (sum, lump) => sum + lump.Coefficient)
                                .Where(lump => !lump.Value.IsZero)
                                .Select(lump => new Participant(lump.Key, lump.Value)),
                        ]
                    )
            ),
        ];
    }
}
