using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>
/// A level's leading flow as a chemist writes it: for each species, in actual concentrations and in the user's own
/// time.
/// </summary>
internal sealed class RateLaws
{
    private readonly Level level;
    private readonly GradedField graded;
    private readonly VariableTable variables;
    private readonly ImmutableArray<Chart> views;
    private readonly List<(RationalFunction Rate, int Order)> leading;

    /// <param name="level">The level.</param>
    /// <param name="depth">The last order at which a species' first term is sought.</param>
    /// <param name="seeksAll">
    /// Whether it is sought too for a species that is constant on the critical manifold. Beside smaller species it
    /// always is, since it may change as fast as they do.
    /// </param>
    public RateLaws(Level level, int depth, bool seeksAll = true)
    {
        (this.level, graded, variables) = (level, level.Graded, level.Graded.Variables);
        BalancingLumps = BalancingLump.Of(graded);
        Velocity =
        [
            .. graded.Species.Select(
                (_, s) =>
                    level.Order is { } order
                        ? level.Space.Simplify(
                            level.Space.LieDerivative(Term(s, 0), level.FreeFlow(order))
                                + level.Driven(i => Term(s, i), order)
                        )
                        : graded.Ring.Zero
            ),
        ];
        views = new SpeciesView(level, [.. Velocity.Where((_, s) => !graded.IsFast(graded.Species[s]))]).OfRateLaws();
        leading = graded.Species.Select((_, s) => Leading(s, depth, seeksAll)).ToList();
        Rates =
        [
            .. leading.Select(
                (term, s) => Actual(term.Rate, term.Order + graded.TimeShift + variables[graded.Species[s]].Scale)
            ),
        ];
        Orders = [.. leading.Select(term => term.Rate.IsZero ? (int?)null : term.Order)];
    }

    /// <summary>What the series take from a species for the sake of a total, and its rate law does not.</summary>
    public ImmutableArray<BalancingLump> BalancingLumps { get; }

    /// <summary>Dphi0·r at the level's own order, in its coordinates, with the balancing lumps added back.</summary>
    public ImmutableArray<RationalFunction> Velocity { get; }

    /// <summary>
    /// Each species' first term that is not zero; zero if a bounded search of the higher orders finds none.
    /// </summary>
    public ImmutableArray<RationalFunction> Rates { get; }

    /// <summary>The same with each small parameter as eps^j times its scaled value, so that all orders show.</summary>
    public IEnumerable<RationalFunction> RatesWithOrders =>
        graded.System.SmallParameters.IsEmpty
            ? Rates
            : leading.Select(term => Unscale(graded, InViews(term.Rate), keepsParameters: true));

    /// <summary>The order of that term, for the scaled species and in the fast time.</summary>
    public ImmutableArray<int?> Orders { get; }

    /// <summary>Whether a variable is one of those in which the laws are written.</summary>
    public bool IsWrittenIn(int variable) => views[^1].Space.Coordinates.Contains(variable);

    /// <summary>eps^power times a function of the level's coordinates, in the variables of the rate laws.</summary>
    public RationalFunction Actual(RationalFunction f, int power) =>
        graded.WithoutDummyEps(Unscale(graded, InViews(f)) * graded.EpsTo(power));

    /// <summary>
    /// A function of the scaled variables and of named roots, as one of the actual concentrations and the user's
    /// constants.
    /// </summary>
    public static RationalFunction Unscale(GradedField graded, RationalFunction f, bool keepsParameters = false)
    {
        var variables = graded.Variables;
        bool IsScaled(int variable) =>
            variables[variable].Scale != 0
            || (variables[variable].RootOf is var (inner, _) && variables.Plain(inner.Variables).Any(IsScaled));

        // A textbook writes out a square root. Higher ones come in several powers, and keep their names if they can.
        RationalFunction Actual(int variable) =>
            variables[variable] switch
            {
                { Role: Role.Parameter } when keepsParameters => graded.Ring.Variable(variable),
                { Role: Role.Parameter, RootOf: var (radicand, degree) } when degree <= 2 || IsScaled(variable) =>
                    variables.Power(Unscale(graded, radicand), new Rational(1, degree)),
                var meaning => graded.Ring.Variable(variable) / graded.EpsTo(meaning.Scale),
            };
        return variables.Substitute(f, variables.Plain(f.Variables).ToDictionary(v => v, Actual));
    }

    private RationalFunction InViews(RationalFunction f) =>
        views.Aggregate(f, (restricted, view) => view.Restrict(restricted));

    /// <summary>The coefficient of eps^order in the quantity whose rate is the species' law.</summary>
    private RationalFunction Term(int species, int order) =>
        BalancingLumps
            .Where(lump => lump.Species == species && lump.Lag <= order)
            .Aggregate(
                level.Species(order)[species],
                (sum, lump) =>
                    sum
                    + level.LevelsFromFirst.Aggregate(lump.Weight, (weight, step) => step.Chart.Restrict(weight))
                        * level.Species(order - lump.Lag)[lump.Fast]
            );

    private (RationalFunction Rate, int Order) Leading(int species, int depth, bool seeksAll)
    {
        var start = level.Order ?? 0;

        // An input may move a species before the flow does.
        for (
            var order = graded.Forcing?.Order ?? depth;
            order < (level.Order ?? graded.Forcing?.Order + 2) && level.Drift is not null;
            order++
        )
        {
            if (level.Space.Simplify(level.Driven(i => Term(species, i), order)) is { IsZero: false } driven)
            {
                return (driven, order);
            }
        }

        if (!Velocity[species].IsZero || level.Order is null || graded.Exact[species].IsZero)
        {
            return (Velocity[species], start);
        }

        bool Moves(RationalFunction term) =>
            variables.Plain(term.Variables).Any(v => variables[v].Role is Role.Species or Role.Coordinate);
        (RationalFunction Rate, int Order) At(int order) =>
            (
                level.Space.Simplify(
                    RationalFunction.Sum(
                        graded.Ring,
                        Enumerable
                            .Range(0, order - start + 1)
                            .Where(i => Moves(Term(species, i)))
                            .Select(i => level.Space.LieDerivative(Term(species, i), level.FreeFlow(order - i)))
                            .Append(level.Driven(i => Term(species, i), order))
                    )
                ),
                order
            );
        var none = (Rate: graded.Ring.Zero, Order: start);
        if (!seeksAll && !Moves(Term(species, 0)) && graded.System.Scales[species] == graded.System.Scales.Max())
        {
            return none;
        }

        return variables.Budget.Try(Allowance.HigherTerms, () => At(start + 1)).Or(none) is { Rate.IsZero: false } next
            ? next
            : variables
                .Budget.Try(
                    Allowance.HigherTerms / graded.Species.Length,
                    () =>
                        Enumerable
                            .Range(start + 2, Math.Max(0, depth - start - 1))
                            .Select(At)
                            .FirstOrDefault(term => !term.Rate.IsZero, none)
                )
                .Or(none);
    }
}
