using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Reduced;

/// <summary>Which coefficients of a slow manifold's series are not zero, at a general point of it.</summary>
internal interface ISlowSeries
{
    /// <summary>The order at which the flow starts, in the fast time.</summary>
    int FirstOrder { get; }

    /// <summary>Whether the species has a part of this order.</summary>
    bool HasPart(int species, int order);

    /// <summary>Whether its rate of change along the manifold has.</summary>
    bool Moves(int species, int order);
}

/// <summary>
/// What "order N" means to every run and every export: each species and each process keeps N orders, counted from its
/// own first. So a species that first appears or first moves at a high order is as accurate as the others.
/// </summary>
internal sealed class Truncation
{
    // The search for what is still to appear goes this many orders beyond the slowest term and the latest find.
    private const int Lookahead = 3;

    private readonly Network network;
    private readonly int?[] parts;
    private readonly int[] starts;
    private readonly int latestMotion;
    private Siphon zeros;

    // These are worked out only where something is late: most large networks need neither.
    private int?[]? firstSlowOrders;
    private int? slowestTerm;

    /// <param name="order">N.</param>
    /// <param name="network">The full model.</param>
    /// <param name="series">One of its slow manifolds.</param>
    /// <param name="level">That manifold's place in the chain.</param>
    /// <param name="values">The values for which the series holds, or null if it holds for all.</param>
    public Truncation(int order, Network network, ISlowSeries series, int level = 1, NumericModel? values = null)
    {
        (Order, FirstOrder, this.network, zeros) = (order, series.FirstOrder, network, new(network, []));
        var size = network.Species.Length;
        (parts, var motions) = (new int?[size], new int?[size]);
        Search(
            parts,
            0,
            series.HasPart,
            () =>
            {
                var unseen = Enumerable
                    .Range(0, size)
                    .Where(s => parts[s] is null)
                    .Select(s => network.Species[s].Name);
                (zeros, slowestTerm) = (new(network, unseen, values is null ? null : values.ValueOf), null);
                return s => !zeros.Members.Contains(network.Species[s].Name);
            }
        );
        Search(
            motions,
            FirstOrder,
            (s, i) => parts[s] is { } part && series.Moves(s, part + i),
            () => s => parts[s] is not null && FirstSlowOrders[s] is not null
        );

        // Where the first slow terms cancel on the manifold, the flow comes from the species' corrections.
        var late = Enumerable.Range(0, size).Where(s => level == 1 && motions[s] > 1).ToList();
        Lag = late.Select(s => motions[s] - FirstSlowOrders[s]).Append(0).Max()!.Value;
        Lag = level > 1 || FirstOrder == 1 ? Lag : Math.Max(Lag, FirstOrder - (FirstSlowOrders.Min() ?? 1));
        latestMotion = motions.Append(FirstOrder).Max()!.Value;

        // A late mover changes by little, and that change is what must be right. What was not seen may yet be switched
        // on.
        int Start(int s) =>
            parts[s] is { } part ? part + (motions[s] ?? FirstOrder) - FirstOrder
            : zeros.Members.Contains(network.Species[s].Name) ? 0
            : FirstSlowOrders[s] ?? 0;
        starts = [.. Enumerable.Range(0, size).Select(s => Math.Max(Start(s), Lag))];
    }

    public int Order { get; }

    /// <summary>That of a model in which nothing is expanded.</summary>
    public static Truncation Leading(Network network) => new(1, network, new Unexpanded());

    /// <summary>The order at which the flow starts, in the fast time.</summary>
    public int FirstOrder { get; }

    /// <summary>How many further orders of every species the flow needs, because its first terms cancel.</summary>
    public int Lag { get; }

    /// <summary>
    /// The last order of a flow that is summed as a series. One that keeps the slow terms whole needs none.
    /// </summary>
    public int LastOfFlow => Math.Max(latestMotion, SlowestTerm) + Order - 1;

    private List<(int Row, int Order)> SlowTerms => network.Graded.Terms.Slow(s => parts[s] ?? 0, zeros);

    private int SlowestTerm => slowestTerm ??= SlowTerms.Select(term => term.Order).Append(1).Max();

    /// <summary>
    /// For each species, the order of the first slow term that acts on it, or on those with which fast terms exchange
    /// it. Null where there is none, so that the species only follows others.
    /// </summary>
    private int?[] FirstSlowOrders
    {
        get
        {
            if (firstSlowOrders is null)
            {
                var (slow, groups) = (SlowTerms, network.Graded.Terms.Exchanges());
                var byGroup = slow.ToLookup(term => groups[term.Row], term => (int?)term.Order);
                var firsts = byGroup.ToDictionary(group => group.Key, group => group.Min());
                firstSlowOrders = Array.ConvertAll(groups, firsts.GetValueOrDefault);
            }

            return firstSlowOrders;
        }
    }

    /// <summary>The last order that a species keeps.</summary>
    public int LastOf(int species) => starts[species] + Order - 1;

    /// <summary>Whether the species is 0 on the critical manifold.</summary>
    public bool Vanishes(int species) => parts[species] is not 0;

    /// <summary>Whether the species keeps more orders than those that are there, and move, from the first.</summary>
    public bool IsLate(int species) => starts[species] > Lag;

    /// <summary>Whether this keeps every order that the other does.</summary>
    public bool Covers(Truncation other) =>
        LastOfFlow >= other.LastOfFlow && starts.Zip(other.starts).All(pair => pair.First >= pair.Second);

    /// <summary>
    /// Fills in the first order at which each species passes a test, while some are left that still may.
    /// </summary>
    private void Search(int?[] found, int from, Func<int, int, bool> test, Func<Func<int, bool>> mayPass)
    {
        var (open, latest) = (Enumerable.Range(0, found.Length).ToList(), Math.Max(from, FirstOrder));
        for (var i = from; open.Count > 0 && (i <= latest + Lookahead || i <= SlowestTerm + Lookahead); i++)
        {
            var passed = open.FindAll(s => test(s, i));
            passed.ForEach(s => found[s] = i);
            latest = passed.Count > 0 ? Math.Max(latest, i) : latest;
            open.RemoveAll(s => found[s] is not null);
            open = i == from || passed.Count > 0 ? [.. open.Where(mayPass())] : open;
        }
    }

    private sealed class Unexpanded : ISlowSeries
    {
        public int FirstOrder => 0;

        public bool HasPart(int species, int order) => order == 0;

        public bool Moves(int species, int order) => order == 0;
    }
}
