using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics;

/// <summary>Which reduced model to run.</summary>
internal sealed record ReducedOptions
{
    public const int DefaultOrder = 2;
    public const int HighestOrder = 12;

    /// <summary>As <see cref="Truncation"/> counts it.</summary>
    public int Order { get; init; } = DefaultOrder;

    public int Level { get; init; } = 1;

    /// <summary>Whether to use the pointwise expansion even where there are formulas.</summary>
    public bool IsPointwise { get; init; }

    /// <summary>When to leave the full model; null finds the end of the initial layer.</summary>
    public double? ChangeOver { get; init; }
}

/// <summary>Makes the reduced runs of one network, at any eps and any order up to that of the options: from formulas where they are small.</summary>
internal sealed class Reducer
{
    // Level 1 needs no formulas, so they are used only where they come at once.
    private const int MostSpecies = 12;

    private readonly Dictionary<int, LevelFormulas> formulas = [];
    private readonly Level? level;
    private (NumericModel Model, FastSlowField Split)? last;
    private bool? formulasSuit;

    /// <exception cref="NoReductionException">The chain has no such level.</exception>
    public Reducer(Network network, ReducedOptions options, Budget budget)
    {
        Level Expand(Level found) => (formulas[options.Order] = new(found, options.Order)).Level;
        if (options.Level > 1)
        {
            level = options.IsPointwise
                ? throw new InputException("the pointwise expansion reaches only level 1", "Leave out --level, or let the formulas be used.")
                : budget.Try(Allowance.NeededFormulas, () => Expand(LevelFinder.Find(network, options.Level, budget))).OrThrow();
        }
        else if (!options.IsPointwise && network.Species.Length <= MostSpecies)
        {
            try
            {
                level = budget.Try(Allowance.OptionalFormulas, () =>
                    LevelFinder.Find(network, 1, budget) is { Space.Constraints.IsEmpty: true } found ? Expand(found) : null
                ).OrThrow();
            }
            catch (Exception failure) when (failure is LimitException or UndecidedException or NoReductionException)
            {
                // The numbers may succeed where the symbols have not, and give their own reason otherwise.
            }
        }
    }

    /// <summary>A run of the network with this model's values.</summary>
    public ReducedRun Run(NumericModel model, int order, double until, Tolerances tolerances, double? changeAt = null, IRun? full = null)
    {
        if (level is not null && formulasSuit != false)
        {
            try
            {
                var series = formulas.GetValueOrDefault(order) ?? (formulas[order] = new(level, order));
                var run = new ReducedRun(new FormulaReduction(series, model), until, tolerances, changeAt, full, level.Number > 1);
                if (level.Number > 1 || (formulasSuit ??= Suit(series, run)))
                {
                    return run;
                }
            }
            catch (NoReductionException) when (level.Number == 1)
            {
                // The run may have come to another branch than the one that the formulas follow.
            }
        }

        last = last?.Model == model ? last : (model, FastSlowField.Of(model).RequireSlowPart());
        return new(new PointwiseReduction(last!.Value.Split, order), until, tolerances, changeAt, full, mayWait: true);
    }

    /// <summary>
    /// Formulas hold for general values. These may make a term vanish, so that the run needs later orders than they
    /// keep, or leave a species absent that they give as a difference.
    /// </summary>
    private static bool Suit(LevelFormulas series, ReducedRun run)
    {
        var (model, start) = (run.Reduction.Model, run.Start);
        var absent = model.Absent;
        if (!absent.Members.All(name => LevelFinder.Keeps(series.Level, absent, name)))
        {
            return false;
        }

        var needed = PointwiseReduction.TruncationAt(model, series.Truncation.Order, start.Time, start.State, start.Sizes);
        return needed is null || series.Truncation.Covers(needed);
    }
}
