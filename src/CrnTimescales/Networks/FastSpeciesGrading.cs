using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using Column = System.Collections.Generic.Dictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Networks;

/// <summary>
/// Regrades a field F as F0 = N·F[f] and F1 = F - F0, where f are the fast species and the rows f of N are the identity.
/// The critical manifold is F[f] = 0, and the slow variables are the totals that N leaves alone. N is in amounts, as stoichiometry is.
/// </summary>
internal static class FastSpeciesGrading
{
    /// <summary>The same model, with the same numbers at its eps. Earlier speeds, sizes and charts are dropped.</summary>
    public static Network WithFastSpecies(this Network network, IReadOnlyList<FastSpecies> fast)
    {
        var columns = Columns(network, fast, _ => 0);
        var written = Written(network, columns);
        if (fast.Zip(written).FirstOrDefault(pair => pair.First.Lumps.Except(pair.Second.Lumps).Any()) is ({ } asked, { } lawful))
        {
            throw new InputException($"the lumps of '{asked}' break a conservation law, or name a species twice", $"'{lawful}' keeps the laws");
        }

        var plain = network with
        {
            Species = [.. network.Species.Select(species => species with { Scale = 0 })],
            Definitions = [.. network.Definitions.Select(definition => definition with { Value = Regrading.AtOwnEps(definition.Value, network) })],
            Charts = [],
            IsSingularLimit = false,
        };
        return network.Species.Any(species => species.Equation is not null) ? AsEquations(plain, columns) : AsReactions(plain, columns);
    }

    /// <summary>The fast species with every lump written out. The laws are balanced by the species with the most room.</summary>
    public static ImmutableArray<FastSpecies> Balanced(this Network network, IReadOnlyList<FastSpecies> fast, Func<int, double> room) =>
        Written(network, Columns(network, fast, room));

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

    /// <summary>The column of N for each fast species. What the lumps leave of a conservation law falls on its dependent species.</summary>
    private static OrderedDictionary<int, Column> Columns(Network network, IReadOnlyList<FastSpecies> fast, Func<int, double> room)
    {
        var index = network.Species.Index().ToDictionary(species => species.Item.Name, species => species.Index);
        var columns = new OrderedDictionary<int, Column>();
        foreach (var species in fast)
        {
            var column = species.Lumps.AggregateBy(lump => index[lump.Name], Rational.Zero, (sum, lump) => sum - lump.Coefficient).ToDictionary();
            if (!columns.TryAdd(index[species.Name], column))
            {
                throw new InputException($"'{species.Name}' is named twice as a fast species");
            }
        }

        if (fast.SelectMany(species => species.Lumps).FirstOrDefault(lump => columns.ContainsKey(index[lump.Name])) is { } clash)
        {
            throw new InputException($"'{clash.Name}' is fast, so it has no slow total for another species to count towards");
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

    /// <summary>For each species, the amounts of the dependent species that weigh the same in every conservation law.</summary>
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
        var rows = laws.Select(law => law.Weights.Entries.ToDictionary(entry => place[entry.Key], entry => entry.Value));
        Column[] balances = [.. Enumerable.Range(0, order.Length).Select(i => new Column { [i] = Rational.One })];
        var dependent = fast.ToHashSet();
        foreach (var direction in RationalMatrix.Kernel(rows, order.Length))
        {
            var free = direction.Keys.Max();
            dependent.Remove(order[free]);
            balances[order[free]] = direction.Where(entry => entry.Key != free).ToDictionary(entry => order[entry.Key], entry => -entry.Value);
        }

        return dependent.Count == 0
            ? balances
            : throw new InputException(
                $"a conservation law fixes '{network.Species[dependent.Min()].Name}' once the other fast species are known, so it cannot be fast too",
                "leave one species of each conserved total out of the fast ones"
            );
    }

    private static Network AsReactions(Network network, OrderedDictionary<int, Column> columns)
    {
        var index = network.Species.Index().ToDictionary(species => species.Item.Name, species => species.Index);
        var losses = columns.Keys.ToDictionary(species => species, _ => new List<Expr>());
        var slow = new List<Reaction>();
        foreach (var reaction in network.Reactions)
        {
            var change = reaction
                .Steps[0]
                .Change.Where(one => index.ContainsKey(one.Name))
                .ToDictionary(one => index[one.Name], one => one.Coefficient);
            var rates = reaction.Steps.Select(step => network.Eps.Pow(step.Order) * Regrading.AtOwnEps(step.Rate, network)).ToList();
            var touched = change.Where(entry => columns.ContainsKey(entry.Key)).ToList();
            foreach (var (species, amount) in touched)
            {
                losses[species].AddRange(rates.Select((rate, direction) => (direction == 0 ? -amount : amount) * rate));
                AddTo(change, -amount, columns[species]);
            }

            if (touched.Count == 0)
            {
                slow.Add(reaction with { Forward = Slowed(reaction.Forward), Backward = reaction.Backward is { } back ? Slowed(back) : null });
            }
            else if (change.Count > 0)
            {
                var laws = rates.ConvertAll(rate => new Kinetics(rate / network.Eps, IsMassAction: false, 1));
                slow.Add(
                    new(reaction.Label, Side(change, -1), Side(change, 1), laws[0], laws.ElementAtOrDefault(1)) { HasNetRate = reaction.HasNetRate }
                );
            }
        }

        var labels = new FreshNames(network.Reactions.Select(reaction => reaction.Label));
        var fast = columns.Select(pair => new Reaction(
            labels.Take("fast_" + Identifiers.Spell(network.Species[pair.Key].Name)),
            Side(pair.Value, 1),
            Side(pair.Value, -1),
            new(Expr.Sum(losses[pair.Key]), IsMassAction: false, 0)
        )
        {
            HasNetRate = true,
        });
        return network with { Reactions = [.. fast, .. slow] };

        Kinetics Slowed(Kinetics law) =>
            law with
            {
                Expression = network.Eps.Pow(law.Order - 1) * Regrading.AtOwnEps(law.Expression, network),
                Order = 1,
            };

        ImmutableArray<Participant> Side(Column change, int sign) =>
            [
                .. change
                    .Where(entry => entry.Value.Sign == sign)
                    .OrderBy(entry => entry.Key)
                    .Select(entry => new Participant(network.Species[entry.Key].Name, entry.Value.Abs())),
            ];
    }

    private static Network AsEquations(Network network, OrderedDictionary<int, Column> columns)
    {
        var sides = network.RightHandSides().Replace(leaf => leaf.Kind == ExprKind.Eps ? network.Eps : null);
        var shares = columns
            .SelectMany(pair => pair.Value.Select(entry => (Row: entry.Key, Term: Share(entry.Key, entry.Value, pair.Key))))
            .ToLookup(share => share.Row, share => share.Term);
        return network with
        {
            Reactions = [],
            Species =
            [
                .. network.Species.Select(
                    (species, i) =>
                        species with
                        {
                            Equation = columns.ContainsKey(i)
                                ? sides[i]
                                : Expr.Sum(shares[i]) + (Expr.Eps * Expr.Sum([sides[i], .. shares[i].Select(share => -share)]) / network.Eps),
                        }
                ),
            ],
        };

        Expr Share(int row, Rational weight, int fast)
        {
            var (from, to) = (network.Species[fast].Volume ?? Expr.One, network.Species[row].Volume ?? Expr.One);
            return weight * (from.Equals(to) ? Expr.One : from / to) * sides[fast];
        }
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
