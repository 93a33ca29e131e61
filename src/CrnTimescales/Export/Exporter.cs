using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Starts;
using CrnTimescales.Numerics.Stepwise;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Export;

/// <summary>Builds the reduced model by each route that applies, tries each against the full model, and keeps the smallest that is right.</summary>
internal sealed class Exporter
{
    // The exact route is tried first where it comes at once, and with more work only where nothing else serves.
    private const int MostSpeciesAtOnce = 16;

    private readonly Network network;
    private readonly ExportOptions options;
    private readonly Budget budget;
    private readonly FastDirections? directions;
    private readonly List<ExportedModel> tried = [];
    private readonly List<ReducedModel> unwritable = [];
    private ReferenceRun? reference;
    private CrnException? obstacle;
    private LimitException? tooLarge;

    /// <param name="network">The full model, under its split.</param>
    /// <param name="options">What to write.</param>
    /// <param name="budget">For the formulas and the runs.</param>
    /// <param name="reference">A run of the full model until the options' time, if one is at hand.</param>
    public Exporter(Network network, ExportOptions options, Budget budget, ReferenceRun? reference = null)
    {
        // Infinitely fast reactions leave no corrections.
        (this.network, this.options, this.budget) = (network, network.Graded.IsSingularLimit ? options with { Order = 1 } : options, budget);
        this.reference = reference ?? (options.Until is { } until && ReferenceRun.HasNumbers(network) ? new(new(new(network, budget), until)) : null);
        directions = options.Level == 1 ? FastDirections.Of(network, budget) : null;
    }

    private bool IsTooLarge => tooLarge is not null || unwritable.Exists(one => one.Implicit is null);

    /// <exception cref="NoReductionException">There is no reduced model, none in closed form, or none within the tolerance.</exception>
    /// <exception cref="LimitException">Its formulas are too large.</exception>
    public ExportedModel Export()
    {
        budget.Report("working out the reduced model");
        var isSettled = directions is not null && network.Species.Length <= MostSpeciesAtOnce && TryExact(Allowance.ExactExportAtOnce);

        // Terms that hold parts of higher orders give a right model, but not the one that a textbook has. A user's chart is the exact route's.
        if (
            directions is not null
            && !(
                Best() is { Model: { Implicit: null } exact }
                && ((directions.IsMixed && !exact.HasLongFlow && exact.Held.IsEmpty) || !network.Graded.Charts.IsEmpty)
            )
        )
        {
            TryStepwise(isSearching: false);
        }

        if (!isSettled && tried.Count == 0)
        {
            TryExact(IsTooLarge ? Allowance.ExactExportAtOnce : unwritable.Count > 0 ? Allowance.ExactExportAsLastResort : Allowance.ExactExportAlone);
        }

        if (tried.Count == 0 && IsTooLarge && options.Order is null)
        {
            var plain = new Exporter(network, options with { Order = 1 }, budget, reference).Export();
            var reason = $"the formulas of order {options.OrderOrDefault} are too large, so order 1 was written";
            return plain with { Model = plain.Model with { Cautions = plain.Model.Cautions.Add(reason) } };
        }

        var best = Best() ?? throw Refusal();
        return best.IsMeasured ? best with { MovingDirections = reference!.MovingDirections } : best;
    }

    /// <summary>For a search: the stepwise route alone, which gives up early on a model that is far off.</summary>
    public ExportedModel? ExportQuickly()
    {
        TryStepwise(isSearching: true);
        return Best();
    }

    private ExportedModel? Best() =>
        tried
            .Where(one => !one.IsMeasured || one.Start!.Error <= options.Tolerance)
            .MinBy(one =>
                (
                    !one.IsMeasured && one.Start?.Error > options.Tolerance ? one.Start.Error : 0,
                    !one.Model.Held.IsEmpty,
                    one.Model.Implicit is not null,
                    one.Start is null && one.Model.InitialProjection is null && network.Species.Any(species => species.Initial is not null),
                    one.Model.Network.Species.Length,
                    one.Model.Size
                )
            );

    /// <summary>Whether the format can hold the model. One that it cannot is kept, to say why.</summary>
    private bool Admit(ReducedModel model)
    {
        var fits = options.MayBeImplicit || (model.Implicit is null && ReadersLimits.Allow(model.Network));
        unwritable.AddRange(fits ? [] : [model]);
        return fits;
    }

    /// <summary>Whether more work would make no difference.</summary>
    private bool TryExact(Allowance allowance)
    {
        try
        {
            var model = budget.Try(allowance, () => ExactModel.WithProjection(FindLevel(), options.OrderOrDefault)).OrThrow();
            if (Admit(model))
            {
                reference ??= ReferenceRun.HasNumbers(network) ? ReferenceRun.Short(network, model.FastModes, budget) : null;
                var finder = reference is { IsMadeUp: false } ? new StartFinder(model, reference, options.Tolerance) : null;
                tried.Add(Started(model, finder?.Find(mayFit: options.Until is not null)));
            }

            return true;
        }
        catch (CrnException failure) when (failure is not InputException || network.Graded.Charts.IsEmpty)
        {
            obstacle = failure;
            return failure is not (LimitException or UndecidedException);
        }
    }

    private Level FindLevel()
    {
        var level = LevelFinder.Find(network, options.Level, budget);
        return
            level.Space.Dimension > level.Space.Free.Count(v => level.Graded.Variables[v].Role == Reduction.Symbols.Role.Total)
            && level.Space.Dimension > level.Graded.Laws.Length
            ? level
            : throw Refusals.NothingLeft();
    }

    private void TryStepwise(bool isSearching)
    {
        if (directions is null || (reference ??= ReferenceRun.Short(network, directions.Rank, budget)) is not { } run)
        {
            return;
        }

        var order = options.OrderOrDefault;
        Try("its totals", () => StepwiseModel.Closed(directions, Gauge.Pools, order, run));
        if (!isSearching || Best() is null)
        {
            Try("its species", () => StepwiseModel.Closed(directions, Gauge.Species, order, run));
        }

        if (!isSearching && !options.MayBeImplicit && Best() is null && !IsTooLarge)
        {
            Try("all its species", () => StepwiseModel.Closed(directions, Gauge.AllSpecies, order, run));
        }

        var needsAReason = !isSearching && tried.Count + unwritable.Count == 0;
        if (Best() is null && (options.MayBeImplicit || needsAReason))
        {
            Try("its totals, with constraints", () => StepwiseModel.Implicit(directions, order, run));
        }

        void Try(string variables, Func<ReducedModel?> build)
        {
            try
            {
                if (!isSearching)
                {
                    budget.Report($"working out the reduced model in {variables}");
                }
                Judge(build());
            }
            catch (LimitException failure)
            {
                (tooLarge, obstacle) = (failure, failure);
            }
        }

        void Judge(ReducedModel? model)
        {
            if (model is null || !Admit(model))
            {
                return;
            }

            var finder = new StartFinder(model, run, options.Tolerance);
            if (isSearching && !(finder.ErrorFromChangeOver(1.5 * options.Tolerance) <= 1.5 * options.Tolerance && finder.IsWellConditioned()))
            {
                return;
            }

            // Nothing but a run vouches for this route's choice of roots, so without the user's it must pass on made-up values.
            var start = finder.Find(options.Until is not null && !run.IsMadeUp);
            if (!run.IsMadeUp || start.Error <= Numerics.Splitting.SearchOptions.DefaultTolerance)
            {
                tried.Add(Started(model, run.IsMadeUp ? null : start));
            }
        }
    }

    private ExportedModel Started(ReducedModel model, Start? start)
    {
        model = model.WithoutIdleEps();
        var exported = new ExportedModel(network, model, options, start) { Horizon = start is null ? null : reference!.Course.Until };
        if (start is not null && double.IsFinite(start.Error))
        {
            var (size, peaks) = (model.Network.Species.Length, Enumerable.Range(0, network.Species.Length).Select(reference!.Course.Peak));
            var guesses = model.Implicit is { } part
                ? part with
                {
                    Unknowns = [.. part.Unknowns.Select((unknown, k) => unknown with { Guess = start.Point[size + k] })],
                }
                : null;
            return exported with
            {
                Model = model.StartingAt(start.Point[..size].Select(value => Expr.Number(Rational.FromDouble(value)))) with { Implicit = guesses },
                SmallestSize = Math.Max(peaks.Min(), 1e-12 * peaks.Max()),
            };
        }

        var builder = new ReducedModelBuilder(network, new(budget));
        return !network.Species.Any(species => species.Initial is not null)
            ? exported
            : exported with
            {
                Model = model.StartingAt(
                    (model.InitialProjection ?? [.. model.Coordinates.Select(formula => builder.AtStart(formula ?? Expr.One))]).Select(value =>
                        Regrading.AtOwnEps(value, network)
                    )
                ),
            };
    }

    private CrnException Refusal() =>
        tried.MinBy(one => one.Start!.Error) is { } nearest ? Refusals.Inaccurate(nearest)
        : unwritable.Exists(one => one.Implicit is null) ? Refusals.TooLarge()
        : tooLarge is not null ? tooLarge
        : unwritable.Count > 0 ? Refusals.NoClosedForm(unwritable[0])
        : obstacle is LimitException or UndecidedException or InputException && directions is not null ? Refusals.Irregular(obstacle)
        : obstacle!;
}
