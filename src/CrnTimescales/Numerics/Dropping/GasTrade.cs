using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Splitting;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>The models that dropping and steady states give for the targets of a gas.</summary>
internal sealed class GasTrade
{
    private readonly Stages stages;
    private readonly double tolerance;
    private readonly SteadySearch search;

    // From the largest. Each has been measured over the ranges, so that the last will do if the search is cancelled.
    private readonly List<Skeleton> found = [];

    private GasTrade(Stages stages, bool seeksSteady, double tolerance, Budget budget)
    {
        (this.stages, this.tolerance) = (stages, tolerance);
        CutKind[] kinds =
        [
            .. stages.AreGiven ? [] : new[] { CutKind.Species },
            .. seeksSteady ? new[] { CutKind.Steady } : [],
        ];
        search = new(stages.Tools, kinds, tolerance, budget);
    }

    /// <summary>Whether this search, and not that for a split, is the one for a network's targets.</summary>
    public static bool Serves(Stages stages) =>
        stages is { IsMeasured: true, Exact.Network: { Gas: not null, Split: var split } }
        && split is { FastSteps.IsEmpty: true, Scales.IsEmpty: true, Orders: null };

    /// <summary>The refusal for a gas that this search does not serve, where no other can.</summary>
    public static InputException NoOtherSplit() =>
        new(
            "for this, a gas is reduced by dropping and by the steady states of species, and by no other split",
            "name only species after --fast or --intermediates, or use --auto"
        );

    /// <exception cref="InputException">More is asked for.</exception>
    public static void RequireLeadingOrder(int? order, int level)
    {
        if (order > 1 || level > 1)
        {
            throw new InputException(
                "for its targets, a gas is reduced at leading order, and on level 1",
                "leave out --order and --level"
            );
        }
    }

    /// <param name="stages">Of the gas. The species that its split names stay in steady state.</param>
    /// <param name="seeksSteady">Whether further ones may be.</param>
    /// <param name="options">With the tolerance.</param>
    /// <param name="budget">Once a model has been found, a cancellation leaves the best so far.</param>
    public static Trade Find(Stages stages, bool seeksSteady, SearchOptions options, Budget budget)
    {
        var trade = new GasTrade(stages, seeksSteady, options.Tolerance, budget);
        var stop = Outcome.Of(() => trade.Search(options.FindsOnlyBest), also: StopKind.Cancelled);
        if (stop is not null && (stop.Kind != StopKind.Cancelled || trade.found.Count == 0))
        {
            throw stop.ToException();
        }

        var models = trade.found.ConvertAll(one => new SizedModel(stages.Of(one)));
        var chosen = models.FindLast(one => one.Error <= options.Tolerance) ?? models[0];
        var none = new Stop(StopKind.NoReduction, "no species was found that can be in steady state");
        return Trade.Of(chosen, [new(stages.Exact), .. models], none) with { WasCancelled = stop is not null };
    }

    /// <summary>The gas with the steady states that its split names, on a stage of light dropping, and with its errors.</summary>
    public static Stage AsDeclared(Stages stages) =>
        Declared(stages) is [_, ..] declared
            ? stages.Of(Measured(stages, With(stages, stages.At(Stages.Light).Cuts.AddRange(declared))))
            : stages.At(Stages.Light);

    private static List<Cut> Declared(Stages stages)
    {
        var split = stages.Exact.Network.Split;
        var declared = split
            .FastSpecies.Select(one => one.Name)
            .Union(split.Intermediates)
            .Select(name => new Cut(CutKind.Steady, name))
            .ToList();
        declared.AddRange(
            split.FastSpecies.SelectMany(
                one => one.Lumps,
                (one, into) => new Cut(CutKind.Lump, one.Name) { Into = into }
            )
        );
        return declared;
    }

    private static Skeleton With(Stages stages, ImmutableList<Cut> cuts) =>
        stages.Tools.Pruner.Within(cuts, int.MaxValue)
        ?? throw new NoReductionException("the steady states leave no differential equation", "name fewer species");

    private void Search(bool findsOnlyBest)
    {
        var declared = Declared(stages);
        var start = stages.Tools.Pruner.Whole;
        foreach (var pruned in stages.OnTheWayTo(Stages.Light).Where(one => !one.Cuts.IsEmpty))
        {
            start = pruned;
            found.AddRange(declared.Count == 0 ? [start] : []);
        }

        if (declared.Count > 0)
        {
            start = With(stages, start.Cuts.AddRange(declared));
            found.Add(start = search.Mended(start, Scrutiny.Design) ?? Measured(stages, start));
        }

        if (start.Error <= tolerance)
        {
            found.AddRange(found.Count == 0 ? [start] : []);
            foreach (var smaller in search.From(start))
            {
                found.Add(smaller);
            }

            Confirm();
        }

        if (
            !findsOnlyBest
            && search.Beyond is { } beyond
            && Measured(stages, beyond) is { Error: var error } measured
            && error > tolerance
            && error <= Stages.Loose * tolerance
        )
        {
            found.Add(measured);
        }
    }

    // If none is confirmed, the first is given with the error that it has.
    private void Confirm()
    {
        for (; found is [_, .., var last]; found.RemoveAt(found.Count - 1))
        {
            if (search.Mended(last, Scrutiny.Fresh) is { } confirmed)
            {
                found[^1] = confirmed;
                found[^1] = search.Shortened(confirmed) ?? confirmed;
                return;
            }
        }

        found[0] = found[0].Cuts.IsEmpty ? found[0] : Measured(stages, found[0]);
    }

    private static Skeleton Measured(Stages stages, Skeleton one) =>
        one with
        {
            Errors = stages.Tools.Judge.Errors(one.Network, double.PositiveInfinity, Scrutiny.Fresh),
        };
}
