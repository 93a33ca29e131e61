using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Regimes;

namespace CrnTimescales.Numerics.Measures;

/// <summary>Which regimes a model is in, by the errors of their leading flows in the file's own run.</summary>
/// <param name="Until">The end of the run.</param>
/// <param name="Errors">By the place of a row's first regime, for each row that moves and may attract.</param>
/// <param name="Stop">What ended the measurements before the last.</param>
internal sealed record RegimeFits(double Until, ImmutableSortedDictionary<int, MeasuredError> Errors, Stop? Stop)
{
    // A regime that assumes more is not preferred for an error that is only a little less.
    private const double NotablyBetter = 2;

    /// <summary>Those whose error is small to the end of the run.</summary>
    public IEnumerable<int> Holding => Errors.Where(one => one.Value.Fit == Fit.Good).Select(one => one.Key);

    /// <summary>The one that holds best.</summary>
    public int? Current =>
        Holding
            .Where(place => Error(place) <= NotablyBetter * Holding.Min(Error))
            .Select(place => (int?)place)
            .FirstOrDefault();

    /// <summary>Among those that last through the run, the one with the least error.</summary>
    public int? Nearest =>
        Errors
            .Where(one => one.Value.Breakdown is null && double.IsFinite(Error(one.Key)))
            .Select(one => (int?)one.Key)
            .MinBy(place => Error(place!.Value));

    public int Unmeasured => Errors.Values.Count(error => error.Fit == Fit.Unmeasured);

    /// <summary>Or else why the run cannot tell them apart.</summary>
    public static Outcome<RegimeFits> Of(RegimeList found, NumericModel model, double? until)
    {
        if ((until ?? Horizon.Of(model)) is not { } end)
        {
            return new Stop(StopKind.NoReduction, "nothing moves from the file's start");
        }

        var measure = new ErrorMeasure(model, end);
        if (measure.ChangeFrom(measure.Start) <= MeasuredError.GoodError)
        {
            return new Stop(
                StopKind.NoReduction,
                $"no species changes by a tenth between t = {Figures.Short(measure.Start)} and {Figures.Short(end)}",
                "give another --until"
            );
        }

        // The branches of one set share their formulas' ring, which is for one thread.
        var jobs = found
            .Rows.Select(row => row.Members[0])
            .Where(place => found.Regimes[place] is { MayAttract: true, Order: not null })
            .GroupBy(place => found.Regimes[place].Network)
            .ToList();
        List<(int, MeasuredError)> Run(IGrouping<Networks.Network, int> places, Budget budget)
        {
            var own = new NumericModel(places.Key, budget);
            return [.. places.Select(place => (place, MeasuredError.Of(found.Regimes[place].Level!, 1, own, end)))];
        }

        var errors = ImmutableSortedDictionary.CreateBuilder<int, MeasuredError>();
        var (work, count) = (model.Budget.Start(Allowance.RegimeRuns), jobs.Sum(job => job.Count()));
        Stop? RunAll()
        {
            foreach (var (place, error) in model.Budget.InOrder(jobs, Run).SelectMany(errorsOfSet => errorsOfSet))
            {
                errors[place] = error;
                model.Budget.Report($"measuring regime {Figures.Count(errors.Count)} of {Figures.Count(count)}");
                if (work.IsSpent && errors.Count < count)
                {
                    return Stop.OutOfWork;
                }
            }

            return null;
        }

        var outcome = Outcome.Of(RunAll, also: StopKind.Cancelled);
        return new RegimeFits(end, errors.ToImmutable(), outcome.Stop ?? outcome.Value);
    }

    public double Error(int place) => Errors[place].Deviation.Error;
}
