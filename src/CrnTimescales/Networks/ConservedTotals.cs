using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Conservation;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Networks;

/// <summary>A network's conservation laws, and whether they are all.</summary>
internal sealed record ConservedTotals(ImmutableArray<ConservationLaw> Laws, bool IsComplete)
{
    /// <summary>What follows a species' name in the name of its total.</summary>
    public const string Suffix = "_total";

    private const long WorkPerEntry = 30;

    /// <summary>
    /// A basis of the linear conservation laws, with small non-negative weights and few members where there is one.
    /// The totals, each divided by eps^Scale, stay independent at eps = 0. A species that never changes is a law by
    /// itself. A tangle of hundreds of species gets a plainer basis, and perhaps only a part.
    /// </summary>
    public static ConservedTotals Find(Network network, Budget budget)
    {
        List<Vector> directions = [.. Directions.Of(network)];
        var kernel = budget.Try(ForElimination(directions), () => OrderedKernel(network, directions, budget)).Value;
        var peeled = kernel is null ? new PeeledKernel(directions, network.Species.Length, budget) : null;
        kernel ??= peeled!.Basis;
        var elements = Elements(network, directions);
        var simplest = budget.Try(ForElimination(kernel), () => Simplest(network, kernel, elements, budget)).Or([]);
        var basis = simplest.Count == kernel.Count ? simplest : kernel.ConvertAll(ExtremeRays.Primitive);
        return new([.. Name(network, basis, elements)], peeled?.IsComplete != false);
    }

    /// <summary>The atoms of each element of a gas, where the reactions keep them. A species that is held breaks that.</summary>
    private static Dictionary<Vector, string> Elements(Network network, List<Vector> directions) =>
        (network.Gas?.Elements(network.Species.Select(one => one.Name)) ?? [])
            .Where(element =>
                element.Atoms.Count > 1
                && Rational.Content(element.Atoms.Values).IsOne
                && directions.TrueForAll(direction =>
                    direction
                        .Aggregate(
                            Rational.Zero,
                            (sum, one) => sum + (one.Value * element.Atoms.GetValueOrDefault(one.Key))
                        )
                        .IsZero
                )
            )
            .ToDictionary(element => (Vector)element.Atoms, element => element.Element);

    /// <summary>Ample for plain elimination unless it fills in: a base, and a share for each entry.</summary>
    private static Allowance ForElimination(List<Vector> vectors) =>
        new(
            Allowance.SparseLaws.Units
                + Math.Min(WorkPerEntry * vectors.Sum(vector => (long)vector.Count), Allowance.Moieties.Units)
        );

    // The kernel's free columns come last. They must be the species of lowest scale, and should be those named first.
    private static List<Vector>? OrderedKernel(Network network, List<Vector> directions, Budget budget)
    {
        var order = Enumerable
            .Range(0, network.Species.Length)
            .OrderByDescending(i => (network.Graded.Scales[i], i))
            .ToArray();
        var place = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var rows = directions.Select(direction =>
            direction.ToDictionary(entry => place[entry.Key], entry => entry.Value)
        );
        return
        [
            .. RationalMatrix
                .Kernel(rows, order.Length, budget)
                .Select(law => law.ToDictionary(one => order[one.Key], one => one.Value))
                .Reverse(),
        ];
    }

    /// <summary>The simplest laws whose leading parts are independent.</summary>
    private static List<Vector> Simplest(
        Network network,
        List<Vector> kernel,
        Dictionary<Vector, string> elements,
        Budget budget
    )
    {
        Vector LeadingPart(Vector law)
        {
            var scale = law.Keys.Min(i => network.Graded.Scales[i]);
            return law.Where(entry => network.Graded.Scales[entry.Key] == scale).ToDictionary();
        }

        var candidates = ExtremeRays
            .Of(kernel, budget)
            .Union(kernel)
            .Select(ExtremeRays.Primitive)
            .OrderBy(law => law.Values.Any(weight => weight.Sign < 0))
            .ThenBy(law => law.Count)
            .ThenBy(law => law.Values.Aggregate(Rational.Zero, (sum, weight) => sum + weight.Abs()))
            .ThenBy(law => law.Keys.Min())
            .ToList();
        candidates.InsertRange(0, network.Split.Pools.Select(pool => pool.Weights).Concat(elements.Keys));
        return [.. RationalMatrix.Independent(candidates.Select(LeadingPart), budget).Select(i => candidates[i])];
    }

    private static ConservationLaw[] Name(Network network, List<Vector> basis, Dictionary<Vector, string> elements)
    {
        var memberships = basis.SelectMany(law => law.Keys).CountBy(species => species).ToDictionary();
        var blocks = BuildingBlocks(network);
        var (names, namesakes, laws) = (
            new FreshNames(network.Names()),
            new HashSet<int>(),
            new List<ConservationLaw>()
        );
        foreach (var found in basis)
        {
            var scale = found.Keys.Min(i => network.Graded.Scales[i]);
            bool IsBlock(int i) => found[i].Abs().IsOne && blocks.Contains(network.Species[i].Name);
            var namesake =
                network.Split.Pools.FirstOrDefault(pool => pool.Weights == found)?.Carrier
                ?? found.Keys.MinBy(i =>
                    (namesakes.Contains(i), !IsBlock(i), memberships[i], found[i].Abs(), network.Graded.Scales[i], i)
                );
            namesakes.Add(namesake);
            var weights = new SparseWeights(
                found.ToDictionary(entry => entry.Key, entry => entry.Value * found[namesake].Sign)
            );
            var amounts = weights
                .Support.OrderBy(i => (i != namesake, weights[i].Sign < 0))
                .Select(i =>
                    weights[i] * (network.Species[i].Volume ?? Expr.One) * Expr.Symbol(network.Species[i].Name)
                );
            var stem = elements.GetValueOrDefault(found) ?? network.Species[namesake].Name;
            laws.Add(new(names.Take(stem + Suffix), weights, scale, Expr.Sum(amounts)) { Namesake = namesake });
        }

        return [.. laws.OrderBy(law => law.Namesake)];
    }

    /// <summary>
    /// The species that first change by being used up with a partner, as a free enzyme and its substrate do.
    /// </summary>
    private static HashSet<string> BuildingBlocks(Network network) =>
        [
            .. network
                .Reactions.SelectMany(
                    reaction => reaction.Change,
                    (reaction, change) => (reaction.Reactants, Change: change)
                )
                .DistinctBy(first => first.Change.Name)
                .Where(first => first.Change.Coefficient.Sign < 0 && first.Reactants.Length > 1)
                .Select(first => first.Change.Name),
        ];
}
