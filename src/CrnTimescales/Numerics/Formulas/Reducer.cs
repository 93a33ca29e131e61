using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>Makes the reduced runs of one network at any eps and order: from formulas where they are small.</summary>
internal sealed class Reducer
{
    // Level 1 needs no formulas, so they are used only where they come at once, and no event can take the run
    // to another branch.
    private const int MostSpecies = 12;

    private readonly Dictionary<int, Outcome<ReducedModel>> formulas = [];
    private readonly Level? level;
    private readonly bool isGiven;
    private FastSlowField? lastField;
    private bool? formulasApply;

    /// <summary>
    /// For a level that is at hand. Its runs keep to its branch and coordinates, wherever the full model goes.
    /// </summary>
    /// <remarks>
    /// Formulas cannot be run through a jump that moves their coordinates, nor with a condition on a species that they
    /// give. The pointwise expansion is the same series.
    /// </remarks>
    /// <exception cref="LimitException">That is so below the first level.</exception>
    public Reducer(Level level)
    {
        var graded = level.Graded;
        var isInPieces =
            graded.Opaque.Any(symbol => symbol.Kind == OpaqueKind.Switch)
            || graded.Holds(level.LevelsFromFirst.SelectMany(step => step.Field[0]), symbol => symbol.Jumps);
        (this.level, isGiven) =
            !isInPieces ? (level, true)
            : level.Number == 1 ? ((Level?)null, false)
            : throw new LimitException("only the first level can be run through a switch");
    }

    /// <summary>For the level that the options name, on the branch that the run comes to, up to their order.</summary>
    /// <exception cref="NoReductionException">The chain has no such level.</exception>
    public Reducer(Network network, ReducedOptions options, Budget budget)
    {
        Level? Find()
        {
            var found = LevelFinder.Find(network, options.Level, budget);
            if (found.Number == 1 && !found.Space.Constraints.IsEmpty)
            {
                return null;
            }

            formulas[options.Order] = ExactModel.Of(found, options.Order);
            return found;
        }

        if (options.Level > 1)
        {
            level = options.IsPointwise
                ? throw new InputException(
                    "the pointwise expansion reaches only level 1",
                    "Leave out --level, or let the formulas be used."
                )
                : budget.Try(Allowance.NeededFormulas, Find).OrThrow();
        }
        else if (!options.IsPointwise && network.Species.Length <= MostSpecies && network.Events.IsEmpty)
        {
            // The numbers may succeed where the symbols have not, and give their own reason otherwise.
            level = budget.Try(Allowance.OptionalFormulas, Find).Value;
        }
    }

    /// <summary>That of its formulas, if it has any.</summary>
    public Level? Level => level;

    /// <summary>A run of the network with this model's values.</summary>
    /// <exception cref="NoReductionException">
    /// The state is not on an attracting part of the manifold in time.
    /// </exception>
    public ReducedRun Run(
        NumericModel model,
        int order,
        double until,
        Tolerances tolerances,
        double? changeAt = null,
        IRun? full = null
    )
    {
        ReducedRun Start(IReduction reduction, bool mayWait) =>
            new(reduction, until, tolerances, changeAt, full, mayWait && !isGiven);

        if (
            level is not null
            && formulasApply != false
            && FormulasOf(level, order) is var found
            && (found.IsFinished || level.Number > 1)
        )
        {
            var reduction = new FormulaReduction(found.OrThrow(), model);
            if (isGiven || level.Number > 1)
            {
                return Start(reduction, mayWait: true);
            }

            // The run may have come to another branch than the one that the formulas follow.
            var run = Outcome.Of(() => Start(reduction, mayWait: false));
            if (
                run.Stop?.Kind != StopKind.NoReduction
                && (formulasApply ??= ApplyTo(level, reduction.Formulas, run.OrThrow()))
            )
            {
                return run.OrThrow();
            }
        }

        return Start(Pointwise(model, order), mayWait: true);
    }

    /// <summary>
    /// Those on which a run may go on after a jump: the one that it began with, if it has begun, and on level 1 the
    /// pointwise expansion, which reaches every branch.
    /// </summary>
    public IEnumerable<IReduction> Reductions(NumericModel model, int order, IReduction? first) =>
        level?.Number > 1 ? [first ?? new FormulaReduction(FormulasOf(level, order).OrThrow(), model)]
        : first is { HasFormulas: true } ? [first, Pointwise(model, order)]
        : [first ?? Pointwise(model, order)];

    private PointwiseReduction Pointwise(NumericModel model, int order) =>
        new(lastField = lastField?.Model == model ? lastField : FastSlowField.Of(model).RequireSlowPart(), order);

    /// <summary>
    /// Formulas hold for general values. These may make a term vanish, so that the run needs later orders than they
    /// keep, or leave a species absent that they give as a difference.
    /// </summary>
    private static bool ApplyTo(Level level, ReducedModel formulas, ReducedRun run)
    {
        var (model, start, kept) = (run.Reduction.Model, run.Start, formulas.Truncation);
        return model.Absent.Members.All(name => LevelFinder.Keeps(level, model.Absent, name))
            && (
                PointwiseReduction.TruncationAt(model, kept.Order, start.Time, start.State, start.Sizes)
                    is not { } needed
                || kept.Covers(needed)
            );
    }

    private Outcome<ReducedModel> FormulasOf(Level found, int order) =>
        formulas.GetValueOrDefault(order)
        ?? (
            formulas[order] = found.Graded.Variables.Budget.Try(
                isGiven ? Allowance.MeasuredFormulas : Allowance.NeededFormulas,
                () => ExactModel.Of(found, order)
            )
        );
}
