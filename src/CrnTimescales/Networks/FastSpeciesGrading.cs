using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using Column = System.Collections.Generic.Dictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Networks;

/// <summary>Finds how fast species must count towards the others, so that F0 keeps every conservation law.</summary>
internal static class FastSpeciesGrading
{
    /// <summary>
    /// The same model, with the same numbers at its eps. Earlier choices of speeds and sizes are dropped.
    /// </summary>
    public static Network WithFastSpecies(this Network network, IReadOnlyList<FastSpecies> fast)
    {
        network = network.WithoutChosenSpeeds();
        var columns = Columns(network, fast, _ => 0);
        var written = Written(network, columns);
        if (
            fast.Zip(written).FirstOrDefault(pair => pair.First.Lumps.Except(pair.Second.Lumps).Any()) is
            ({ } asked, { } lawful)
        )
        {
            throw new InputException(
                $"the lumps of '{asked}' break a conservation law, or name a species twice",
                $"'{lawful}' keeps the laws"
            );
        }

        FastSpecies Completed(FastSpecies given, FastSpecies whole) =>
            given with
            {
                Balances = [.. whole.Lumps.Except(given.Lumps)],
            };
        return network with
        {
            Split = new() { FastSpecies = [.. fast.Zip(written, Completed)], Eps = network.Eps },
        };
    }

    /// <summary>
    /// The species that a conservation law ties to the fast ones alone, as it does a free enzyme. They have no slow
    /// equation: they take up and give back what the fast species hold.
    /// </summary>
    public static HashSet<string> Carriers(this Network network)
    {
        var all = network.Species.Select(species => species.Name).ToList();
        var held = network.Split.FastSpecies.Select(fast => new Column { [all.IndexOf(fast.Name)] = Rational.One });
        var rows = network.ConservationLaws().Select(law => law.Weights.Entries).Concat(held);
        var movable = RationalMatrix.Kernel(rows, all.Count).SelectMany(direction => direction.Keys).ToHashSet();
        return [.. all.Where((name, i) => !movable.Contains(i) && !network.Split.IsFast(name))];
    }

    /// <summary>
    /// The fast species with every lump written out. The laws are balanced by the species with the most room.
    /// </summary>
    public static ImmutableArray<FastSpecies> Balanced(
        this Network network,
        IReadOnlyList<FastSpecies> fast,
        Func<int, double> room
    ) => Written(network, Columns(network, fast, room));

    private static ImmutableArray<FastSpecies> Written(Network network, OrderedDictionary<int, Column> columns) =>
        [
            .. columns.Select(pair => new FastSpecies(
                network.Species[pair.Key].Name,
                [
                    .. pair
                        .Value.Where(entry => entry.Key != pair.Key)
                        .OrderBy(entry => entry.Key)
                        .Select(entry => new Participant(network.Species[entry.Key].Name, -entry.Value)),
                ]
            )),
        ];

    /// <summary>
    /// The column of N for each fast species. What the lumps leave of a conservation law falls on its dependent
    /// species.
    /// </summary>
    private static OrderedDictionary<int, Column> Columns(
        Network network,
        IReadOnlyList<FastSpecies> fast,
        Func<int, double> room
    )
    {
        var index = network.Species.Index().ToDictionary(species => species.Item.Name, species => species.Index);
        var columns = new OrderedDictionary<int, Column>();
        foreach (var species in fast)
        {
            var column = species
                .Lumps.AggregateBy(lump => index[lump.Name], Rational.Zero, (sum, lump) => sum - lump.Coefficient)
                .ToDictionary();
            if (!columns.TryAdd(index[species.Name], column))
            {
                throw new InputException($"'{species.Name}' is named twice as a fast species");
            }
        }

        if (
            fast.SelectMany(species => species.Lumps).FirstOrDefault(lump => columns.ContainsKey(index[lump.Name])) is
            { } clash
        )
        {
            throw new InputException(
                $"'{clash.Name}' is fast, so it has no slow total for another species to count towards"
            );
        }

        var lumped = columns.Values.SelectMany(column => column.Keys).ToHashSet();
        var balances = Balances(network, columns.Keys.ToHashSet(), i => (-room(i), lumped.Contains(i)));
        foreach (var (species, column) in columns)
        {
            column[species] = Rational.One;
            foreach (var (member, amount) in column.ToList())
            {
                AddTo(column, -amount, balances[member]);
            }
        }

        return columns;
    }

    /// <summary>
    /// For each species, the amounts of the dependent species that weigh the same in every conservation law.
    /// </summary>
    private static Column[] Balances(Network network, HashSet<int> fast, Func<int, (double, bool)> rank)
    {
        var laws = network.ConservationLaws();
        var namesakes = laws.Select(law => law.Namesake).ToHashSet();

        // As by hand, an end product comes from its total, so that the substrate keeps its own equation.
        var read = network
            .RightHandSides()
            .Concat(network.Definitions.Select(definition => definition.Value))
            .Nodes()
            .Select(node => node.Name)
            .ToHashSet();
        var order = Enumerable
            .Range(0, network.Species.Length)
            .OrderBy(i => (fast.Contains(i), rank(i), read.Contains(network.Species[i].Name), !namesakes.Contains(i)))
            .ToArray();
        var place = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var rows = laws.Select(law =>
            law.Weights.Entries.ToDictionary(entry => place[entry.Key], entry => entry.Value)
        );
        Column[] balances = [.. Enumerable.Range(0, order.Length).Select(i => new Column { [i] = Rational.One })];
        var dependent = fast.ToHashSet();
        foreach (var direction in RationalMatrix.Kernel(rows, order.Length))
        {
            var free = direction.Keys.Max();
            dependent.Remove(order[free]);
            balances[order[free]] = direction
                .Where(entry => entry.Key != free)
                .ToDictionary(entry => order[entry.Key], entry => -entry.Value);
        }

        return dependent.Count == 0
            ? balances
            : throw new InputException(
                $"a conservation law fixes '{network.Species[dependent.Min()].Name}' once the other fast species are "
                    + $"known, so it cannot be fast too",
                "leave one species of each conserved total out of the fast ones"
            );
    }

    private static void AddTo(Column column, Rational multiple, Column other)
    {
        foreach (var (species, entry) in other)
        {
            if ((column[species] = column.GetValueOrDefault(species) + (multiple * entry)).IsZero)
            {
                column.Remove(species);
            }
        }
    }
}
