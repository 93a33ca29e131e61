using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Search;

namespace CrnTimescales.Reduction.Regimes;

/// <summary>
/// Finds the Tikhonov-Fenichel parameter values: each set of parameters at whose zero the field has a normally
/// hyperbolic manifold of equilibria, with more dimensions than the conserved totals give it.
/// </summary>
internal static class RegimeSearch
{
    /// <summary>A cancellation or the end of the allowance ends it with what it has found.</summary>
    public static RegimeList Run(RegimeScope scope, Budget budget, Allowance? allowance = null)
    {
        var (sets, work) = (scope.Sets.ToList(), budget.Start(allowance ?? Allowance.Regimes));
        var (regimes, undecided, tried) = (new List<FoundRegime>(), new List<OpenSet>(), 0);
        var (merger, names) = (new FlowMerger(), new RegimeNames(scope));
        var rows = new OrderedDictionary<(int Flow, string Stability), List<int>>();
        var singular = sets.Where(scope.HavePole).ToHashSet();
        void Keep(Reduced one)
        {
            var (regime, level) = (one.Regime, one.Regime.Level!);
            var first = merger.FirstLike(regimes.Count, level, one.Rates);
            var key = (first, StabilityOf(regime));
            var isNew = rows.TryAdd(key, []);
            rows[key].Add(regimes.Count);
            regimes.Add(
                regime with
                {
                    SameFlow = first < regimes.Count ? first : null,
                    Name = regime.MayAttract ? names.Of(regime.Small, level) : null,
                    Level = isNew ? level : null,
                }
            );
        }

        Stop? TryAll()
        {
            foreach (
                var found in budget.InOrder(
                    sets,
                    (set, own) => singular.Contains(set) ? SetResult.None : Try(scope, set, own)
                )
            )
            {
                found.Regimes.ForEach(Keep);
                undecided.AddRange(found.Stop is { } stop ? [new(sets[tried], stop)] : []);
                budget.Report(
                    $"set {Figures.Count(++tried)} of {Figures.Count(sets.Count)}: "
                        + $"{Figures.Count(rows.Count)} regimes so far"
                );
                if (work.IsSpent && tried < sets.Count)
                {
                    return Stop.OutOfWork;
                }
            }

            return null;
        }

        var end = Outcome.Of(TryAll, also: StopKind.Cancelled);
        return new(
            scope,
            [.. regimes],
            [.. rows.Values.Select(members => new RegimeRow([.. members]))],
            [.. undecided],
            [.. sets.Take(tried).Where(singular.Contains)],
            tried,
            end.Stop ?? end.Value
        );
    }

    // The fast motions of two sets differ, so one manifold may attract under one and not under the other.
    private static string StabilityOf(FoundRegime regime) =>
        $"{regime.Stability} {regime.MayAttract} {regime.IsAtRest}";

    private static SetResult Try(RegimeScope scope, ImmutableArray<string> small, Budget budget)
    {
        var result = budget
            .Try(Allowance.Branches, () => new GradedField(scope.With(small), budget), also: StopKind.BadInput)
            .Then(graded => Outcome.Of(() => Follow(scope, small, graded), also: StopKind.BadInput));
        return result.IsFinished ? result.Value : new([], result.Stop);
    }

    private static SetResult Follow(RegimeScope scope, ImmutableArray<string> small, GradedField graded)
    {
        // If every term is small, the field is 0 at eps = 0, and the set only changes the unit of time.
        if (graded.TimeShift != scope.Plain.TimeShift)
        {
            return SetResult.None;
        }

        var trial = Trial.Of(graded, Trial.Depth, branch => branch.Dimension > graded.Totals.Length);
        if (trial is not { IsFinished: true, Value.Followed: [_, ..] })
        {
            return new([], trial.Stop);
        }

        // An analysis that is not told the branch drops the terms that are absent from the file's run, if it must.
        var needsNumber = trial.Value.Usable.Length > 1 || !new InitialStates(graded).AbsentFromRates.IsEmpty;
        var formulas = new RegimeFormulas(scope, small, graded);
        Reduced Describe(TriedBranch tried)
        {
            var laws = new RateLaws(tried.Chain.Levels[0], Trial.Depth, seeksAll: false);
            return new(formulas.Of(tried, needsNumber, laws) with { Level = tried.Chain.Levels[0] }, laws.Rates);
        }

        var found = trial
            .Value.Followed.Select(tried =>
                tried.Chain.End.Stop ?? graded.Variables.Budget.Try(Allowance.OneRegime, () => Describe(tried))
            )
            .ToList();
        return new(
            [.. found.Select(one => one.Value).OfType<Reduced>()],
            found.Select(one => one.Stop).FirstOrDefault(stop => stop is not null)
        );
    }

    private sealed record Reduced(FoundRegime Regime, ImmutableArray<RationalFunction> Rates);

    private sealed record SetResult(List<Reduced> Regimes, Stop? Stop)
    {
        public static SetResult None => new([], null);
    }
}
