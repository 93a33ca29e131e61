using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Numerics.Splitting;

/// <param name="Until">The end of the run.</param>
internal sealed record SearchOptions(double Until)
{
    public const double DefaultTolerance = 0.05;

    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>The orders at which a split may be run.</summary>
    public int LowestOrder { get; init; } = 1;

    public int HighestOrder { get; init; } = 5;

    /// <summary>If given, a split is judged by the formulas that would be written, and not by its pointwise run.</summary>
    public FormulaNeeds? Formulas { get; init; }
}

/// <summary>Finds splits into fast and slow from a model's numbers. Every error that it gives was measured, by the run that <c>simulate</c> makes.</summary>
internal sealed class SplitFinder
{
    // Work is counted in units of about a nanosecond.
    public const long SpeciesWork = 5_000_000_000;
    private const long ReactionWork = 1_000_000_000;
    private const long PolishWork = 3_000_000_000;
    private const int MostCandidates = 5;
    private const int MostMovingSpecies = 600;

    // With rates closer together than this, nothing is fast, whatever a run may happen to allow.
    private const double LeastSpread = 5;

    private readonly Trials? trials;
    private readonly SpeciesSearch? search;
    private readonly List<Candidate> reactionSplits = [];

    /// <exception cref="InputException">A value is missing.</exception>
    /// <exception cref="LimitException">The full model cannot be run, or is too large.</exception>
    public SplitFinder(Network network, SearchOptions options, Budget budget)
    {
        if (network.Graded.IsSingularLimit)
        {
            throw new InputException(
                "the model has its split already: its fast reactions are infinitely fast",
                "use 'crn analyse' or 'crn reduce' without --auto"
            );
        }

        budget.Report("running the full model");
        (Options, Course) = (options, new(new(network, budget), options.Until));
        Formulas = options.Formulas is { } needs ? new(Course, needs, options.Tolerance) : null;
        var motion = new MovingSubspace(Course);
        if ((Dimension = motion.Dimension) < 2)
        {
            return;
        }

        var run =
            motion.Species.Length <= MostMovingSpecies
                ? new Linearisation(Course, motion, Math.Clamp(2000 / motion.Species.Length, 8, 48))
                : throw new LimitException(
                    $"{Figures.Count(motion.Species.Length)} species move, and the search takes at most {MostMovingSpecies}",
                    "name the fast part with --fast"
                );
        if ((Gaps = new(run, Dimension)).Spread < LeastSpread)
        {
            return;
        }

        budget.Report("trying splits");
        trials = new(Course, motion, run, options, Formulas);
        search = new(Course, motion, run, trials, options);
        search.Run(SpeciesWork);
        GrowReactions(trials);
    }

    public SearchOptions Options { get; }

    /// <summary>Null unless the options ask for formulas.</summary>
    public FormulaTrials? Formulas { get; }

    public ErrorMeasure Course { get; }

    /// <summary>The number of directions in which the full model moves.</summary>
    public int Dimension { get; }

    /// <summary>Null if there are not two directions to compare.</summary>
    public Gaps? Gaps { get; }

    /// <summary>The number of reduced models that have been run.</summary>
    public int Tried => trials?.Count ?? 0;

    public ReactionSpeeds Speeds => field ??= new(Course);

    /// <summary>Why there is no candidate, if there is none, as a clause.</summary>
    public string Obstacle =>
        Dimension == 0 ? "nothing moves from these initial values in this run"
        : Gaps is null ? "the model moves in one direction only, which leaves none to remove"
        : trials is null
            ? "there is no spectral gap at the times sampled, since the fastest mode decays at most "
                + $"{Figures.Write(Math.Max(Gaps.Spread, 0), 2)} times faster than the slowest moves or the run goes by"
        : (Gaps.IsKnown && Gaps.FastModes == 0 ? $"there is no spectral gap of {Figures.Short(Modes.WideGap)} that holds at most of the times sampled, and " : "")
            + $"no split was found that keeps every species within {Figures.Short(100 * Options.Tolerance)}% of its peak";

    /// <summary>What to try against the <see cref="Obstacle"/>, as a clause.</summary>
    public string Remedy =>
        Gaps is null ? "start the model elsewhere, or switch its input on, with --set"
        : trials is null ? "try other values with --set, or name the fast part with --fast"
        : "try a larger --tolerance or another --until, or name the fast part with --fast";

    /// <summary>Reasons to trust the splits less than their errors suggest, as clauses.</summary>
    public IEnumerable<string> Cautions =>
        new[]
        {
            Gaps is { FastModes: 0 }
                ? (
                    Gaps.IsKnown
                        ? $"there is no spectral gap of {Figures.Short(Modes.WideGap)} that holds at most of the times sampled"
                        : "the spectrum is too large to be found"
                ) + ", so only the measured error speaks for a split"
                : null,
            Course.Change <= Options.Tolerance
                ? $"no species changes by more than the tolerance after time {Figures.Precise(Course.Start)}, where measuring starts, "
                    + "so this run is a weak test of a split"
                : null,
        }.OfType<string>();

    /// <summary>
    /// The splits that meet the tolerance, best first: the fewest dimensions, then the plainest, then the most accurate.
    /// They are worked out as they are read, so the first costs least. Read them once.
    /// </summary>
    public IEnumerable<Candidate> Candidates()
    {
        if (trials is null || search is null)
        {
            yield break;
        }

        var (shown, end) = (new List<Candidate>(), trials.Work + PolishWork);
        for (var size = Dimension - 1; size > 0 && shown.Count < MostCandidates && (shown.Count == 0 || trials.Work < end); size--)
        {
            if (shown.Count > 0 && (size == Gaps!.FastModes || size == (shown[0].Eliminated.Length + 1) / 2))
            {
                search.TrySize(size, attempts: 3);
            }

            var rough = search.Successes.FindAll(success => success.Candidate.Eliminated.Length == size);
            var plainest = rough
                .TakeLast(1)
                .Select(success => search.Plainest(success.Candidate, success.Prospect))
                .Concat(reactionSplits.Where(split => split.Eliminated.Length == size).TakeLast(1))
                .GroupBy(split => split.Fast.Intricacy)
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
            splits.Where(split => shown.TrueForAll(better => Adds(split, better))).Select(trials.Confirm).OfType<Candidate>();
    }

    /// <summary>A later split earns its place by being of the other kind, plainer, or clearly more accurate.</summary>
    private static bool Adds(Candidate split, Candidate better) =>
        split.Fast.Steps.IsEmpty != better.Fast.Steps.IsEmpty || split.Fast.Intricacy < better.Fast.Intricacy || split.Error < better.Error / 2;

    /// <summary>Takes whole reactions as fast, the fastest first. One that fails alone is tried again with the next, as a cycle needs.</summary>
    private void GrowReactions(Trials runs)
    {
        var (end, order) = (runs.Work + ReactionWork, Math.Min(ReducedOptions.DefaultOrder, Options.HighestOrder));
        var (fast, waiting) = (ImmutableArray<string>.Empty, ImmutableArray<string>.Empty);
        foreach (var label in Speeds.Reactions(least: 1 / Course.Start).TakeWhile(_ => runs.Work < end))
        {
            ImmutableArray<string>[] sets =
            [
                [.. fast, label],
                [.. fast, .. waiting, label],
            ];
            var found = sets.SelectMany(set => new[] { order, order + 1, 1 }.Select(one => runs.Try(new(set, []), one))).OfType<Candidate>().FirstOrDefault();
            fast = found?.Fast.Steps ?? fast;
            waiting = found is null ? [.. waiting.TakeLast(1), label] : [];
            reactionSplits.AddRange(found is null ? [] : [found]);
        }
    }
}
