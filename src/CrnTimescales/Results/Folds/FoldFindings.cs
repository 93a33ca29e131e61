using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Folds;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Results.Folds;

/// <summary>The folds of one slow manifold, and what the run from the initial values does at them.</summary>
/// <param name="Level">Null for a first manifold without formulas.</param>
/// <param name="Sets">The folds as equations, as far as they were found.</param>
internal sealed record FoldFindings(Level? Level, ImmutableArray<FoldSet> Sets)
{
    private const int MostSpecies = 60;
    private const double PeriodsRun = 16;

    // The full model follows a cycle if it covers this share of the cycle's range.
    private const double LeastRange = 0.5;

    public int Number => Level?.Number ?? 1;

    /// <summary>Whether <see cref="Points"/> were sought all along the manifold, and not only on the orbit.</summary>
    public bool WasSearched { get; init; }

    /// <summary>With the file's values.</summary>
    public ImmutableArray<FoldPoint> Points { get; init; } = [];

    public SingularOrbit? Orbit { get; init; }

    /// <summary>The period of the orbit's cycle, if the integral can be done.</summary>
    public Expr? Period { get; init; }

    /// <summary>The full model's run, where the orbit ends in a cycle or at rest.</summary>
    public Oscillation? Measured { get; init; }

    /// <summary>Whether there is a singular cycle, and the full model swings about as far, periodically.</summary>
    public bool IsOscillator =>
        Orbit is { CycleLength: > 0 }
        && Measured is { Period: not null, Species: var species }
        && Orbit.Cycle.SelectMany(arc => arc.Path).Select(state => state[species]).ToList() is var values
        && Measured.Range >= LeastRange * (values.Max() - values.Min());

    public bool IsNearCanard =>
        Orbit is not null && Orbit.Arcs[^Math.Max(1, Orbit.CycleLength)..].Any(arc => arc.IsNearCanard);

    /// <summary>For each level on which a fold is found. Without a model, there are only equations.</summary>
    public static ImmutableArray<FoldFindings> Of(Findings findings, NumericModel? model, Budget budget)
    {
        var hasNoFormulas = findings.Expanded.Verdict == Verdict.Undecided;
        IEnumerable<FoldFindings> exact = hasNoFormulas
            ? [new(null, [])]
            : from one in findings.Levels
              where FoldSet.ArePossible(one.Level)
              select new FoldFindings(one.Level, budget.Try(Allowance.Folds, () => FoldSet.Of(one.Level)).Or([]));
        return
        [
            .. exact
                .Select(found => model?.Names.Length <= MostSpecies ? found.WithNumbers(model, findings) : found)
                .Where(found => !found.Points.IsEmpty || !found.Sets.IsEmpty),
        ];
    }

    private FoldFindings WithNumbers(NumericModel model, Findings findings)
    {
        SingularOrbit? Trace() => LevelSystem.Of(model, Level) is { } system ? SingularOrbit.Of(system) : null;
        var orbit = Outcome.Of(Trace).Value;
        var found = this with { Orbit = orbit, Points = [.. OnOrbit(orbit)] };

        // An input or a switch has no one value, so there is no curve to search.
        if (Level is { Graded.Opaque.Count: 0 } && FoldPoints.IsCurve(Level) && !Sets.IsEmpty)
        {
            found = model.Budget.Try(Allowance.Folds, () => found.OnCurve(Level, model, findings)).Or(found);
        }

        var time = orbit?.Arcs.Sum(arc => arc.Duration) ?? 0;
        var until =
            orbit?.CycleLength > 0 ? time + (PeriodsRun * orbit.Period)
            : orbit?.Arcs[^1].End == ArcEnd.Rest ? PeriodsRun * time
            : 0;
        return until > 0 && !found.Points.IsEmpty && !model.Network.Graded.IsSingularLimit
            ? found with
            {
                Measured = Oscillation.Of(model, SampleTimes.Round(until).First()),
            }
            : found;
    }

    private static IEnumerable<FoldPoint> OnOrbit(SingularOrbit? orbit) =>
        from arc in orbit?.CycleLength > 0 ? orbit.Cycle : orbit?.Arcs.Take(4) ?? []
        where arc.End == ArcEnd.Fold
        select new FoldPoint(arc.Path[^1], FoldPointKind.Jump);

    private FoldFindings OnCurve(Level level, NumericModel model, Findings findings)
    {
        IEnumerable<RationalFunction> formulas =
        [
            .. level.Species(0),
            .. level.FreeFlow(level.Order!.Value),
            .. level.Manifold.Projections.FastPart.Rates.Entries,
        ];
        var values = FoldPoints.ValuesOf(level, model, formulas);
        var points = FoldPoints.Of(level, Sets, model, values);

        // The orbit may run on another branch than the level's.
        return points.Length < Points.DistinctBy(point => string.Join(' ', point.State.Select(Figures.Short))).Count()
            ? this
            : this with
            {
                WasSearched = true,
                Points = points,
                Period = Orbit?.CycleLength > 0 ? PeriodOf(level, model, values, findings) : null,
            };
    }

    /// <summary>A formula is kept only if it gives the period that was found in numbers.</summary>
    private Expr? PeriodOf(Level level, NumericModel model, Point values, Findings findings)
    {
        var species = level.Graded.Species.IndexOf(FoldSet.Moving(level)[0]);
        if (species < 0)
        {
            return null;
        }

        var unit = Math.Pow(model.Eps, level.Graded.System.Scales[species]);
        var arcs = Orbit!.Cycle.Select(arc => (arc.Path[0][species] / unit, arc.Path[^1][species] / unit)).ToList();
        return
            ExactPeriod.Of(level, Sets, arcs, values) is { } exact
            && Math.Abs(exact.Evaluate(values, model.Eps) - Orbit.Period) <= 1e-4 * Orbit.Period
            ? exact.Written(findings.Printer!, f => RateLaws.Unscale(level.Graded, f))
            : null;
    }
}
