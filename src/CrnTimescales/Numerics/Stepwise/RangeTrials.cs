using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>At how many points of the ranges a model is judged.</summary>
internal enum Rigour
{
    /// <summary>The few at which other models have fared worst.</summary>
    Hardest,

    /// <summary>The corners and the points between, as far as an allowance goes.</summary>
    Design,

    /// <summary>All of those, fresh ones, and a climb to the worst.</summary>
    Worst,
}

/// <summary>Holds written models to a tolerance over the ranges, and learns which points to try first.</summary>
internal sealed class RangeTrials(RangeRuns runs, double tolerance)
{
    private const int HardestPoints = 4;
    private const long WorkOfCompilingANode = 600;

    private readonly OrderedDictionary<RangePoint, int> failures = [];
    private List<RangePoint> points = [.. runs.Design];

    // Only the last flow's code is kept, since a search goes from one to the next.
    private (ReducedModel Flow, Lazy<FormulaCode> Code)? compiled;

    public RangeRuns Runs => runs;

    /// <summary>Where most of the models have failed, to end a clause on the tolerance.</summary>
    public string Obstacle =>
        " over the ranges"
        + (
            failures.Count == 0
                ? ""
                : $"; the point that turned down the most models is {runs.Coverage.Text(failures.MaxBy(one => one.Value).Key)}"
        );

    /// <summary>Whether a model that is much slower to run than the full one counts as failing, as a search needs.</summary>
    public bool IsImpatient { get; init; }

    public void PutFirst(IEnumerable<RangePoint> hard) => points = [.. hard.Union(points)];

    /// <summary>
    /// Whether a flow keeps within a bound at the hardest points if it takes over from the full model after the initial
    /// layer. Otherwise no start is worth working out.
    /// </summary>
    public bool MayPass(ReducedModel flow, double bound)
    {
        var judge = Judge(flow, bound, finder => new(finder.ErrorFromChangeOver(bound), null));
        var miss = FirstAlone([.. points.Take(HardestPoints)], judge).FirstOrDefault(one => one.Error > bound);
        if (miss is not null)
        {
            Blame(miss.Point);
        }

        return miss is null;
    }

    public bool Passes(WrittenModel model, Rigour rigour)
    {
        if (model.Errors.Values.Any(one => one.Error > tolerance))
        {
            return false;
        }

        var (judge, meter) = (Judge(model, tolerance), runs.Account.Start(Allowance.OneDesign));
        List<RangePoint> wanted =
        [
            .. points.Take(rigour == Rigour.Hardest ? HardestPoints : points.Count).Except(model.Errors.Keys),
        ];

        foreach (var sample in FirstAlone(wanted, judge))
        {
            model.Errors[sample.Point] = sample;
            if (sample.Error > tolerance || (rigour == Rigour.Design && meter.IsSpent))
            {
                break;
            }
        }

        if (rigour == Rigour.Worst && model.Worst is null && !model.Errors.Values.Any(one => one.Error > tolerance))
        {
            runs.Account.Report("searching the ranges for the largest error");
            Keep(model, runs.Worst(judge, tolerance, model.Errors.Values));
        }

        if (model.Errors.Values.MaxBy(one => one.Error) is not { } worst)
        {
            return false;
        }

        PutFirst([worst.Point]);
        if (worst.Error > tolerance)
        {
            Blame(worst.Point);
        }

        return worst.Error <= tolerance;
    }

    /// <summary>The first start with which a flow meets the tolerance, or else the best, with its worst error.</summary>
    public Start StartOf(ReducedModel flow, ReferenceRun reference)
    {
        var starts = StartFormulas.Of(flow, reference).ToList() is [_, ..] some
            ? some
            : [StartFormulas.Unjudged(flow, reference.Budget)];
        var all = starts.ConvertAll(started => new WrittenModel(flow, started));
        var passing =
            all.Find(one => Passes(one, Rigour.Design) && !one.StartsNegative && Passes(one, Rigour.Worst))
            ?? all.Concat(LayerSteps.Of(flow, reference).Select(started => new WrittenModel(flow, started)))
                .FirstOrDefault(one => Passes(one, Rigour.Worst));
        if (passing is not null)
        {
            return passing.Start;
        }

        // The runs so far were ended at the tolerance.
        PointJudge Whole(WrittenModel one) => Judge(one, double.PositiveInfinity);
        var nearest = all.MinBy(one =>
            runs.Judge(points.Take(HardestPoints), Whole(one)).Max(at => (double?)at.Error)
        )!;
        var failed = nearest.Errors.Values.Where(one => one.Error > tolerance).Select(one => one.Point);
        var known = nearest
            .Errors.Values.Where(one => one.Error <= tolerance)
            .Concat(runs.Judge(failed, Whole(nearest)));
        Keep(nearest, runs.Worst(Whole(nearest), known: known));
        return nearest.Start;
    }

    private static void Keep(WrittenModel model, RangeError found)
    {
        model.Worst = found;
        foreach (var sample in found.Samples)
        {
            model.Errors[sample.Point] = sample;
        }
    }

    private static Deviation DeviationOf(Start found) =>
        double.IsFinite(found.Error)
            ? new(found.Error, found.Species) { Timing = found.Timing, Negative = found.Negative.FirstOrDefault() }
            : Deviation.Of(new Stop(StopKind.NoReduction, found.Species));

    private void Blame(RangePoint point)
    {
        PutFirst([point]);
        failures[point] = failures.GetValueOrDefault(point) + 1;
    }

    // Most models fail at the first point, and then no other core should have started.
    private IEnumerable<PointError> FirstAlone(List<RangePoint> wanted, PointJudge judge) =>
        runs.Judge(wanted.Take(1), judge).Concat(runs.Judge(wanted.Skip(1), judge));

    private PointJudge Judge(WrittenModel written, double bound) =>
        Judge(written.Flow, bound, finder => DeviationOf(finder.Judge(written.Model)));

    private PointJudge Judge(ReducedModel flow, double bound, Func<StartFinder, Deviation> run)
    {
        var (size, accuracy) = (flow.Size, Math.Clamp(tolerance / 50_000, TrialRun.Accuracy, 1e-6));
        if (!ReferenceEquals(compiled?.Flow, flow))
        {
            var network = runs.Model.Network;
            var centre = runs.Coverage.At(network, runs.Centre);
            compiled = (flow, new(() => new(flow, new(centre, runs.Model.Budget), runs.Coverage.NamesIn(network))));
        }

        var code = compiled.Value.Code;
        return (_, measure, budget) =>
        {
            budget.Spend(WorkOfCompilingANode * size);
            var finder = new StartFinder(flow, new(measure) { Budget = budget }, bound, code.Value)
            {
                Accuracy = accuracy,
                IsImpatient = IsImpatient,
            };
            return IsImpatient ? Deviation.Of(budget.Try(Allowance.OnePoint, () => run(finder))) : run(finder);
        };
    }
}
