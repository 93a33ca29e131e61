using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Regimes;

namespace CrnTimescales.Numerics.Measures;

/// <summary>Which regimes a model is in, by the errors of their leading flows in the file's own run.</summary>
/// <param name="Until">The end of the run.</param>
/// <param name="Errors">By the place of a row's first regime, for each row that moves and may attract.</param>
/// <param name="Stop">What ended the measurements before the last.</param>
internal sealed record RegimeFits(double Until, ImmutableSortedDictionary<int, MeasuredError> Errors, Stop? Stop)
{
    // A regime without a name, or one that assumes more, is not preferred for an error that is only a little less.
    private const double NotablyBetter = 2;

    /// <summary>Those whose error is small to the end of the run.</summary>
    public IEnumerable<int> Holding => Errors.Where(one => one.Value.Fit == Fit.Good).Select(one => one.Key);

    /// <summary>
    /// For each of those, the share by which its manifold's equations fail along the run. The error hides that in a
    /// species which stays far below its peak, so a flow may hold although its assumption does not.
    /// </summary>
    public ImmutableDictionary<int, double> Imbalances { get; private init; } = [];

    private ImmutableHashSet<int> Named { get; init; } = [];

    /// <summary>The one that holds best, among those whose equations hold too if there are any.</summary>
    public int? Current =>
        Holding.GroupBy(place => Imbalances[place] > MeasuredError.GoodError).MinBy(alike => alike.Key) is { } best
            ? best.Where(place => Error(place) <= NotablyBetter * best.Min(Error))
                .MinBy(place => Named.Contains(place) ? Error(place) : double.PositiveInfinity)
            : null;

    /// <summary>Among those that last through the run, the one with the least error.</summary>
    public int? Nearest =>
        Errors
            .Where(one => one.Value.Breakdown is null && double.IsFinite(Error(one.Key)))
            .Select(one => (int?)one.Key)
            .MinBy(place => Error(place!.Value));

    /// <summary>Among those that hold until they break down, as at a fold, the one that lasts longest.</summary>
    public int? Passing =>
        Errors
            .Where(one =>
                one.Value is { Breakdown: not null, Fit: Fit.Rough, Deviation.Error: <= MeasuredError.GoodError }
            )
            .Select(one => (int?)one.Key)
            .MaxBy(place => Errors[place!.Value].Until);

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
        List<(int, MeasuredError)> Run(IGrouping<Network, int> places, Budget budget)
        {
            var own = new NumericModel(places.Key, budget);
            return [.. places.Select(place => (place, MeasuredError.Of(found.Regimes[place].Level!, 1, own, end)))];
        }

        var errors = ImmutableSortedDictionary.CreateBuilder<int, MeasuredError>();
        var imbalances = ImmutableDictionary.CreateBuilder<int, double>();
        var (work, count) = (model.Budget.Start(Allowance.RegimeRuns), jobs.Sum(job => job.Count()));
        Stop? RunAll()
        {
            foreach (var (place, error) in model.Budget.InOrder(jobs, Run).SelectMany(errorsOfSet => errorsOfSet))
            {
                if (error.Fit == Fit.Good)
                {
                    imbalances[place] = found.Regimes[place].Equations.Max(equation => Imbalance(equation, measure));
                }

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
        return new RegimeFits(end, errors.ToImmutable(), outcome.Stop ?? outcome.Value)
        {
            Imbalances = imbalances.ToImmutable(),
            Named = [.. errors.Keys.Where(place => found.Regimes[place].Name is not null)],
        };
    }

    public double Error(int place) => Errors[place].Deviation.Error;

    /// <summary>
    /// An equation's sum over the sizes of its terms, each added up over the run. One term has nothing to balance.
    /// </summary>
    private static double Imbalance(Expr equation, ErrorMeasure measure)
    {
        var tape = measure.Model.Compile(equation.Terms);
        var terms = Array.ConvertAll(measure.Points, point => tape.Evaluate(point.Time, point.State));
        var size = terms.Sum(values => values.Sum(Math.Abs));
        return equation.Terms.Length > 1 && size > 0 ? terms.Sum(values => Math.Abs(values.Sum())) / size : 0;
    }
}
