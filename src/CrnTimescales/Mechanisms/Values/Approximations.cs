using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Values;

internal enum Assumption
{
    SteadyState,
    PreEquilibrium,
    LongChain,

    /// <summary>The limit of the file's marks of speed, where that is neither of the first two.</summary>
    Marks,
}

/// <summary>
/// The report's law, the plain steady state and the pre-equilibrium of one mechanism, at one value of eps. That value
/// is taken into the constants, so each formula gives an actual concentration or rate.
/// </summary>
internal sealed class Approximations
{
    private readonly RateLaw law;
    private readonly Mechanism mechanism;
    private readonly ImmutableArray<RationalFunction> plain;

    /// <summary>With the constants as they are written.</summary>
    public Approximations(RateLaw law)
        : this(law, Rational.One) { }

    private Approximations(RateLaw law, Rational eps)
    {
        (this.law, mechanism) = (law, law.Mechanism);
        var variables = mechanism.Variables;
        ImmutableArray<RationalFunction> At(RationalFunction value) =>
            [.. mechanism.MarkedRates.Select(rate => variables.Substitute(rate, variables.Eps, value))];
        var size = mechanism.Ring.Constant(eps);
        plain = At(size);
        Own = eps.IsOne
            ? law.State
            : SteadyState.Of(
                mechanism,
                law.IsLongChain
                    ? [.. law.State.Rates.Zip(plain.Zip(At(mechanism.Ring.One), (a, b) => a / b), (a, b) => a * b)]
                    : At(size * mechanism.Field.EpsTo(1))
            );
        Pairs = ReversiblePair.In(mechanism);
    }

    /// <summary>The steady state of the report's own law.</summary>
    public SteadyState Own { get; }

    public List<ReversiblePair> Pairs { get; }

    /// <summary>With no step taken to be faster than another.</summary>
    public Outcome<SteadyState> Plain =>
        field ??= Own.Balances.IsGraded ? Solved(() => SteadyState.Of(mechanism, plain)) : Own;

    /// <summary>The steps that the file's marks put at equilibrium, or else all that can be.</summary>
    public PreEquilibrium Equilibria =>
        field ??= PreEquilibrium.Among(mechanism, Pairs, MarkedPairs() is [_, ..] marked ? marked : Pairs);

    /// <summary>Null where no step is reversible.</summary>
    public Outcome<SteadyState>? AtEquilibrium =>
        Equilibria.Fast.Count == 0 ? null : field ??= Solved(() => Equilibria.Solve(mechanism, plain));

    /// <summary>What the report's own law comes to.</summary>
    public Assumption OwnAssumption =>
        law.IsLongChain ? Assumption.LongChain
        : Agree(Own, Plain.Value) ? Assumption.SteadyState
        : Agree(Own, AtEquilibrium?.Value) ? Assumption.PreEquilibrium
        : Assumption.Marks;

    /// <summary>The same at the file's eps.</summary>
    public Approximations Actual =>
        field ??=
            mechanism.Network.Eps.IsOne
            || !mechanism.MarkedRates.Any(rate => mechanism.Variables.DependsOn(rate, mechanism.Variables.Eps))
                ? this
                : new(law, mechanism.Network.Eps);

    /// <summary>The report's law, and then each other that gives another rate.</summary>
    public List<(Assumption Assumption, SteadyState State)> Distinct()
    {
        List<(Assumption Assumption, SteadyState State)> found = [(OwnAssumption, Own)];
        void Add(Assumption assumption, SteadyState? state)
        {
            if (state is not null && !found.Exists(one => Agree(one.State, state)))
            {
                found.Add((assumption, state));
            }
        }

        Add(Assumption.SteadyState, Plain.Value);
        Add(Assumption.PreEquilibrium, AtEquilibrium?.Value);
        return found;
    }

    public RationalFunction RateIn(SteadyState state) => state.RateOf(law.Target).Value;

    /// <summary>Whether two steady states are shown to give the same rate of the target.</summary>
    public bool Agree(SteadyState a, SteadyState? b) =>
        a == b || (b is not null && a.Constraints.SequenceEqual(b.Constraints) && (RateIn(a) - RateIn(b)).IsZero);

    private List<ReversiblePair> MarkedPairs() =>
        law.IsLongChain || !Own.Balances.IsGraded
            ? []
            : Pairs.FindAll(pair => Outcome.Of(() => pair.IsAtEquilibrium(Own)).Or(false));

    private Outcome<SteadyState> Solved(Func<SteadyState> solve) =>
        mechanism.Budget.Try(
            Allowance.OtherLaw,
            () =>
            {
                var state = solve();
                mechanism.Held.ToList().ForEach(i => state.RateOf(i));
                return state;
            },
            StopKind.BadInput
        );
}
