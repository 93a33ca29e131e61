using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>What a search asks of a split whose reduced model is to be written out.</summary>
/// <param name="Limits">Null if the model may be of any size, and have constraints.</param>
/// <param name="Order">The model's order, or null for that at which the search runs the split.</param>
internal sealed record FormulaNeeds(FileLimits? Limits, int? Order = null);

/// <summary>A model in closed form counts as shorter than any with constraints.</summary>
internal readonly record struct FormulaLength(bool IsImplicit, long Nodes) : IComparable<FormulaLength>
{
    public int CompareTo(FormulaLength other) => (IsImplicit, Nodes).CompareTo((other.IsImplicit, other.Nodes));
}

/// <summary>Judges splits by their stepwise models, each run from initial values at time 0.</summary>
internal sealed class FormulaTrials
{
    public const int HighestOrder = 3;

    // For each node of the full model's formulas. A split's models are about as large.
    private const long WorkOfCompilingForANode = 8000;
    private const long WorkOfSolvingForANode = 1000;

    // While nothing has passed, the runs may take this many times longer.
    private const int FactorUntilOnePasses = 4;

    // Above this, the formulas of the highest orders take too long.
    private const int MostSpeciesToPersist = 30;

    // A start may do this many times better than a run that takes over from the full model.
    private const double GainOfAStart = 1.5;

    private readonly FormulaNeeds needs;
    private readonly double tolerance;
    private readonly Budget budget;
    private readonly long size;
    private readonly List<HashSet<string>> unsolvable = [];
    private readonly Dictionary<(Network, int), Lazy<ReducedModel?>[]> flows = [];
    private readonly Dictionary<ReducedModel, Remembered<WrittenModel>> starts = new(
        ReferenceEqualityComparer.Instance
    );
    private long solvingWork;
    private long runningWork;
    private long buildingWork;
    private bool hasAnyPassed;
    private bool wasStrictInVain;

    /// <param name="runs">The full model over the ranges, if there are any.</param>
    /// <param name="measure">Its run at their centre.</param>
    /// <param name="needs">What the format can hold.</param>
    /// <param name="tolerance">The error that a model may have.</param>
    public FormulaTrials(RangeRuns runs, ErrorMeasure measure, FormulaNeeds needs, double tolerance)
    {
        Network = runs.Model.Network;
        Ranges = runs.Coverage.Varies ? new(runs, tolerance) { IsImpatient = true } : null;

        // With an account of their own, the trials do not depend on what else a command does.
        var (network, outer) = (measure.Model.Network, measure.Model.Budget);
        (this.needs, this.tolerance, budget) = (needs, tolerance, new(outer.MaxTerms, null, outer.Cancellation));
        Reference = new(measure) { Budget = budget };
        var formulas = network
            .RightHandSides()
            .Concat(network.Graded.Definitions.Select(definition => definition.Value));
        size = 100 + formulas.Sum(formula => Math.Min(formula.Size, 10_000L));
    }

    /// <summary>The full model, with the values that a written one keeps.</summary>
    public Network Network { get; }

    public ReferenceRun Reference { get; }

    /// <summary>Null without ranges.</summary>
    public RangeTrials? Ranges { get; }

    /// <summary>
    /// Whether a model's variables must be sums with whole weights that are not negative, and its start a formula that
    /// makes no species negative.
    /// </summary>
    public bool IsStrict { get; set; }

    /// <summary>Whether all else has failed, so that starts by <see cref="LayerSteps"/> are tried too.</summary>
    public bool IsLastSearch { get; private set; }

    private long Work => budget.Work + (Ranges?.Runs.Account.Work / 2 ?? 0);

    // However large the model, a search affords a few trials, and however small, not very many.
    private long WorkOfATrial =>
        Math.Clamp(
            WorkOfCompilingForANode * size,
            Allowance.SpeciesTrials.Units / 120,
            Allowance.SpeciesTrials.Units / 12
        );

    // A closed form that is hard to find is long, and seldom found at all. So each gets less than the one before.
    private Allowance Solving =>
        new(Math.Max(WorkOfATrial, (budget.Units(Allowance.FormulasOfASearch) - buildingWork) / 3));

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
        var before = budget.Work;
        var isSolvable = budget.Try(2 * Solving, HasClosedForm, also: StopKind.BadInput).Or(false);
        buildingWork += budget.Work - before;
        if (isSolvable)
        {
            return true;
        }

        unsolvable.Add([.. fast]);
        WereSomeRefused = true;
        return false;
    }

    /// <summary>Stops being strict, and says whether a second search could gain by that.</summary>
    public bool Relax()
    {
        (IsStrict, runningWork, solvingWork) = (false, 0, 0);
        starts.Clear();
        return wasStrictInVain;
    }

    /// <summary>Allows the longest starts, and says whether a last search, at every order, is worth its work.</summary>
    public bool Persist()
    {
        (IsLastSearch, runningWork) = (true, 0);
        starts.Clear();
        return Ranges is not null
            && Network.Species.Length <= MostSpeciesToPersist
            && Work <= budget.Units(Allowance.BeforeLastSearch);
    }

    /// <summary>That of a split's first model, or null if it has none.</summary>
    public FormulaLength? Length(Network split, int order, Budget account) =>
        Flows(split, order, account).FirstOrDefault() is { } flow
            ? new(flow.Implicit is not null, flow.FlowSize)
            : null;

    /// <summary>A split's first model that meets the tolerance. Null if there is none, or the work is used up.</summary>
    /// <param name="split">The network under the split.</param>
    /// <param name="order">The order at which the search ran it.</param>
    /// <param name="rigour">How far the ranges are searched.</param>
    /// <param name="account">The search's, which is charged for the trial.</param>
    public WrittenModel? Passing(Network split, int order, Rigour rigour, Budget account)
    {
        var mostWork = budget.Units(Allowance.TrialRuns) * (hasAnyPassed && Ranges is null ? 1 : FactorUntilOnePasses);
        foreach (var flow in Flows(split, order, account))
        {
            var before = Work;
            if (!starts.TryGetValue(flow, out var written) && runningWork <= mostWork)
            {
                // One large model's runs could outlast all that is allowed.
                var allowance = FactorUntilOnePasses * Allowance.TrialRuns;
                starts[flow] = written = new(budget.Try(allowance, () => Started(flow)).Or([]));
            }

            var passing = written?.Items.FirstOrDefault(one => Passes(one, rigour));
            runningWork += Work - before;
            account.Spend(Work - before);
            if (passing is not null)
            {
                hasAnyPassed = true;
                return passing;
            }
        }

        WereSomeRefused = true;
        return null;
    }

    private bool Passes(WrittenModel model, Rigour rigour)
    {
        var isAccurate = !(IsStrict && model.StartsNegative) && Ranges?.Passes(model, rigour) != false;
        wasStrictInVain |= IsStrict && model.StartsNegative;
        return isAccurate && !(IsStrict && model.StartsNegative);
    }

    private IEnumerable<ReducedModel> Flows(Network split, int order, Budget account)
    {
        if (!flows.TryGetValue((split, order), out var all))
        {
            account.Spend(WorkOfATrial);
            flows[(split, order)] = all = Build(split, needs.Order ?? order);
        }

        // Once the allowance for formulas has gone, they are paid for from that for trials.
        ReducedModel? Built(Lazy<ReducedModel?> flow)
        {
            var (before, model) = (budget.Work, flow.Value);
            buildingWork += budget.Work - before;
            account.Spend(
                Math.Clamp(buildingWork - budget.Units(Allowance.FormulasOfASearch), 0, budget.Work - before)
            );
            return model;
        }

        foreach (var flow in all.Select(Built).OfType<ReducedModel>())
        {
            wasStrictInVain |= IsStrict && !flow.HasPlainVariables;
            if (flow.HasPlainVariables || !IsStrict)
            {
                yield return flow;
            }
        }
    }

    private Lazy<ReducedModel?>[] Build(Network split, int order)
    {
        if (FastDirections.Of(split, budget) is not { } directions)
        {
            return [];
        }

        Lazy<ReducedModel?> Admitted(Func<Outcome<ReducedModel?>?> build) =>
            new(() =>
                build()?.Value is { } flow
                && CarriedEvents.Of(flow, split).Value is { } model
                && needs.Limits?.Allow(model) != false
                    ? model with
                    {
                        Limits = needs.Limits,
                    }
                    : null
            );
        var pools = Admitted(() => StepwiseModel.Explicit(directions, Gauge.Pools, order, Reference, solving: Solving));

        // The model with constraints is the one in the pools, solved in numbers.
        return
        [
            pools,
            Admitted(() => StepwiseModel.Explicit(directions, Gauge.Species, order, Reference, solving: Solving)),
            Admitted(() =>
                needs.Limits is null or { Rules: > 0 } && pools.Value is null
                    ? StepwiseModel.Implicit(directions, order, Reference)
                    : null
            ),
        ];
    }

    /// <summary>The model with each start that is worth judging over the ranges, or without any, with one that passes.</summary>
    private IEnumerable<WrittenModel> Started(ReducedModel flow)
    {
        var (finder, bound) = (
            new StartFinder(flow, Reference, tolerance) { IsImpatient = true },
            GainOfAStart * tolerance
        );
        if (
            !(Ranges?.MayPass(flow, bound) ?? finder.ErrorFromChangeOver(bound) <= bound) || !finder.IsWellConditioned()
        )
        {
            return [];
        }

        if (Ranges is not null)
        {
            return StartFormulas
                .Of(flow, Reference)
                .Concat(IsLastSearch ? LayerSteps.Of(flow, Reference) : [])
                .Select(started => new WrittenModel(flow, started));
        }

        var start = IsStrict ? finder.FindFormula() : finder.Find(mayFit: true);
        if (start is null || start.Error > tolerance || (IsStrict && !start.Negative.IsEmpty))
        {
            wasStrictInVain |= IsStrict;
            return [];
        }

        var (written, only) = (new WrittenModel(flow, start.Written ?? flow), new RangePoint([]));
        written.Errors[only] = new(only, new(start.Error, start.Species));
        return [written];
    }

    /// <summary>A sequence that is worked out only once, and only as far as it is read.</summary>
    private sealed class Remembered<T>(IEnumerable<T> source)
    {
        private readonly IEnumerator<T> rest = source.GetEnumerator();
        private readonly List<T> read = [];

        public IEnumerable<T> Items
        {
            get
            {
                for (var k = 0; k < read.Count || rest.MoveNext(); k++)
                {
                    read.AddRange(k < read.Count ? [] : [rest.Current]);
                    yield return read[k];
                }
            }
        }
    }
}
