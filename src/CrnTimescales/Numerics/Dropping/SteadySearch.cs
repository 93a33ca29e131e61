using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>
/// Makes a gas smaller one equation at a time, by dropping a species or putting it in steady state, whichever errs
/// least. The spectral gap closes at a front although steady states stay good, so only errors are looked at. Where the
/// best such cut misses the bound, other steps and steady species are dropped or brought back to make up for it.
/// </summary>
/// <param name="pruning">The network's skeletons, and their judge.</param>
/// <param name="kinds">The kinds of cut that may be made.</param>
/// <param name="tolerance">Of the final model.</param>
/// <param name="budget">For progress and cancellation.</param>
internal sealed class SteadySearch(PruningTools pruning, IReadOnlyList<CutKind> kinds, double tolerance, Budget budget)
{
    // Shares of the tolerance. What is left over is for the errors between the points, and for the user's solver.
    private const double Sought = 0.94;
    private const double Accepted = 0.97;

    // A species that is dropped makes a shorter model than one that is solved for, and may err by this share more.
    private const double CostOfSteady = 0.05;

    // How many of the best cuts are tried in earnest, and how often one is mended at further points.
    private const int Rivals = 3;
    private const int MostRepairs = 5;

    // Making up for a cut goes on while each round leaves at most this share of the error.
    private const double Gain = 0.93;

    // Shares of what is left of the tolerance: cuts that each add less than the first are made together, within the second.
    private const double Cheap = 0.15;
    private const double AllCheap = 0.3;
    private const int FewestAtOnce = 3;

    // What each cut last added to the error. That changes slowly, so only the likeliest are measured again.
    private readonly Dictionary<Cut, double> costs = [];
    private Meter? meter;

    /// <summary>The last cut that was not made, if there was one. It misses the tolerance.</summary>
    public Skeleton? Beyond { get; private set; }

    private bool IsSpent => (meter ??= pruning.Judge.Account.Start(Allowance.SteadySearch)).IsSpent;

    private double Hopeless => 10 * tolerance;

    private bool MayDrop => kinds.Contains(CutKind.Species);

    /// <summary>Ever smaller skeletons, each within the tolerance at the corners and at the points between.</summary>
    public IEnumerable<Skeleton> From(Skeleton start)
    {
        for (var current = start; !IsSpent && Smaller(current) is { } next; current = next)
        {
            yield return next;
        }
    }

    /// <summary>A skeleton of the same size that holds at the points of this scrutiny, or null if none was found.</summary>
    public Skeleton? Mended(Skeleton trial, Scrutiny scrutiny)
    {
        for (var repair = 0; repair < MostRepairs; repair++)
        {
            var measured = pruning.Trials([trial.Cuts], trial.Equations, Hopeless).Single();
            if (measured is null || (repair > 0 && measured.Error <= Sought * tolerance))
            {
                // Only the model as it is written has failed, and the trials say nothing of that.
                return null;
            }

            if ((trial = MadeUpFor(measured)).Error > Sought * tolerance)
            {
                return null;
            }

            if (Holding(trial, scrutiny) is { } held)
            {
                return held;
            }
        }

        return null;
    }

    /// <summary>The same equations with as few steady species and steps as keep the tolerance, or null.</summary>
    public Skeleton? Shortened(Skeleton model)
    {
        List<Cut> cuts = [.. pruning.Species, .. pruning.Steps];
        for (var repair = 0; MayDrop && repair < MostRepairs; repair++)
        {
            // The last steps to go may leave species idle. After a failure, the judge knows the point of it.
            pruning.Pruner.Forget();
            var shorter = pruning.Pruner.Pass(model, cuts, Sought * tolerance);
            pruning.Pruner.Forget();
            shorter = pruning.Pruner.Pass(shorter, pruning.Species, Sought * tolerance);
            if (Holding(shorter, Scrutiny.Fresh) is { } confirmed)
            {
                return confirmed;
            }

            // Where only the model as it is written fails, the trials cannot tell which cut is to blame.
            cuts = [.. shorter.Cuts.Except(model.Cuts)];
            var isExplained =
                pruning.Trials([shorter.Cuts], model.Equations, Hopeless).Single()?.Error > Sought * tolerance;
            cuts = isExplained ? cuts : cuts[..(cuts.Count / 2)];
        }

        return null;
    }

    /// <summary>The skeleton with its errors at the points of this scrutiny, or null if it misses the bound there.</summary>
    private Skeleton? Holding(Skeleton trial, Scrutiny scrutiny)
    {
        Report(trial, scrutiny == Scrutiny.Fresh ? "confirming on fresh points" : "checking over the ranges");
        var errors = pruning.Judge.Errors(trial.Network, Accepted * tolerance, scrutiny);
        return errors.Error <= Accepted * tolerance ? trial with { Errors = errors } : null;
    }

    private Skeleton? Smaller(Skeleton current)
    {
        // Costs are reckoned from the error at the same few points.
        current = pruning.Trials([current.Cuts], current.Equations, Hopeless).Single() ?? current;
        var ranked = Ranked(current);
        if (WithAllCheapCuts(current) is { } much)
        {
            return much;
        }

        Beyond = ranked.FirstOrDefault();
        foreach (var trial in ranked.Take(Rivals))
        {
            if (Mended(trial, Scrutiny.Design) is { } found)
            {
                Beyond = null;
                return found;
            }

            costs[trial.Cuts[^1]] += tolerance;
        }

        return null;
    }

    /// <summary>Several cuts at once that hardly add to the error, as most of a large mechanism's do, or null.</summary>
    private Skeleton? WithAllCheapCuts(Skeleton current)
    {
        var room = (Sought * tolerance) - current.Error;
        var cheap = Possible(current)
            .Where(cut => costs.GetValueOrDefault(cut, tolerance) < Cheap * room)
            .OrderBy(cut => Math.Abs(costs[cut]) + (cut.Kind == CutKind.Steady ? Cheap * room / 2 : 0))
            .DistinctBy(cut => cut.Name)
            .ToList();
        var bound = current.Error + (AllCheap * room);
        for (var count = cheap.Count; count >= FewestAtOnce; count /= 2)
        {
            var batch = pruning
                .Trials([current.Cuts.AddRange(cheap.Take(count))], current.Equations - 1, bound)
                .Single();
            if (batch?.Error <= bound && Mended(batch, Scrutiny.Design) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private IEnumerable<Cut> Possible(Skeleton current) =>
        current
            .Network.Species.Select(one => one.Name)
            .Except(current.Network.Pruning!.Steady)
            .SelectMany(_ => kinds, (species, kind) => new Cut(kind, species))
            .Where(pruning.Allows);

    /// <summary>The skeletons with one cut more that err least, the best of them measured anew.</summary>
    private List<Skeleton> Ranked(Skeleton current)
    {
        Report(current, "looking for the next species to eliminate");
        var waiting = Possible(current).OrderBy(cut => costs.GetValueOrDefault(cut, double.NegativeInfinity)).ToList();
        var found = new List<Skeleton>();
        double Score(Skeleton one) => one.Error + (one.Cuts[^1].Kind == CutKind.Steady ? CostOfSteady * tolerance : 0);
        bool MayBeBetter(Cut cut) =>
            found.Count < Rivals
            || !costs.TryGetValue(cut, out var cost)
            || current.Error + cost < Score(found[Rivals - 1]);
        foreach (
            var (cut, trial) in waiting.Zip(
                pruning.Trials(waiting.ConvertAll(current.Cuts.Add), current.Equations - 1, Hopeless)
            )
        )
        {
            var wasLikely = MayBeBetter(cut);
            costs[cut] = (trial?.Error ?? double.PositiveInfinity) - current.Error;
            if (trial?.Error <= Hopeless)
            {
                found.Insert(found.FindLastIndex(one => Score(one) <= Score(trial)) + 1, trial);
            }

            if (!wasLikely)
            {
                break;
            }
        }

        return found;
    }

    /// <summary>Lowers the error until it is within the bound, by changes that add no equation.</summary>
    private Skeleton MadeUpFor(Skeleton trial)
    {
        var compensation = new Compensation(pruning, kinds, Hopeless);
        var last = double.PositiveInfinity;
        while (trial.Error > Sought * tolerance && trial.Error < Gain * last && !IsSpent)
        {
            Report(trial, "making up for the last cut");
            (last, trial) = (trial.Error, compensation.Improve(trial));
        }

        return trial;
    }

    private void Report(Skeleton at, string doing) =>
        budget.Report($"{Figures.Count(at.Equations)} equations, error {Figures.Percent(at.Error)}: {doing}");
}
