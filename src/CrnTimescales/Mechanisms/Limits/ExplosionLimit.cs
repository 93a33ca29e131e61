using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>The concentration at which branching catches up with termination, or with the largest part of it.</summary>
/// <param name="Species">Its name.</param>
/// <param name="Value">The concentration.</param>
/// <param name="IsAbove">Whether the mixture explodes above it, and not below.</param>
/// <param name="Termination">The part of termination that must outweigh the rest; null if the bound is exact.</param>
/// <param name="Number">
/// 1 and 2 for the lower and the upper limit in pressure, where there are both; otherwise 0.
/// </param>
internal sealed record ExplosionBound(string Species, Expr Value, bool IsAbove, Expr? Termination, int Number);

/// <summary>
/// A condition Termination > Branching of the steady state, at whose edge the radicals become infinitely many, and
/// which a branching step works against.
/// </summary>
/// <param name="Condition">The one of <see cref="SteadyConditions.Needed"/> that it comes from.</param>
/// <param name="Branching">The smaller side, while the state is steady.</param>
/// <param name="Termination">The larger side.</param>
/// <param name="Bounds">The same solved for concentrations, where that is short.</param>
internal sealed record ExplosionLimit(
    RationalFunction Condition,
    Expr Branching,
    Expr Termination,
    ImmutableArray<ExplosionBound> Bounds
)
{
    private const int LongestBound = 12;
    private const int MostTerminations = 3;

    public static ImmutableArray<ExplosionLimit> Of(RateLaw law, LawPrinter printer) =>
        law.Mechanism.Budget.Try(Allowance.Remark, () => Find(law, printer).ToImmutableArray()).Or([]);

    private static IEnumerable<ExplosionLimit> Find(RateLaw law, LawPrinter printer)
    {
        var (mechanism, variables) = (law.Mechanism, law.Mechanism.Variables);
        var poles = mechanism
            .Unknowns.SelectMany(i => law.State.Concentration(i).DenominatorFactors)
            .Select(one => one.Base);
        var branching = mechanism.Processes.Where(one => mechanism.RoleOf(one) == ChainRole.Branching).ToList();
        foreach (var condition in law.State.Conditions.Needed)
        {
            var sum = condition.Numerator * condition.Coefficient.Sign;
            if (
                !condition.DenominatorFactors.IsEmpty
                || !poles.Contains(condition.Numerator)
                || sum.Variables.Any(v =>
                    mechanism.IsUnknown(v) || !variables[v].IsPositive || SymbolScaling.IsRootOfSum(variables, v)
                )
            )
            {
                continue;
            }

            var gain = -Polynomial.FromTerms(sum.Ring, sum.Terms.Where(term => term.Coefficient.Sign < 0));
            bool Drives(Process step) =>
                step.Rate.Variables.Where(v => v != variables.Eps && !mechanism.IsUnknown(v)).All(gain.Contains);
            if (branching.Exists(Drives) && !Overloads(mechanism))
            {
                var loss = sum + gain;
                yield return new(
                    condition,
                    printer.InConstants(gain),
                    printer.InConstants(loss),
                    [.. Solved(mechanism, gain, loss, printer)]
                );
            }
        }
    }

    /// <summary>Whether removal may saturate, so that intermediates can pile up without any branching.</summary>
    private static bool Overloads(Mechanism mechanism) =>
        !mechanism.Pools.IsEmpty
        || mechanism.Processes.Any(one => one.Rate.Denominator.Variables.Any(mechanism.IsUnknown));

    private static IEnumerable<ExplosionBound> Solved(
        Mechanism mechanism,
        Polynomial gain,
        Polynomial loss,
        LawPrinter printer
    )
    {
        var (variables, species) = (mechanism.Variables, mechanism.Concentrations.ToList());
        ExplosionBound? Bound(Polynomial part, int number)
        {
            var ratio = (RationalFunction)gain / part;
            var excess = (ratio - mechanism.Ring.One) * ratio.Denominator;
            return (
                from v in species
                let slope = variables.ManifestSign(excess.Derivative(v))
                let value = variables.SolveLinear(excess, v, mechanism.Ring.Zero)
                where slope != 0 && value is { Size: <= LongestBound } && variables.ManifestSign(value) > 0
                orderby slope descending
                let termination = part.Equals(loss) ? null : printer.InConstants(part)
                select new ExplosionBound(variables.Name(v), printer.InConstants(value), slope > 0, termination, number)
            ).FirstOrDefault();
        }

        if (Bound(loss, 0) is { } exact)
        {
            return [exact];
        }

        var pressure = new SymbolScaling(variables, species, 1);
        var parts = loss.Collect(species.Contains)
            .Select(one => one.Key * one.Value)
            .OrderBy(one => pressure.DegreeOf(one))
            .ToList();
        var hasBoth =
            parts is [var low, var high]
            && pressure.DegreeOf(low) < pressure.DegreeOf(gain)
            && pressure.DegreeOf(gain) < pressure.DegreeOf(high);
        return parts.Count > MostTerminations
            ? []
            : parts.Select((part, i) => Bound(part, hasBoth ? i + 1 : 0)).OfType<ExplosionBound>();
    }
}
