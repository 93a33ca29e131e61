using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Numerics.Starts;
using CrnTimescales.Numerics.Stepwise;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Export;

/// <summary>
/// Builds the exact and the stepwise models that there are, tries each against the full model, and keeps the smallest
/// that is right.
/// </summary>
internal sealed class Exporter
{
    // The exact model is tried first where it comes at once, and with more work only where nothing else serves.
    private const int MostSpeciesAtOnce = 16;

    // Formulas in species read better than those in totals, and so may be this many times as long.
    private const double WorthOfSpecies = 1.25;

    private readonly Network network;
    private readonly ExportOptions options;
    private readonly Budget budget;
    private readonly FastDirections? directions;
    private readonly List<ExportedModel> tried = [];
    private readonly List<ReducedModel> unwritable = [];
    private readonly RangeTrials? ranges;
    private ReferenceRun? reference;

    // The exact model with species in the places of their roots. It serves where no other model is in species.
    private ReducedModel? inPowers;
    private Stop? obstacle;
    private Stop? tooLarge;
    private Stop? uncarried;

    /// <param name="network">The full model, under its split.</param>
    /// <param name="options">What to write.</param>
    /// <param name="budget">For the formulas and the runs.</param>
    /// <param name="reference">A run of the full model until the options' time, if one is at hand.</param>
    public Exporter(Network network, ExportOptions options, Budget budget, ReferenceRun? reference = null)
    {
        // Infinitely fast reactions leave no corrections.
        (this.network, this.options, this.budget) = (
            network,
            network.Graded.IsSingularLimit ? options with { Order = 1 } : options,
            budget
        );
        if (
            reference is null
            && options.Until is { } until
            && (options.Coverage.Varies || ReferenceRun.HasNumbers(network))
        )
        {
            var runs = new RangeRuns(new(network, budget), until, options.Coverage);
            reference = new(runs.At(runs.Centre).OrThrow());
            ranges = options.Coverage.Varies ? new(runs, options.Tolerance) : null;
        }

        this.reference = reference;
        directions = options.Level == 1 ? FastDirections.Of(network, budget) : null;
    }

    /// <summary>The model with the least error that <see cref="Export()"/> has tried, if there is one.</summary>
    public ExportedModel? Nearest => tried.MinBy(one => one.Start?.Error);

    private bool IsTooLarge => tooLarge is not null || IsPastFileLimits;

    private bool IsPastFileLimits => unwritable.Exists(one => one.Implicit is null || options.WritesRules);

    /// <exception cref="NoReductionException">
    /// There is no reduced model, none in closed form, or none within the tolerance.
    /// </exception>
    /// <exception cref="LimitException">Its formulas are too large.</exception>
    public ExportedModel Export()
    {
        budget.Report("working out the reduced model");
        var isSettled =
            directions is not null
            && network.Species.Length <= MostSpeciesAtOnce
            && TryExact(Allowance.ExactExportAtOnce);

        // Terms that hold parts of higher orders give a right model, but not the one that a textbook has. Only the
        // exact model follows a user's chart.
        if (
            directions is not null
            && !(
                Best() is { Model: { Implicit: null } exact }
                && (
                    (network.Graded.Terms.AreMixed && !exact.HasLongFlow && exact.Held.IsEmpty && exact.Leaving.IsEmpty)
                    || !network.Graded.Charts.IsEmpty
                )
            )
        )
        {
            TryStepwise(directions);
        }

        if (!isSettled && tried.Count == 0)
        {
            TryExact(
                IsTooLarge ? Allowance.ExactExportAtOnce
                : unwritable.Count > 0 ? Allowance.ExactExportAsLastResort
                : Allowance.ExactExportAlone
            );
        }

        if (tried.Count == 0 && IsTooLarge && options.Order is null)
        {
            return OfOrderOne("are too large");
        }

        var smallest = Best() ?? throw Refusal().ToException();
        if (directions is not null && !smallest.Model.IsBranchSampled && network.Graded.Charts.IsEmpty)
        {
            TryInPlaceOf(smallest.Model, directions);
        }

        var keeping = ModelChoice.KeepsVariables(smallest) ? null : KeptLaws.Of(smallest.Flow);
        if (keeping is not null && Admit(keeping) is { } kept)
        {
            Add(kept, kept.FlowSize);
        }

        if (inPowers is not null && !ModelChoice.Plainest(tried, smallest).Model.HasPlainVariables)
        {
            AddExact(inPowers, inPowers.FlowSize);
        }

        var best = ModelChoice.Plainest(tried, smallest);
        return
            (best.Model.KeepsLaws, keeping, options.Order) is (false, not null, null)
            && Outcome.Of(() => OfOrderOne("that keep the conservation laws are too large")).Value
                is { Model.KeepsLaws: true } lower
            && !(lower.Start?.Error > options.Tolerance)
            ? lower
            : WithDirections(best);
    }

    /// <summary>A model that has been judged over the ranges, just as it is.</summary>
    public ExportedModel Export(WrittenModel written) => WithDirections(Started(written.Model, written.Start));

    /// <summary>The model of order 1 in place of that of the default order, with the reason.</summary>
    private ExportedModel OfOrderOne(string fault)
    {
        var plain = new Exporter(
            network,
            options with
            {
                Order = 1,
            },
            budget,
            ranges is null ? reference : null
        ).Export();
        var reason = $"the formulas of order {options.OrderOrDefault} {fault}, so order 1 was written";
        return plain with { Model = plain.Model with { Cautions = plain.Model.Cautions.Add(reason) } };
    }

    private ExportedModel WithDirections(ExportedModel export) =>
        export.IsMeasured
            ? export with
            {
                MovingDirections = new MovingSubspace(reference!.Measure).Dimension,
            }
            : export;

    private ExportedModel? Best() => ModelChoice.Smallest(tried);

    /// <summary>The model with its events, if the format can hold that. One that it cannot is kept, to say why.</summary>
    private ReducedModel? Admit(ReducedModel flow)
    {
        var carried = CarriedEvents.Of(flow, network);
        if (carried.Value is not { } model)
        {
            uncarried = carried.Stop;
            return null;
        }

        var fits = options.FileLimits?.Allow(model) != false;
        unwritable.AddRange(fits ? [] : [model]);
        return fits ? model with { Limits = options.FileLimits } : null;
    }

    /// <summary>Whether more work would make no difference.</summary>
    private bool TryExact(Allowance allowance)
    {
        // Without a chart of the user's, what the exact analysis cannot take as input is left to the stepwise model.
        var caught = network.Graded.Charts.IsEmpty ? StopKind.BadInput : StopKind.None;
        var built = budget.Try(allowance, BuildExact, caught).Then(found => found);
        if (!built.IsFinished)
        {
            return (obstacle = built.Stop).IsRefusal;
        }

        var (level, plain) = built.Value;
        var brief = budget.Try(Allowance.BriefFormulas, () => ExactModel.Brief(level, options.OrderOrDefault)).Value;
        var isOther = brief is not null && brief.AreVariablesSpecies != plain.AreVariablesSpecies;

        // The plain formulas settle whether this model is written and in which variables, however short the others are.
        if (Admit(plain) is { } model)
        {
            var (size, shorter) = (model.WithoutUnitEps().FlowSize, brief is null ? null : Admit(brief));
            AddExact(!isOther && shorter?.Size < WorthOfSpecies * model.Size ? shorter : model, size);
            inPowers = isOther ? shorter : null;
        }

        return true;
    }

    private void AddExact(ReducedModel model, long flowSize)
    {
        reference ??= ReferenceRun.HasNumbers(network)
            ? ReferenceRun.OfInitialLayer(network, model.FastModes, budget)
            : null;
        var guide =
            directions is null || reference is null
                ? null
                : StepwiseModel.Guide(directions, options.OrderOrDefault, reference);
        Add(model with { Guide = guide }, flowSize);
    }

    private void Add(ReducedModel model, long flowSize) =>
        tried.Add(
            Started(model, reference is { IsMadeUp: false } ? FindStart(model, reference) : null) with
            {
                FlowSize = flowSize,
            }
        );

    private Outcome<(Level, ReducedModel)> BuildExact()
    {
        var level = LevelFinder.Find(network, options.Level, budget);
        var totals = level.Space.Free.Count(variable => level.Graded.Variables[variable].Role == Role.Total);
        return level.Space.Dimension > Math.Max(totals, level.Graded.Laws.Length)
            ? (level, ExactModel.WithProjection(level, options.OrderOrDefault))
            : Refusals.NothingLeft();
    }

    private void TryStepwise(FastDirections fast)
    {
        if ((reference ??= ReferenceRun.OfInitialLayer(network, fast.Rank, budget)) is null)
        {
            return;
        }

        Try(fast, "its totals", Gauge.Pools);
        Try(fast, "its species", Gauge.Species);
        if (!options.MayBeImplicit && Best() is null && !IsTooLarge && network.Graded.Scales.Any(scale => scale != 0))
        {
            Try(fast, "all its large species", Gauge.LargeSpecies);
        }

        if (!options.MayBeImplicit && Best() is null && !IsTooLarge)
        {
            Try(fast, "all its species", Gauge.AllSpecies);
        }

        // For a file, a model with constraints only serves to say why there is no other.
        if (Best() is null && (options.MayBeImplicit || tried.Count + unwritable.Count == 0))
        {
            Try(fast, "its totals, with constraints", gauge: null);
        }
    }

    /// <summary>The stepwise model in an exact one's species may be shorter, and has reactions.</summary>
    private void TryInPlaceOf(ReducedModel exact, FastDirections fast)
    {
        var wanted = exact.AreVariablesSpecies ? ModelChoice.Variables(exact) : null;
        Gauge?[] gauges = exact.Implicit is null ? [Gauge.Pools, Gauge.Species] : [null];
        bool Serves(ExportedModel one) =>
            one.Model.IsBranchSampled && wanted?.Except(ModelChoice.Variables(one.Model)).Any() != true;
        foreach (var gauge in gauges.TakeWhile(_ => !tried.Exists(Serves)))
        {
            Try(fast, "the same species", gauge, wanted);
        }
    }

    private void Try(FastDirections fast, string variables, Gauge? gauge, List<string>? wanted = null)
    {
        if ((reference ??= ReferenceRun.OfInitialLayer(network, fast.Rank, budget)) is not { } run)
        {
            return;
        }

        budget.Report($"working out the reduced model in {variables}");
        var built = gauge is { } closed
            ? StepwiseModel.Explicit(fast, closed, options.OrderOrDefault, run, wanted)
            : StepwiseModel.Implicit(fast, options.OrderOrDefault, run, wanted);
        (tooLarge, obstacle) = (built.Stop ?? tooLarge, built.Stop ?? obstacle);
        if (built.Value is not { } flow || Admit(flow) is not { } model)
        {
            return;
        }

        // Only a run vouches for the choice of roots, so without the user's it must pass on made-up values.
        var start = FindStart(model, run);
        if (!run.IsMadeUp || start.Error <= SearchOptions.DefaultTolerance)
        {
            tried.Add(Started(model, start));
        }
    }

    private Start FindStart(ReducedModel model, ReferenceRun run) =>
        ranges?.StartOf(model, run) ?? StartChoice.Find(model, run, options);

    private ExportedModel Started(ReducedModel model, Start? start)
    {
        var written = start?.Written;
        start = reference is { IsMadeUp: false } ? start : null;
        var hasRun = start is not null && double.IsFinite(start.Error);
        written ??= hasRun ? model.FixedAt(start!.Point, reference!.Model) : StartFormulas.Unjudged(model, budget);
        var reacting = NetReactions.Of(written, budget);
        written = options.FileLimits?.Allow(reacting) == false ? written : reacting;

        // Code shares and names the parts of its formulas in its own way.
        written = options.FileLimits is null ? written.WithoutUnitEps() : written.WithoutUnitEps().Tidied();
        return new(network, written, options, start)
        {
            Flow = model,
            FlowSize = model.WithoutUnitEps().FlowSize,
            Horizon = start is null ? null : reference!.Measure.Until,
            Margins = reference?.Measure.Margins,
            SmallestSize = hasRun ? ExportedModel.Smallest(reference!.Peaks) : null,
        };
    }

    private Stop Refusal() =>
        Nearest is { } nearest ? Refusals.Inaccurate(nearest)
        : IsPastFileLimits ? Refusals.TooLarge()
        : tooLarge is not null ? tooLarge
        : uncarried is not null ? Refusals.Uncarried(uncarried, unwritable.Count > 0)
        : unwritable.Count > 0 ? Refusals.NoClosedForm(unwritable[0])
        : obstacle!.Kind != StopKind.NoReduction && directions is not null ? Refusals.Irregular(obstacle)
        : obstacle;
}
