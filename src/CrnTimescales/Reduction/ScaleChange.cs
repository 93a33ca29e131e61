using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Reduction;

/// <summary>Why the last flow of a chain does not tell the whole story.</summary>
internal enum ScaleCause
{
    /// <summary>It vanishes where it is not hyperbolic.</summary>
    Degenerate,

    /// <summary>Nothing is known to hold it, and some species are large where higher orders do.</summary>
    Growth,

    /// <summary>Nothing is known to hold it, and some species are small where higher orders do.</summary>
    Depletion,
}

/// <summary>A quantity whose actual value is of size eps^Order, in the user's eps.</summary>
/// <param name="Name">A species, or its distance from <see cref="Origin"/>.</param>
/// <param name="Order">Negative for a large one.</param>
internal sealed record NewSize(string Name, Rational Order)
{
    /// <summary>For a distance, the species and the value from which it is measured.</summary>
    public (string Species, Expr Centre)? Origin { get; init; }
}

/// <summary>The chain of the same equations where some species have other sizes.</summary>
/// <param name="Cause">What ended the chain before.</param>
/// <param name="Sizes">Those that have changed.</param>
/// <param name="Findings">The analysis under these sizes. It may have changes of its own.</param>
/// <param name="Before">The order, in the user's time, of the slowest flow that was known.</param>
internal sealed record ScaleChange(ScaleCause Cause, ImmutableArray<NewSize> Sizes, Findings Findings, Rational Before)
{
    /// <summary>Its levels whose flows are slower than all before.</summary>
    public ImmutableArray<LevelFindings> Slower =>
        Findings.Levels.RemoveAll(one => one.Timescale is null || Findings.InUsersTime(one.Timescale.Order) <= Before);

    /// <summary>What each distance from an equilibrium stands for.</summary>
    public IEnumerable<Definition> Offsets =>
        from size in Sizes
        where size.Origin is not null
        select new Definition(size.Name, Expr.Symbol(size.Origin!.Value.Species) - size.Origin!.Value.Centre);
}

/// <summary>A timescale that follows a change of scale.</summary>
/// <param name="Order">Its order beside the network's fastest timescale.</param>
/// <param name="IsHidden">Whether no term of the equations has that order, or its own chain finds it hidden.</param>
/// <param name="Change">The first change that has it.</param>
/// <param name="Level">The level on which it acts.</param>
internal sealed record LaterTimescale(Rational Order, bool IsHidden, ScaleChange Change, LevelFindings Level)
{
    /// <summary>The steps that have a constant of their own in its leading flow.</summary>
    public IEnumerable<Step> Steps
    {
        get
        {
            var graded = Level.Level.Graded;
            var uses = graded.System.Steps.SelectMany(step =>
                graded.Expand(step.Kinetics.Expression).Symbols().Select(name => (Name: name, Step: step))
            );
            var inFlow = graded
                .Variables.Plain(Level.Laws.Rates.SelectMany(rate => rate.Variables))
                .Where(graded.Variables.IsConstant)
                .Select(graded.Variables.Name)
                .ToHashSet();
            return uses.GroupBy(use => use.Name, use => use.Step)
                .Where(steps => inFlow.Contains(steps.Key) && steps.Count() == 1)
                .Select(steps => steps.First())
                .Concat(Level.Timescale!.Steps)
                .DistinctBy(step => step.Label);
        }
    }

    /// <summary>One for each order, the fastest first.</summary>
    public static IEnumerable<LaterTimescale> AllOf(Findings findings) =>
        (
            from change in findings.AllScaleChanges
            from level in change.Slower
            let order = change.Findings.InUsersTime(level.Timescale!.Order) - findings.Graded!.TimeShift
            let isHidden = level.Timescale!.IsHidden || !HasTerms(findings, order)
            orderby order
            select new LaterTimescale(order, isHidden, change, level)
        ).DistinctBy(timescale => timescale.Order);

    /// <summary>Whether some species has a term of this order, for its scaled or its actual value.</summary>
    private static bool HasTerms(Findings findings, Rational order) =>
        order.IsInteger
        && findings
            .Graded!.System.Scales.Index()
            .Any(s =>
                new[] { (int)order.Numerator, (int)order.Numerator - s.Item }.Any(j =>
                    j >= 0 && !findings.Graded.Field[j][s.Index].IsZero
                )
            );
}
