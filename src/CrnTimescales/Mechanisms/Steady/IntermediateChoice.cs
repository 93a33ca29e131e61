using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Conservation;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>Who said which species are the intermediates.</summary>
internal enum IntermediatesSource
{
    Named,

    /// <summary>They are the species that are marked as small or fast.</summary>
    Marks,

    /// <summary>We picked them from the form of the mechanism.</summary>
    Picked,
}

internal sealed record IntermediateChoice(ImmutableArray<string> Names, IntermediatesSource Source)
{
    // A mechanism for combustion writes each reaction in the direction in which it was measured.
    private const int MostReversibleOfAGas = 6;

    public static IntermediateChoice Of(Network network, Budget budget)
    {
        var named = network.Split.Intermediates.IsEmpty ? network.Intermediates : network.Split.Intermediates;
        if (!named.IsEmpty)
        {
            return new(named, IntermediatesSource.Named);
        }

        var consumed = network.Steps.SelectMany(step => step.From).Select(one => one.Name).ToHashSet();
        ImmutableArray<string> marked =
        [
            .. network
                .Species.Where(one => network.Split.IsFast(one.Name) || network.Graded.ScaleOf(one) > 0)
                .Where(one => one.Equation is not null || consumed.Contains(one.Name))
                .Select(one => one.Name),
        ];
        if (
            marked.IsEmpty
            && network.Gas is not null
            && network.Reactions.Count(one => one.IsReversible) > MostReversibleOfAGas
        )
        {
            throw new InputException(
                "the intermediates of a gas with so many reversible reactions cannot be told from how they are written",
                "name them, as in --intermediates O,OH; 'crn timescales' shows which species are fast"
            );
        }

        return !marked.IsEmpty
            ? new(marked, IntermediatesSource.Marks)
            : new(WithWholePools(network, Pick(network, budget), budget), IntermediatesSource.Picked);
    }

    /// <summary>
    /// Adds the other forms of a catalyst that has only some of them picked. A form looks like a reactant where it is
    /// typed on the left of its only, reversible step, as in EH2 &lt;-&gt; EH + H+.
    /// </summary>
    private static ImmutableArray<string> WithWholePools(Network network, ImmutableArray<string> picked, Budget budget)
    {
        var names = network.Species.Select(one => one.Name).ToList();
        var pooled = Pool.Find(network, picked, budget).SelectMany(pool => pool.Forms).ToHashSet();
        var changes = network
            .Steps.SelectMany(step => step.Change)
            .ToLookup(one => one.Name, one => one.Coefficient.Sign);
        foreach (var law in network.ConservationLaws(budget).Where(law => law.Weights.IsNonNegative))
        {
            var members = law.Weights.Support;
            var others = members.Where(i => !picked.Contains(names[i])).ToList();
            if (
                others.Count < 2
                || others.Count == members.Length
                || members.Any(i => pooled.Contains(i) || changes[names[i]].Distinct().Count() < 2)
            )
            {
                continue;
            }

            var free = others.MinBy(i => network.Species[i].Initial is null or { IsZero: true });
            ImmutableArray<string> wider =
            [
                .. names.Where((name, i) => picked.Contains(name) || (i != free && others.Contains(i))),
            ];
            if (Pool.Find(network, wider, budget).Any(pool => pool.Carrier == free))
            {
                picked = wider;
                pooled.UnionWith(members);
            }
        }

        return picked;
    }

    /// <summary>
    /// Species that are made before they are used, and that can all be steady while each reaction runs as it is
    /// written, none of the others that are made runs out, and something is turned over.
    /// </summary>
    private static ImmutableArray<string> Pick(Network network, Budget budget)
    {
        var reactions = network.Reactions;
        var changes = reactions
            .Select(one => one.Steps[0].Change.ToDictionary(part => part.Name, part => part.Coefficient))
            .ToList();
        Vector Row(string name) => FluxCone.Sparse(changes.Select(change => change.GetValueOrDefault(name)));
        int First(string name, int sign) => changes.FindIndex(change => change.GetValueOrDefault(name).Sign == sign);
        var made = network
            .Species.Where(one => one.Initial is null or { IsZero: true } || First(one.Name, -1) < 0)
            .Select(one => one.Name)
            .Where(name => First(name, 1) >= 0 && (First(name, -1) < 0 || First(name, -1) > First(name, 1)))
            .ToList();
        var rays = FluxCone.Rays(reactions.Length, [], made.ConvertAll(Row), budget);
        var oneWay = Enumerable
            .Range(0, reactions.Length)
            .Where(j => !reactions[j].IsReversible && rays.Exists(ray => ray.ContainsKey(j)))
            .ToList();
        var species = network.Species.Select(one => Row(one.Name)).ToList();
        bool TurnsOver(Vector ray) =>
            species.Exists(row =>
                !row.Aggregate(Rational.Zero, (sum, one) => sum + (one.Value * ray.GetValueOrDefault(one.Key))).IsZero
            );

        var picked = new List<string>();
        foreach (var name in made.OrderBy(name => ((uint)First(name, -1), -First(name, 1))))
        {
            var steady = rays.FindAll(ray => !ray.ContainsKey(reactions.Length + made.IndexOf(name)));
            var isConsumed = First(name, -1) >= 0 || Row(name).Keys.Any(j => reactions[j].IsReversible);
            if (
                isConsumed
                && oneWay.TrueForAll(j => steady.Exists(ray => ray.ContainsKey(j)))
                && steady.Exists(TurnsOver)
                && RationalMatrix.Independent(picked.Append(name).Select(Row), budget).Length > picked.Count
            )
            {
                picked.Add(name);
                rays = steady;
            }
        }

        return [.. made.Where(picked.Contains)];
    }
}
