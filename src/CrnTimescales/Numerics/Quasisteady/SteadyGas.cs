using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Quasisteady;

/// <summary>A gas some of whose species are in steady state, which are those of its <see cref="Pruning"/>.</summary>
internal static class SteadyGas
{
    // The steady species of a trial are so many times faster than they really are.
    private static readonly Rational Haste = 1_000_000;

    /// <summary>
    /// The definitions at leading order, where steady species are too scarce to be third bodies. So no rate coefficient
    /// depends on them, and their balances are polynomial in them.
    /// </summary>
    public static ImmutableArray<Definition> Definitions(Network gas)
    {
        var zeros = gas.Pruning!.Steady.ToDictionary(name => name, _ => Expr.Zero);
        var thirdBodies = gas.Gas!.ThirdBodies.ToHashSet();
        return
        [
            .. gas.Definitions.Select(one =>
                thirdBodies.Contains(one.Name) ? one with { Value = one.Value.Substitute(zeros) } : one
            ),
        ];
    }

    /// <summary>The species of the mechanism that are left and not in steady state.</summary>
    public static List<string> Slow(Network gas) =>
        [.. gas.Species.Select(one => one.Name).Except(gas.Pruning!.Steady).Where(gas.Gas!.Species.ContainsKey)];

    /// <summary>For each slow species that has a pool, what the steady species add to it.</summary>
    public static Dictionary<string, Expr> Lumped(Pruning pruning) =>
        pruning
            .Lumps.GroupBy(cut => cut.Into!.Name, cut => cut.Into!.Coefficient * Expr.Symbol(cut.Name))
            .ToDictionary(pool => pool.Key, Expr.Sum);

    /// <summary>A species from its pool. In the first instants, the steady species may hold more than the pool has yet.</summary>
    public static Expr Free(Expr pool, Expr lumped) => Expr.Call(Function.Max, pool - lumped, Expr.Zero);

    /// <summary>
    /// Differential equations that have the steady states as their limit, and come within a millionth of it. They run
    /// far faster than a model that solves for them, and so serve a search. A species with lumps stands for its pool.
    /// </summary>
    public static Network Hastened(Network gas)
    {
        var (reactor, steady) = (gas.Gas!, gas.Pruning!.Steady);
        var free = Lumped(gas.Pruning).ToDictionary(one => one.Key, one => Free(Expr.Symbol(one.Key), one.Value));
        Reaction InPools(Reaction one) =>
            one.Reactants.Concat(one.Products).Any(part => free.ContainsKey(part.Name))
                ? one.WithLaws(step => new(step.Rate.Substitute(free), IsMassAction: false, step.Order))
                : one;
        ImmutableArray<Reaction> reactions = [.. gas.Reactions.Select(InPools)];
        Species Of(Species one) =>
            steady.Contains(one.Name) ? one with { Volume = 1 / Haste }
            : one.Name == reactor.Temperature ? one with { Equation = reactor.Heating(reactions, Slow(gas)) }
            : one;
        return gas with
        {
            Species = [.. gas.Species.Select(Of)],
            Definitions = Definitions(gas),
            Reactions = reactions,
        };
    }
}
