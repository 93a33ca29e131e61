using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>What a search asks of a split whose reduced model is to be written out.</summary>
/// <param name="Limits">Null if the model may be of any size, and have constraints.</param>
/// <param name="Order">The model's order, or null for that at which the search runs the split.</param>
internal sealed record FormulaNeeds(FileLimits? Limits, int? Order = null);

/// <summary>Judges splits by their stepwise models, each run from initial values at time 0.</summary>
internal sealed class FormulaTrials
{
    // For each node of the full model's formulas. A split's models are about as large.
    private const long WorkOfCompilingForANode = 8000;
    private const long WorkOfSolvingForANode = 1000;

    // While nothing has passed, the runs may take this many times longer.
    private const int FactorUntilOnePasses = 4;

    // A start may do this many times better than a run that takes over from the full model.
    private const double GainOfAStart = 1.5;

    private readonly FormulaNeeds needs;
    private readonly double tolerance;
    private readonly Budget budget;
    private readonly long size;
    private readonly List<HashSet<string>> unsolvable = [];
    private long solvingWork;
    private long runningWork;
    private bool hasAnyPassed;

    public FormulaTrials(ErrorMeasure measure, FormulaNeeds needs, double tolerance)
    {
        // With an account of their own, the trials do not depend on what else a command does.
        var (network, outer) = (measure.Model.Network, measure.Model.Budget);
        (this.needs, this.tolerance, budget) = (needs, tolerance, new(outer.MaxTerms, null, outer.Cancellation));
        Reference = new(measure) { Budget = budget };
        var formulas = network
            .RightHandSides()
            .Concat(network.Graded.Definitions.Select(definition => definition.Value));
        size = 100 + formulas.Sum(formula => Math.Min(formula.Size, 10_000L));
    }

    public ReferenceRun Reference { get; }

    /// <summary>Whether a split was turned down that a run alone might have passed.</summary>
    public bool WereSomeRefused { get; private set; }

    /// <summary>
    /// A cheap test of a set of fast species, for a closed form where one is needed. Lumps do not change the fast
    /// equations, and more fast species seldom make them easier.
    /// </summary>
    public bool Admits(IReadOnlyList<string> fast)
    {
        if (needs.Limits is null or { Rules: > 0 })
        {
            return true;
        }

        if (
            unsolvable.Exists(set => set.IsSubsetOf(fast))
            || (solvingWork += WorkOfSolvingForANode * size) > budget.Units(Allowance.ClosedForms)
        )
        {
            return false;
        }

        bool HasClosedForm() =>
            FastDirections.Of(
                Reference.Model.Network.WithFastSpecies([.. fast.Select(name => new FastSpecies(name, []))]),
                budget
            )
                is { } directions
            && StepwiseModel.IsSolvable(directions, Reference);

        // The laws may tie these species to each other, or their formulas be too large.
        if (budget.Try(Allowance.StepwiseFormulas, HasClosedForm, also: StopKind.BadInput).Or(false))
        {
            return true;
        }

        unsolvable.Add([.. fast]);
        WereSomeRefused = true;
        return false;
    }

    /// <summary>
    /// The error of a split's model. It is infinite if none meets the tolerance, or the work is used up.
    /// </summary>
    /// <param name="split">The network under the split.</param>
    /// <param name="order">The order at which the search ran it.</param>
    /// <param name="account">The search's, which is charged for the trial.</param>
    public Deviation Error(Network split, int order, Budget account)
    {
        // However large the model, a search affords a few trials, and however small, not very many.
        var all = budget.Units(Allowance.SpeciesTrials);
        account.Spend(Math.Clamp(WorkOfCompilingForANode * size, all / 120, all / 12));
        if (runningWork > budget.Units(Allowance.TrialRuns) * (hasAnyPassed ? 1 : FactorUntilOnePasses))
        {
            return new(double.PositiveInfinity, null);
        }

        var before = runningWork;
        var start = PassingStart(split, needs.Order ?? order);
        account.Spend(runningWork - before);
        (hasAnyPassed, WereSomeRefused) = (hasAnyPassed || start is not null, WereSomeRefused || start is null);
        return new(start?.Error ?? double.PositiveInfinity, start?.Species);
    }

    /// <summary>
    /// The order that was asked for, or else the lowest that serves a split which has passed at this one.
    /// </summary>
    public int LowestOrder(Network split, int passed) =>
        needs.Order
        ?? Enumerable.Range(1, passed).First(order => order == passed || PassingStart(split, order) is not null);

    private Start? PassingStart(Network split, int order)
    {
        if (FastDirections.Of(split, budget) is not { } directions)
        {
            return null;
        }

        Start? Try(Outcome<ReducedModel?> built) =>
            built.Value is { } flow
            && CarriedEvents.Of(flow, split).Value is { } model
            && needs.Limits?.Allow(model) != false
                ? PassingStart(model)
                : null;
        return Try(StepwiseModel.Explicit(directions, Gauge.Pools, order, Reference))
            ?? Try(StepwiseModel.Explicit(directions, Gauge.Species, order, Reference))
            ?? (
                needs.Limits is null or { Rules: > 0 }
                    ? Try(StepwiseModel.Implicit(directions, order, Reference))
                    : null
            );
    }

    private Start? PassingStart(ReducedModel model)
    {
        var (before, finder, bound) = (
            budget.Work,
            new StartFinder(model, Reference, tolerance),
            GainOfAStart * tolerance
        );
        var start =
            finder.ErrorFromChangeOver(bound) <= bound && finder.IsWellConditioned() ? finder.Find(mayFit: true) : null;
        runningWork += budget.Work - before;
        return start?.Error <= tolerance ? start : null;
    }
}
