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

    private readonly OrderedDictionary<RangePoint, int> failures = [];
    private List<RangePoint> points = [.. runs.Design];

    public RangeRuns Runs => runs;

    /// <summary>Where most of the models have failed, to end a clause on the tolerance.</summary>
    public string Obstacle =>
        " over the ranges"
        + (
            failures.Count == 0
                ? ""
                : $"; the point that turned down the most models is {runs.Coverage.Text(failures.MaxBy(one => one.Value).Key)}"
        );

    /// <summary>The most work that one run may take. A model that is slower counts as failing.</summary>
    public Allowance? OneRun { get; init; }

    public void PutFirst(IEnumerable<RangePoint> hard) => points = [.. hard.Union(points)];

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

        // Most models fail at the first point, and then no other core should have started.
        foreach (var sample in runs.Judge(wanted.Take(1), judge).Concat(runs.Judge(wanted.Skip(1), judge)))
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
            failures[worst.Point] = failures.GetValueOrDefault(worst.Point) + 1;
        }

        return worst.Error <= tolerance;
    }

    /// <summary>A flow with each start that is a formula, the shortest first.</summary>
    public static List<WrittenModel> Started(ReducedModel flow, ReferenceRun reference) =>
        [.. StartFormulas.Of(flow, reference).Select(model => new WrittenModel(flow, model))];

    /// <summary>The first start with which a flow meets the tolerance, or else the best, with its worst error.</summary>
    public Start StartOf(ReducedModel flow, ReferenceRun reference)
    {
        var all = Started(flow, reference) is [_, ..] some
            ? some
            : [new(flow, StartFormulas.Unjudged(flow, reference.Budget))];
        var passing =
            all.Find(one => Passes(one, Rigour.Design) && !one.StartsNegative && Passes(one, Rigour.Worst))
            ?? all.Find(one => Passes(one, Rigour.Worst));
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

    private PointJudge Judge(WrittenModel model, double bound) =>
        (_, measure, budget) =>
            OneRun is { } allowance
                ? Deviation.Of(budget.Try(allowance, () => model.Run(measure, bound, budget)))
                : model.Run(measure, bound, budget);
}
