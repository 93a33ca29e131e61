using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Conservation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>What a step does to the number of radicals, which are the unknowns.</summary>
internal enum ChainRole
{
    None,
    Initiation,
    Propagation,
    Branching,
    Termination,
}

/// <summary>A mechanism read as a chain reaction.</summary>
internal static class ChainSteps
{
    // The file's marks are taken to their limit first, so each of their orders is worth several of the chain's.
    private const int MarkWeight = 8;

    public static ChainRole RoleOf(this Mechanism mechanism, Process process) =>
        (Gain(mechanism, process).Sign, process.Rate.Variables.Any(mechanism.IsUnknown)) switch
        {
            (0, false) => ChainRole.None,
            (0, true) => ChainRole.Propagation,
            ( > 0, false) => ChainRole.Initiation,
            ( > 0, true) => ChainRole.Branching,
            _ => ChainRole.Termination,
        };

    /// <summary>Whether radicals are made from stable species, and some cycle uses them and gives them back.</summary>
    public static bool IsChain(this Mechanism mechanism)
    {
        var roles = mechanism.Processes.ToLookup(mechanism.RoleOf);
        var carrying = roles[ChainRole.Propagation].ToList();
        IReadOnlyDictionary<int, Rational> Row(int species) => FluxCone.Sparse(carrying.Select(one => one[species]));
        bool TurnsOver(IReadOnlyDictionary<int, Rational> cycle) =>
            mechanism.Held.Any(i =>
                !cycle.Aggregate(Rational.Zero, (sum, one) => sum + (one.Value * carrying[one.Key][i])).IsZero
            );

        // An aggregate that falls apart again makes several intermediates of one, but branches no chain.
        bool Branches(Process one) =>
            one.Step is not { Reaction.IsReversible: true } || mechanism.Held.Any(i => one[i].Sign < 0);
        return roles[ChainRole.Initiation].Any()
            && (
                roles[ChainRole.Branching].Any(Branches)
                || FluxCone.Rays(carrying.Count, mechanism.Unknowns.Select(Row), [], mechanism.Budget).Exists(TurnsOver)
            );
    }

    /// <summary>The rates with every step that changes the number of radicals made slow.</summary>
    public static ImmutableArray<RationalFunction> LongChainRates(this Mechanism mechanism)
    {
        var (field, variables) = (mechanism.Field, mechanism.Variables);
        return
        [
            .. mechanism.Processes.Select(process =>
                variables.Substitute(process.Rate, variables.Eps, field.EpsTo(MarkWeight))
                * field.EpsTo(Gain(mechanism, process).IsZero ? 0 : 1)
            ),
        ];
    }

    /// <summary>The rate at which initiation makes radicals, with the power of eps that these rates give it.</summary>
    public static RationalFunction Initiation(this Mechanism mechanism, ImmutableArray<RationalFunction> rates) =>
        RationalFunction.Sum(
            mechanism.Ring,
            mechanism
                .Processes.Zip(rates)
                .Where(one => mechanism.RoleOf(one.First) == ChainRole.Initiation)
                .Select(one => Gain(mechanism, one.First) * one.Second)
        );

    private static Rational Gain(Mechanism mechanism, Process process) =>
        mechanism
            .Unknowns.Except(mechanism.Pools.SelectMany(pool => pool.Forms))
            .Aggregate(Rational.Zero, (sum, i) => sum + process[i]);
}
