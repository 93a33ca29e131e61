using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

/// <summary>The loss of a pool's active forms, into a dead one or into nothing.</summary>
/// <param name="Catalyst">The pool.</param>
/// <param name="Rate">The loss over the sum of the active forms: kobs.</param>
/// <param name="Order">Its power of eps.</param>
internal sealed record Inactivation(Catalyst Catalyst, RationalFunction Rate, Rational Order)
{
    /// <summary>The product that is made for each molecule that is lost, with its power of eps.</summary>
    public (int Product, RationalFunction Value, Rational Order)? Partition { get; init; }

    /// <summary>Where kobs is kinact·S/(KI + S) without other ligands: S, kinact and KI.</summary>
    public (int Ligand, RationalFunction Limit, RationalFunction Half)? Hyperbola { get; init; }

    /// <summary>The variables of the ligands that are taken to be absent in <see cref="Hyperbola"/>.</summary>
    public ImmutableArray<int> Absent { get; init; } = [];

    public static List<Inactivation> All(RateLaw law) =>
        !law.State.Solution.Left.IsEmpty
            ? []
            :
            [
                .. law
                    .Mechanism.Pools.Where(pool => !pool.Sinks.IsEmpty)
                    .Concat(Decaying(law.Mechanism))
                    .Select(pool => Of(law, new(law, pool)))
                    .OfType<Inactivation>(),
            ];

    /// <summary>The pools that there would be without the steps that have no products.</summary>
    private static IEnumerable<Pool> Decaying(Mechanism mechanism)
    {
        var network = mechanism.Network;
        var kept = network.Reactions.RemoveAll(one => one is { Products: [], IsReversible: false });
        return kept.Length == network.Reactions.Length
            ? []
            : Pool.Find(
                    network with
                    {
                        Reactions = kept,
                    },
                    mechanism.Intermediates.Select(mechanism.NameOf),
                    mechanism.Budget
                )
                .Where(pool =>
                    pool.Carrier is { } free
                    && mechanism.Held.Contains(free)
                    && pool.Weights.Values.All(weight => weight.IsOne)
                );
    }

    private static Inactivation? Of(RateLaw law, Catalyst catalyst)
    {
        var (state, mechanism, forms) = (law.State, law.Mechanism, catalyst.Pool.Forms.ToList());
        var loss = state.Leading(
            -RationalFunction.Sum(mechanism.Ring, forms.Select(i => mechanism.Balance(i, state.Rates)))
        );
        var active = state.Leading(
            RationalFunction.Sum(mechanism.Ring, forms.Select(i => mechanism.VolumeOf(i) * mechanism.Concentration(i)))
        );
        var rate = loss.Value / active.Value;
        if (
            mechanism.Variables.ManifestSign(rate) <= 0
            || catalyst.Pool.Weights.Keys.Any(i => rate.Contains(mechanism.VariableOf(i)))
        )
        {
            return null;
        }

        // Only what is made from the inactivator has a partition ratio. Other products compete with it.
        var initial = InitialRate.Of(mechanism, rate, _ => true);
        bool Partitions(RationalFunction ratio) =>
            mechanism.Variables.ManifestSign(ratio) > 0 && initial?.Substrates.Exists(ratio.Contains) != true;
        var product = mechanism
            .Held.Except(catalyst.Pool.Weights.Keys)
            .Where(i => catalyst.IsMade(i) && Partitions(catalyst.RateOf(i).Value / loss.Value))
            .OrderBy(i => i != law.Target)
            .Cast<int?>()
            .FirstOrDefault();
        return new(catalyst, rate, loss.Order - active.Order)
        {
            Partition =
                product is { } made && catalyst.RateOf(made) is var making
                    ? (made, making.Value * mechanism.VolumeOf(made) / loss.Value, making.Order - loss.Order)
                    : null,
            Hyperbola =
                initial is { Substrates: [var ligand] }
                && Saturation.Of(initial.Alone, [ligand]) is { IsReached: true, Michaelis.Count: 1 } saturation
                    ? (ligand, saturation.Limit, saturation.Michaelis[ligand])
                    : null,
            Absent = [.. initial?.Absent ?? []],
        };
    }
}
