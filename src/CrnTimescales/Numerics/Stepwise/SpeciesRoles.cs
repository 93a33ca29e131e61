using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>What the variables of a reduced model are.</summary>
internal enum Gauge
{
    /// <summary>
    /// Sums of species that the fast terms leave alone. The slow reactions then act on them unchanged.
    /// </summary>
    Pools,

    /// <summary>
    /// Species themselves. The fast equations are more often linear then, and the flow needs a projection.
    /// </summary>
    Species,

    /// <summary>The same, but only the laws whose members are all of one size give species.</summary>
    LargeSpecies,

    /// <summary>
    /// The same, with an equation also for each species that a conservation law would give. It is the last way to a
    /// closed form.
    /// </summary>
    AllSpecies,
}

/// <summary>Each species' part in a reduced model, by its place in the network.</summary>
/// <param name="Fast">Those that the fast equations give.</param>
/// <param name="Pools">
/// Those that stay, each with the amounts of fast species that make it a sum which only slow terms change.
/// </param>
/// <param name="Dependent">Those that the conservation laws give, in the totals and the other two kinds.</param>
/// <param name="Laws">The laws that are used.</param>
internal sealed record SpeciesRoles(
    ImmutableArray<int> Fast,
    OrderedDictionary<int, Dictionary<int, Rational>> Pools,
    OrderedDictionary<int, Expr> Dependent,
    ImmutableArray<ConservationLaw> Laws
)
{
    /// <summary>The same as <see cref="Pools"/> for every species that is not fast.</summary>
    public Dictionary<int, Dictionary<int, Rational>> Slow { get; init; } = [];

    // A species given by a law loses digits if it is much smaller than the total, so one that suits the gauge may be
    // only this many decades smaller.
    private const double DecadesForPreferring = 2.5;

    /// <summary>Null if the laws tie the fast species to each other, or leave nothing slow.</summary>
    /// <param name="directions">The fast directions.</param>
    /// <param name="gauge">What the variables will be.</param>
    /// <param name="amount">
    /// The size of a species' amount. Rare species are eliminated by the fast equations, and abundant ones by the laws.
    /// </param>
    /// <param name="wanted">Species that are to stay, if they can.</param>
    public static SpeciesRoles? Of(
        FastDirections directions,
        Gauge gauge,
        Func<int, double> amount,
        IReadOnlyCollection<string>? wanted = null
    )
    {
        bool IsWanted(int i) => wanted?.Contains(directions.Network.Species[i].Name) == true;
        var (network, all) = (directions.Network, Enumerable.Range(0, directions.Network.Species.Length).ToList());
        var touches = directions
            .Vectors.SelectMany(direction => direction.Keys)
            .CountBy(species => species)
            .ToDictionary();
        var (steady, laws) = (SteadyStates(directions), network.ConservationLaws());
        var memberships = laws.SelectMany(law => law.Weights.Support).CountBy(species => species).ToDictionary();
        if (directions.Rank + laws.Length >= all.Count)
        {
            return null;
        }

        laws = laws.RemoveAll(law =>
            gauge == Gauge.LargeSpecies
                ? law.Weights.Support.DistinctBy(i => network.Graded.Scales[i]).Skip(1).Any()
                : gauge == Gauge.AllSpecies && law.Weights.Support.Length > 1
        );

        // What is in the most totals is most likely a complex, which saturates, and would make a poor variable.
        var ranked = all.OrderBy(i =>
            (
                IsWanted(i),
                !steady.Contains(i),
                -memberships.GetValueOrDefault(i),
                touches.GetValueOrDefault(i),
                amount(i),
                -i
            )
        );
        var slow = RationalMatrix.Solved(directions.Vectors, [.. ranked]);
        var fast = all.Except(slow.Keys).ToImmutableArray();

        var isMixed = network.Graded.Terms.AreMixed;
        var read = directions
            .Rows.SelectMany(row => row)
            .Where(term => term.Order == 0)
            .Select(term => term.Rate)
            .Nodes()
            .Select(node => node.Name)
            .ToHashSet();
        bool IsPreferred(int i) =>
            (gauge == Gauge.Pools && slow[i].Count > 0)
            || ((gauge != Gauge.Pools || isMixed) && !read.Contains(network.Species[i].Name));
        var free = RationalMatrix.Solved(
            laws.Select((law, t) => law.Weights.Entries.Append(new(all.Count + t, -1))),
            [
                .. slow.Keys.OrderBy(i =>
                    (
                        IsWanted(i),
                        network.Graded.Scales[i],
                        -Math.Log10(amount(i)) - (IsPreferred(i) ? DecadesForPreferring : 0)
                    )
                ),
                .. fast,
                .. Enumerable.Range(all.Count, laws.Length),
            ]
        );
        if (!fast.All(free.ContainsKey))
        {
            return null;
        }

        Expr Given(int i) => ReducedModelBuilder.FromLaws(network, laws, free, i);
        var pools = slow.Where(pool => free.ContainsKey(pool.Key)).OrderBy(pool => pool.Key);
        return new(fast, new(pools), new(all.Except(free.Keys).Select(i => KeyValuePair.Create(i, Given(i)))), laws)
        {
            Slow = slow,
        };
    }

    /// <summary>The species that the split names as fast, and the variables whose whole equations are.</summary>
    private static HashSet<int> SteadyStates(FastDirections directions) =>
        [
            .. Enumerable
                .Range(0, directions.Network.Species.Length)
                .Where(i =>
                    directions.Network.Split.IsFast(directions.Network.Species[i].Name)
                    || (
                        directions.Network.Graded.Equations[i] is not null
                        && directions.Rows[i].All(term => term.Order == 0)
                    )
                ),
        ];
}
