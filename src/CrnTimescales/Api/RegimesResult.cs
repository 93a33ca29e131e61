using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Regimes;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Regimes;
using CrnTimescales.Results;

namespace CrnTimescales;

/// <summary>The options of <c>crn regimes</c>, with the same defaults.</summary>
public sealed class RegimesOptions : WorkOptions
{
    /// <summary>The parameters and conserved totals that may be small. None means all that can be.</summary>
    public IReadOnlyList<string> Among { get; init; } = [];

    /// <summary>The most that are small at once. Null sets no bound.</summary>
    public int? AtMost { get; init; }

    /// <summary>
    /// The end of the run on which the regimes are measured. Null chooses one, if the file has values.
    /// </summary>
    public double? Until { get; init; }

    /// <summary>Whether the report lists every set, and long formulas too.</summary>
    public bool Full { get; init; }
}

/// <summary>A set of small parameters that may have a regime which was not found.</summary>
/// <param name="Small">Its names.</param>
/// <param name="Reason">A clause without a full stop.</param>
public sealed record UndecidedSet(IReadOnlyList<string> Small, string Reason);

/// <summary>Every regime that a search has found.</summary>
public sealed class RegimesResult
{
    internal RegimesResult(ReactionNetwork given, RegimesOptions options, Job job)
    {
        Require.Positive(options.Until);
        Require.FromOneTo(int.MaxValue, options.AtMost);
        var among = given.Model.SplitNames(options.Among).Select(given.Model.ResolveName).ToList();
        var scope = new RegimeScope(
            Numerics.EventCourse.Between(given.Model, job.Budget),
            among,
            options.AtMost,
            job.Budget
        );
        Outcome.Of(() => job.WarnOfValues(scope.Network, options.Until), also: StopKind.BadInput);
        var all = Findings = RegimeFindings.Of(scope, options.Until, job.Budget);
        var (found, fits) = (all.Found, all.Fits?.Value);

        var names = new Findings(scope.Network, new(), new ChainEnd(EndKind.LevelLimit)) { Graded = scope.Plain };
        var parts = scope
            .Network.Graded.Definitions.Select(one => (one.Name, one.Value))
            .Concat(
                scope
                    .Laws.Where(law => scope.Plain.Variables.Find(law.Name) is null)
                    .Select(law => (law.Name, law.Expression))
            )
            .ToDictionary();
        Regimes =
        [
            .. found.Regimes.Select(
                (regime, place) =>
                    new Regime(
                        regime,
                        given,
                        formula => new(names, formula, parts),
                        fits?.Errors.GetValueOrDefault(place)
                    )
            ),
        ];
        (Among, IsComplete, WasCancelled) = (scope.Among, found.IsComplete, all.WasCancelled);
        Undecided = [.. found.Undecided.Select(open => new UndecidedSet(open.Small, open.Stop.Message))];
        (Until, Current) = (fits?.Until, fits?.Current is { } current ? Regimes[current] : null);
        Failure = found.Stop is { Kind: not StopKind.Cancelled }
            ? new LimitException(
                $"the search used up its budget after {Figures.Count(found.Tried)} sets",
                "what it found has been written; name fewer after --among, or raise --max-terms"
            )
            : null;
        Notices = job.Notices;
        Report = new(
            () =>
                RegimesReport
                    .Of(all, given.Name, options.Full)
                    .Between(scope.Network)
                    .WithThirdBodies(given.Model)
                    .Named(given.Model),
            output => RegimesJson.Write(output, all)
        )
        {
            Module = new(
                all.Found.Scope.Network,
                given.Name,
                (output, symbols) => RegimesJson.Write(output, all, symbols)
            ),
        };
    }

    /// <summary>The names that were tried as small.</summary>
    public IReadOnlyList<string> Among { get; }

    /// <summary>Every branch of every set, the smallest sets first. The report merges and sorts them.</summary>
    public IReadOnlyList<Regime> Regimes { get; }

    /// <summary>The sets that were tried and could not be decided.</summary>
    public IReadOnlyList<UndecidedSet> Undecided { get; }

    /// <summary>Whether every set was tried and decided.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether a cancellation ended the search or the measurements.</summary>
    public bool WasCancelled { get; }

    /// <summary>The limit that ended the search, if one did.</summary>
    public LimitException? Failure { get; }

    /// <summary>The end of the run on which the regimes were measured, or null if they were not.</summary>
    public double? Until { get; }

    /// <summary>The regime that the file's values put the model in, or null if none holds within a tenth.</summary>
    public Regime? Current { get; }

    /// <summary>What the user should be told.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>What <c>crn regimes</c> writes.</summary>
    public Report Report { get; }

    internal RegimeFindings Findings { get; }
}
