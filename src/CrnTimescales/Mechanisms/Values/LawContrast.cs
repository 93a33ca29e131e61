using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Values;

/// <summary>The target's rate under one assumption. It is null where it is implicit, or too long to be read.</summary>
internal sealed record AssumedRate(Expr? Rate, bool IsImplicit);

/// <summary>The pre-equilibrium's rate is the steady state's times 1 + Small/Large.</summary>
/// <param name="Small">It is positive if <paramref name="IsPositive"/>, and of either sign otherwise.</param>
/// <param name="Large">The denominator.</param>
/// <param name="IsPositive">Whether both are proved positive.</param>
/// <param name="Enough">Ratios of constants whose smallness makes the excess small at every concentration.</param>
internal sealed record LawExcess(
    Expr Small,
    Expr Large,
    bool IsPositive,
    ImmutableArray<(Expr Small, Expr Large)> Enough
);

/// <summary>The plain steady state beside the pre-equilibrium, in formulas.</summary>
internal sealed class LawContrast
{
    private const int LongestLaw = 40;
    private const int LongestExcess = 16;
    private const int MostConditions = 3;

    private readonly Mechanism mechanism;

    /// <param name="mechanism">The network and its unknowns.</param>
    /// <param name="laws">With the constants as they are written.</param>
    /// <param name="printer">The report's.</param>
    public LawContrast(Mechanism mechanism, Approximations laws, LawPrinter printer)
    {
        this.mechanism = mechanism;
        (Equilibria, Own) = (laws.Equilibria, laws.OwnAssumption);
        Outcome<AssumedRate> Written(SteadyState state)
        {
            var rate = laws.RateIn(state);
            var isImplicit = mechanism.Variables.Plain(rate.Variables).Intersect(state.Solution.Left).Any();
            return new AssumedRate(isImplicit || Size(rate) > LongestLaw ? null : printer.Short(rate), isImplicit);
        }

        (Plain, AtEquilibrium) = (laws.Plain.Then(Written), laws.AtEquilibrium?.Then(Written));
        if (laws is { Plain.Value: { } plain, AtEquilibrium.Value: { } fast })
        {
            Coincide = laws.Agree(plain, fast);
            Already = mechanism
                .Budget.Try<ImmutableArray<ReversiblePair>>(
                    Allowance.OtherLaw,
                    () => [.. Equilibria.Fast.Where(pair => pair.IsAtEquilibrium(plain))]
                )
                .Or([]);
            if (!Coincide && Plain.Value!.Rate is not null && AtEquilibrium!.Value!.Rate is not null)
            {
                Excess = mechanism
                    .Budget.Try(Allowance.OtherLaw, () => ExcessOf(laws.RateIn(fast), laws.RateIn(plain), printer))
                    .Value;
            }
        }
    }

    public PreEquilibrium Equilibria { get; }

    /// <summary>What the report's own law is.</summary>
    public Assumption Own { get; }

    public Outcome<AssumedRate> Plain { get; }

    /// <summary>Null where no step can be at equilibrium.</summary>
    public Outcome<AssumedRate>? AtEquilibrium { get; }

    /// <summary>Whether the two are proved to give the same rate.</summary>
    public bool Coincide { get; }

    /// <summary>The fast steps that the plain steady state has at equilibrium too.</summary>
    public ImmutableArray<ReversiblePair> Already { get; } = [];

    /// <summary>Null where it has no short formula.</summary>
    public LawExcess? Excess { get; }

    private LawExcess? ExcessOf(RationalFunction fast, RationalFunction plain, LawPrinter printer)
    {
        var (variables, ring) = (mechanism.Variables, mechanism.Ring);
        var excess = plain.IsZero || fast.IsZero ? ring.Zero : variables.ReduceRoots(fast / plain) - ring.One;
        if (excess.IsZero || variables.AtomsIn(excess.Variables).Any(v => variables[v].Atom!.Argument.Size > 2))
        {
            return null;
        }

        var (small, large) = Parts(excess);
        if (Size(small) + Size(large) > LongestExcess || small.IsConstant)
        {
            return null;
        }

        var isPositive = variables.ManifestSign(small) > 0 && variables.ManifestSign(large) > 0;
        var enough = isPositive && excess.Variables.Any(Varies) ? Ratios(small, large).Select(Parts) : [];
        return new(
            printer.InConstants(small),
            printer.InConstants(large),
            isPositive,
            [.. enough.Select(one => (printer.InConstants(one.Above), printer.InConstants(one.Below)))]
        );
    }

    /// <summary>A root is written out wherever it stands, which is in about a quarter of the terms.</summary>
    private int Size(RationalFunction f) =>
        f.Size
        + mechanism.Variables.AtomsIn(f.Variables).Sum(v => f.Size * mechanism.Variables[v].Atom!.Argument.Size / 4);

    private bool Varies(int variable) =>
        mechanism.Variables.Plain([variable]).Intersect(mechanism.Concentrations).Any();

    /// <summary>
    /// A ratio of two positive sums is at most the largest ratio of their like terms. None if a term has no like.
    /// </summary>
    private List<RationalFunction> Ratios(RationalFunction small, RationalFunction large)
    {
        var (above, below) = (small.Numerator.Collect(Varies), large.Numerator.Collect(Varies));
        if (!above.Keys.All(below.ContainsKey))
        {
            return [];
        }

        var scale = small.Coefficient / large.Coefficient;
        var ratios = above.Select(one => scale * (RationalFunction)one.Value / below[one.Key]).Distinct().ToList();
        return ratios.Count <= MostConditions && !ratios.Exists(one => one.IsConstant) ? ratios : [];
    }

    private (RationalFunction Above, RationalFunction Below) Parts(RationalFunction f)
    {
        var sign = mechanism.Variables.ManifestSign(f.Denominator) < 0 ? -1 : 1;
        var below = (RationalFunction)f.Denominator * new Rational(sign * f.Coefficient.Denominator, 1);
        return (f * below, below);
    }
}
