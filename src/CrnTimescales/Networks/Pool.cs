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
/// <param name="Carrier">
/// The free form, which is eliminated with the intermediates. Null if a closed pool's forms are all named.
/// </param>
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
        var arrows = Arrows(network, directions, names);
        foreach (var pool in candidates)
        {
            var taken = pools.SelectMany(other => other.Forms).ToHashSet();
            if (
                !taken.Contains(pool.Carrier!.Value)
                && pool.Forms.Any(i => i != pool.Carrier && !taken.Contains(i))
                && TurnsOver(pool, arrows, named, budget)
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

    /// <summary>
    /// The ways in which the amounts can move: forward by each step, and either way by a term of an equation.
    /// </summary>
    private static List<Vector> Arrows(Network network, List<Vector> directions, List<string> names)
    {
        static Vector Reversed(Vector arrow) => arrow.ToDictionary(one => one.Key, one => -one.Value);
        Vector Of(Step step) =>
            step
                .Change.Where(one => names.Contains(one.Name))
                .ToDictionary(one => names.IndexOf(one.Name), one => one.Coefficient);
        return network.Species.Any(species => species.Equation is not null)
            ? [.. directions, .. directions.Select(Reversed)]
            :
            [
                .. network.Steps.Select(Of),
                .. network.Steps.Where(step => step.Reaction.HasNetRate).Select(Of).Select(Reversed),
            ];
    }

    /// <summary>Whether a cycle of steps through the pool's forms brings about a net reaction.</summary>
    private static bool TurnsOver(Pool pool, List<Vector> arrows, List<int> named, Budget? budget)
    {
        arrows = arrows.FindAll(arrow => !pool.Sinks.Any(arrow.ContainsKey));
        var balances = named
            .Union([pool.Carrier!.Value])
            .Select(species => FluxCone.Sparse(arrows.Select(arrow => arrow.GetValueOrDefault(species))));
        bool Changes(Vector cycle) =>
            cycle
                .SelectMany(flux => arrows[flux.Key].Select(one => (one.Key, Amount: one.Value * flux.Value)))
                .AggregateBy(one => one.Key, Rational.Zero, (sum, one) => sum + one.Amount)
                .Any(net => !net.Value.IsZero);
        int[] through = pool.Sinks.IsEmpty ? [.. pool.Forms] : [pool.Carrier.Value];
        return FluxCone
            .Rays(arrows.Count, balances, [], budget)
            .Exists(cycle => Changes(cycle) && cycle.Keys.Any(j => through.Any(arrows[j].ContainsKey)));
    }
}
