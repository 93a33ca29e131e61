using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Conservation;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Networks;

/// <summary>
/// A conserved sum that the steady state of some intermediates needs: the forms of an enzyme, a catalyst or a site.
/// Species are given by their places.
/// </summary>
/// <param name="Weights">Those of its conservation law.</param>
/// <param name="Carrier">The free form, which is eliminated with the intermediates. Null if a closed pool's forms are all named.</param>
/// <param name="Sinks">Members that nothing consumes, into which the pool leaks. They stay as given.</param>
internal sealed record Pool(Vector Weights, int? Carrier, ImmutableArray<int> Sinks)
{
    /// <summary>The members that are eliminated.</summary>
    public IEnumerable<int> Forms => Weights.Keys.Except(Sinks).Order();

    /// <summary>
    /// Every law among the intermediates alone, and then the pool of each species that turns over. A ligand is none:
    /// either nothing passes through its complexes, or they are all forms of a carrier already.
    /// </summary>
    public static ImmutableArray<Pool> Find(Network network, IEnumerable<string> intermediates, Budget? budget = null)
    {
        var names = network.Species.Select(species => species.Name).ToList();
        var named = intermediates.Select(name => names.IndexOf(name)).Order().ToList();
        var directions = Directions.Of(network).Where(direction => direction.Count > 0).Cast<Vector>().ToList();
        var own = Laws(directions, named, budget);
        List<Pool> pools = [.. RationalMatrix.Independent(own, budget).Select(i => new Pool(own[i], null, []))];

        var consumed = network.Steps.SelectMany(step => step.From).Select(one => one.Name).ToHashSet();
        var neighbours = directions
            .Where(direction => named.Exists(direction.ContainsKey))
            .SelectMany(direction => direction.Keys)
            .Except(named)
            .ToLookup(i => consumed.Contains(names[i]) || network.Species[i].Equation is not null);
        IEnumerable<Pool> PoolsOf(int free, IEnumerable<int> sinks) =>
            from law in Laws(directions, [.. named.Union([free, .. sinks])], budget)
            where law.ContainsKey(free) && named.Exists(law.ContainsKey) && law.Values.All(weight => weight.Sign > 0)
            select new Pool(law, free, [.. sinks.Where(law.ContainsKey)]);
        bool Binds(int free) =>
            network.Steps.Any(step => step.From.Length > 1 && step.From.Any(one => one.Name == names[free]));
        var leaking =
            from free in neighbours[true].Concat(named)
            where Binds(free)
            from pool in PoolsOf(free, neighbours[false])
            where !pool.Sinks.IsEmpty && pool.Weights.Values.All(weight => weight.IsOne)
            select pool;

        var candidates = neighbours[true]
            .SelectMany(free => PoolsOf(free, []))
            .Concat(leaking)
            .OrderByDescending(pool => pool.Forms.Count())
            .ThenBy(pool => pool.Sinks.Length)
            .ThenByDescending(pool => pool.Forms.Count(i => HasNameIn(names[pool.Carrier!.Value], names[i])))
            .ThenBy(pool => network.Species[pool.Carrier!.Value].Initial is { IsNumber: true } start ? start.Value : 0)
            .ThenBy(pool => pool.Carrier);
        foreach (var pool in candidates)
        {
            var taken = pools.SelectMany(other => other.Forms).ToHashSet();
            if (
                !taken.Contains(pool.Carrier!.Value)
                && pool.Forms.Any(i => i != pool.Carrier && !taken.Contains(i))
                && TurnsOver(pool, directions, named, budget)
            )
            {
                pools.Add(pool);
            }
        }

        return [.. pools];
    }

    // Between an enzyme and its essential activator, the forms are named after the enzyme.
    private static bool HasNameIn(string free, string form) => form.StartsWith(free, StringComparison.Ordinal);

    /// <summary>The laws among these species: the non-negative ones, and then a basis.</summary>
    private static List<Vector> Laws(List<Vector> directions, List<int> among, Budget? budget)
    {
        var rows = directions.Select(direction =>
            among.Index().Where(s => direction.ContainsKey(s.Item)).ToDictionary(s => s.Index, s => direction[s.Item])
        );
        var kernel = RationalMatrix.Kernel(rows, among.Count, budget);
        return
        [
            .. ExtremeRays
                .Of(kernel, budget)
                .Union(kernel)
                .Select(law => ExtremeRays.Primitive(law.ToDictionary(one => among[one.Key], one => one.Value))),
        ];
    }

    /// <summary>Whether a steady flux through the pool's forms can bring about a net reaction.</summary>
    private static bool TurnsOver(Pool pool, List<Vector> directions, List<int> named, Budget? budget)
    {
        // Two arrows that undo each other are one reaction, and no cycle.
        var reactions = directions
            .Where(direction => !pool.Sinks.Any(direction.ContainsKey))
            .DistinctBy(direction =>
                string.Join(
                    ' ',
                    direction
                        .OrderBy(one => one.Key)
                        .Select(one => $"{one.Key}:{one.Value / direction[direction.Keys.Min()]}")
                )
            )
            .ToList();
        Dictionary<int, Rational> Row(int species) =>
            reactions
                .Index()
                .Where(reaction => reaction.Item.ContainsKey(species))
                .ToDictionary(reaction => reaction.Index, reaction => reaction.Item[species]);
        var cycles = RationalMatrix.Kernel(named.Union([pool.Carrier!.Value]).Select(Row), reactions.Count, budget);
        bool Changes(Vector cycle) =>
            cycle
                .SelectMany(flux => reactions[flux.Key].Select(one => (one.Key, Amount: one.Value * flux.Value)))
                .AggregateBy(one => one.Key, Rational.Zero, (sum, one) => sum + one.Amount)
                .Any(net => !net.Value.IsZero);
        int[] through = pool.Sinks.IsEmpty ? [.. pool.Forms] : [pool.Carrier.Value];
        return cycles.Any(Changes) && cycles.Any(cycle => cycle.Keys.Any(j => through.Any(reactions[j].ContainsKey)));
    }
}
