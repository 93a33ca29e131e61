using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Finds splits into fast and slow from a model's numbers. Every error that it gives was measured, by the run that
/// <c>simulate</c> makes.
/// </summary>
internal static class SplitFinder
{
    private const int MostCandidates = 5;
    private const int MostMovingSpecies = 600;

    // With rates closer together than this, nothing is fast, whatever a run may happen to allow.
    private const double LeastSpread = 5;

    private static readonly string NoWideGap =
        $"there is no spectral gap of {Figures.Short(Modes.WideGap)} that holds at most of the times sampled";

    /// <summary>It is cut short if the full model cannot be run, or is too large.</summary>
    /// <param name="model">The full model.</param>
    /// <param name="options">What a split is held to.</param>
    /// <param name="needs">
    /// If given, a split is judged by the formulas that would be written. Over ranges it always is, by default as code.
    /// </param>
    public static Outcome<Suggestions> Find(NumericModel model, SearchOptions options, FormulaNeeds? needs = null)
    {
        if (model.Network.Graded.IsSingularLimit)
        {
            return new Stop(
                StopKind.BadInput,
                "the model has its split already: its fast reactions are infinitely fast",
                "use 'crn analyse' or 'crn reduce' without --auto"
            );
        }

        model.Budget.Report("running the full model");
        var runs = new RangeRuns(model, options.Until, options.Coverage);
        needs ??= options.Coverage.Varies ? new(Limits: null) : null;
        return runs.At(runs.Centre)
            .Then(measure =>
                needs is null ? Search(measure, options, null) : SearchFormulas(runs, measure, options, needs)
            );
    }

    /// <summary>A model that is hard to read or to start, or very long, is taken only where there is no other.</summary>
    private static Outcome<Suggestions> SearchFormulas(
        RangeRuns runs,
        ErrorMeasure measure,
        SearchOptions options,
        FormulaNeeds needs
    )
    {
        var usual = options with
        {
            LowestOrder = Math.Min(options.LowestOrder, FormulaTrials.HighestOrder),
            HighestOrder = Math.Min(options.HighestOrder, FormulaTrials.HighestOrder),
        };
        var formulas = new FormulaTrials(runs, measure, needs, options.Tolerance) { IsStrict = !options.FitsWeights };
        var found = Search(measure, usual, formulas);
        if (found.Value is { Splits.IsEmpty: true, Tried: > 0 } && formulas.Relax())
        {
            found = Search(measure, usual, formulas);
        }

        if (found.Value is { Splits.IsEmpty: true } && formulas.Persist())
        {
            found = Search(measure, options, formulas);
        }

        return found.Then<Suggestions>(one => one with { Formulas = formulas });
    }

    private static Outcome<Suggestions> Search(ErrorMeasure measure, SearchOptions options, FormulaTrials? formulas)
    {
        var moving = new MovingSubspace(measure);
        var found = new Suggestions(formulas?.Network ?? measure.Model.Network, [])
        {
            Coverage = options.Coverage,
            Start = measure.Start,
            Until = measure.Until,
            Margins = measure.Margins,
            Tolerance = options.Tolerance,
            Dimension = moving.Dimension,
        };
        Suggestions None(string cause, string remedy) =>
            found with
            {
                Obstacle = new(StopKind.NoReduction, cause, remedy),
            };
        if (moving.Dimension < 2)
        {
            return None(
                moving.Dimension == 0
                    ? "nothing moves from these initial values in this run"
                    : "the model moves in one direction only, which leaves none to remove",
                "start the model elsewhere, or switch its input on, with --set"
            );
        }

        if (moving.Species.Length > MostMovingSpecies)
        {
            return new Stop(
                StopKind.Limit,
                $"{Figures.Count(moving.Species.Length)} species move, "
                    + $"and the search takes at most {MostMovingSpecies}",
                "name the fast part with --fast"
            );
        }

        var linear = new Linearisation(measure, moving);
        var gaps = new SpectralGaps(linear, moving.Dimension);
        found = found with { Fast = gaps.FastModes > 0 ? (gaps.FastModes, gaps.After(gaps.FastModes)) : null };
        if (gaps.Spread < LeastSpread)
        {
            return None(
                "there is no spectral gap at the times sampled, since the fastest mode decays at most "
                    + $"{Figures.Write(Math.Max(gaps.Spread, 0), 2)} times faster than the slowest moves or the run "
                    + $"goes by",
                "try other values with --set, or name the fast part with --fast"
            );
        }

        measure.Model.Budget.Report("trying splits");
        linear.Elsewhere = formulas?.Ranges is { } ranges ? HardCorners.Of(ranges, moving, linear) : [];
        var (trials, speeds) = (new Trials(measure, moving, linear, options, formulas), new ReactionSpeeds(measure));
        var species = new SpeciesSearch(measure, moving, linear, trials, options);
        species.Run();
        var quick = speeds.Reactions(least: 1 / measure.Start).ToList();
        var reactions = SimpleSplits.OfReactions(quick, trials, options);
        var singles =
            formulas?.IsLastSearch == true
                ? SimpleSplits.Singles(
                    SpeedRanking.Of(linear).Select(i => measure.Names[moving.Species[i]]),
                    quick,
                    trials,
                    options
                )
                : [];
        Suggestion Describe(Candidate split) =>
            new(
                split,
                moving.Dimension - split.Eliminated.Length,
                gaps.After(split.Eliminated.Length),
                split.Fast.Steps.IsEmpty ? [.. speeds.Consuming(split.Eliminated)] : split.Fast.Steps
            );
        var splits = formulas is null
            ? BestFirst(species, reactions, trials, moving.Dimension, gaps.FastModes)
            : new ShortestSplits(species, [.. reactions, .. singles], trials, options).BestFirst().Take(MostCandidates);
        found = found with
        {
            Splits = [.. (options.FindsOnlyBest ? splits.Take(1) : splits).Select(Describe)],
            Tried = trials.Count,
        };
        if (found.Splits.IsEmpty && formulas is null && LateSplits.Find(measure, moving, options) is { } late)
        {
            var caution =
                "no split was found that holds from a twentieth of the run, so the full model runs until time "
                + $"{Figures.Precise(late.LateChangeOver!.Value)}{measure.Model.Network.TimeSuffix()}, "
                + "and the dimension is that of the rest";
            return found with { Splits = [Describe(late)], Cautions = [caution] };
        }

        if (
            found.Splits.IsEmpty
            && formulas is null
            && FoldingSplits.Find(measure, moving, options, trials.BrokenDown) is { } folding
        )
        {
            var caution = $"the split holds only piecewise: {folding.HandOvers!.Summary}. No export can do that";
            return found with { Splits = [Describe(folding)], Cautions = [caution] };
        }

        return found.Splits.IsEmpty
            ? None(
                (gaps is { IsKnown: true, FastModes: 0 } ? NoWideGap + ", and " : "")
                    + $"no split was found that keeps every {(options.Coverage.Targets.IsEmpty ? "species" : "target")} "
                    + $"within {Figures.Short(100 * options.Tolerance)}% of its peak"
                    + formulas?.Ranges?.Obstacle,
                options.Coverage.Varies
                    ? "try narrower ranges, a larger --tolerance or another --until"
                    : "try a larger --tolerance or another --until, or name the fast part with --fast"
            )
            : found with
            {
                Cautions = [.. Cautions(measure, gaps, options.Tolerance)],
            };
    }

    private static IEnumerable<string> Cautions(ErrorMeasure measure, SpectralGaps gaps, double tolerance)
    {
        if (gaps.FastModes == 0)
        {
            yield return (gaps.IsKnown ? NoWideGap : "the spectrum is too large to be found")
                + ", so only the measured error speaks for a split";
        }

        if (measure.ChangeFrom(measure.Start) <= tolerance)
        {
            yield return "no species changes by more than the tolerance after time "
                + $"{Figures.Precise(measure.Start)}{measure.Model.Network.TimeSuffix()}, "
                + "where measuring starts, so this run is a weak test of a split";
        }
    }

    /// <summary>
    /// The fewest dimensions, then the plainest, then the most accurate. Each is confirmed as it is read.
    /// </summary>
    private static IEnumerable<Candidate> BestFirst(
        SpeciesSearch search,
        List<Candidate> reactionSplits,
        Trials trials,
        int dimension,
        int fastModes
    )
    {
        var (shown, meter) = (new List<Candidate>(), trials.Account.Start(Allowance.FurtherCandidates));
        for (
            var size = dimension - 1;
            size > 0 && shown.Count < MostCandidates && (shown.Count == 0 || !meter.IsSpent);
            size--
        )
        {
            if (shown.Count > 0 && (size == fastModes || size == (shown[0].Eliminated.Length + 1) / 2))
            {
                search.TrySize(size, attempts: 3);
            }

            var rough = search.Successes.FindAll(success => success.Candidate.Eliminated.Length == size);
            var plainest = rough
                .TakeLast(1)
                .Select(success => search.Plainest(success.Candidate, success.Estimate))
                .Concat(reactionSplits.Where(split => split.Eliminated.Length == size).TakeLast(1))
                .GroupBy(split => split.Fast.Lumps)
                .OrderBy(alike => alike.Key)
                .SelectMany(alike => Confirmed(alike).OrderBy(split => split.Error));
            var spares = Confirmed(rough.Select(success => success.Candidate).Where(_ => shown.Count == 0));
            foreach (var split in plainest.Concat(spares))
            {
                shown.Add(split);
                yield return split;
            }
        }

        IEnumerable<Candidate> Confirmed(IEnumerable<Candidate> splits) =>
            splits
                .Where(split => shown.TrueForAll(better => Adds(split, better)))
                .Select(trials.Confirm)
                .OfType<Candidate>();
    }

    /// <summary>A later split earns its place by being of the other kind, plainer, or clearly more accurate.</summary>
    private static bool Adds(Candidate split, Candidate better) =>
        split.Fast.Steps.IsEmpty != better.Fast.Steps.IsEmpty
        || split.Fast.Lumps < better.Fast.Lumps
        || split.Error < better.Error / 2;
}
