using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Quasisteady;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>At how many points of the ranges a network is judged.</summary>
internal enum Scrutiny
{
    /// <summary>Those that have been the worst for others.</summary>
    Few,
    Design,

    /// <summary>The design and fresh points, and by the run that a user would make.</summary>
    Fresh,
}

/// <summary>Decides whether what is left of a network will do.</summary>
internal interface ISkeletonJudge
{
    /// <summary>It is charged for all that is judged.</summary>
    Budget Account { get; }

    /// <summary>The errors in the targets. Once one is beyond the bound, there need be no more.</summary>
    RangeError Errors(Network skeleton, double bound, Scrutiny scrutiny);
}

/// <summary>Judges a network by its runs against the whole one's.</summary>
internal sealed class RunJudge(RangeRuns runs) : ISkeletonJudge
{
    private const int FirstPoints = 5;
    private const int MostSampleRuns = 9;

    // A run is measured well beyond its bound, to tell whether a looser one would be worth a trial.
    private const double MeasuredBeyond = 10;
    private const double GasMeasuredBeyond = 2;

    // For each node of the formulas.
    private const long WorkOfCompiling = 4000;
    private const long WorkOfStarting = 1500;
    private const long WorkOfAStep = 30;

    // The formulas of a gas share most of their nodes.
    private const long RepeatsInAGas = 8;

    private readonly List<RangePoint> worst = [.. runs.Design.Take(FirstPoints)];

    public Budget Account => runs.Account;

    /// <summary>The whole network's runs at the centre and at some corners.</summary>
    public List<ErrorMeasure> SampleRuns => field ??= Samples();

    /// <summary>For a gas.</summary>
    public Balances Balances => field ??= new(SampleRuns);

    public RangeError Errors(Network skeleton, double bound, Scrutiny scrutiny)
    {
        var judge =
            scrutiny != Scrutiny.Few && skeleton.Pruning is { Steady.IsEmpty: false }
                ? WrittenGas.Judge(skeleton, Balances, runs.Coverage, GasMeasuredBeyond * bound)
                : ByItsEquations(skeleton, bound, scrutiny, Account);
        var points = scrutiny == Scrutiny.Few ? worst : worst.Concat(runs.Design);
        var samples = UpTo(bound, scrutiny == Scrutiny.Fresh ? [] : runs.Judge(points, judge));
        return Learnt(samples.IsEmpty ? runs.Worst(judge, bound) : new(samples), bound);
    }

    /// <summary>The errors of a gas as it is written in code, on fresh points too.</summary>
    public RangeError AsWritten(Network gas) =>
        runs.Worst(WrittenGas.Judge(gas, Balances, runs.Coverage, double.PositiveInfinity));

    /// <summary>
    /// Skeletons with their errors at the few points, in their order, each made and judged on a core of its own as they
    /// are read. One that is made null stays so.
    /// </summary>
    public IEnumerable<Skeleton?> AtFewPoints<T>(IReadOnlyList<T> trials, Func<T, Skeleton?> make, double bound)
    {
        var points = runs.At(worst).ToList();
        Skeleton? Judged(T trial, Budget budget)
        {
            if (make(trial) is not { } made)
            {
                return null;
            }

            var judge = ByItsEquations(made.Network, bound, Scrutiny.Few, budget);
            var samples = points.Select(one => RangeRuns.Judge(one.Point, one.Measure, judge, budget));
            return made with { Errors = new(UpTo(bound, samples)) };
        }

        return Account.InOrder(trials, Judged);
    }

    private static ImmutableArray<PointError> UpTo(double bound, IEnumerable<PointError> errors)
    {
        var samples = new List<PointError>();
        foreach (var sample in errors)
        {
            samples.Add(sample);
            if (sample.Error > bound)
            {
                break;
            }
        }

        return [.. samples];
    }

    private List<ErrorMeasure> Samples()
    {
        var found = runs.Design.Take(MostSampleRuns).Select(runs.At).ToList();
        return [.. found.Where(run => run.IsFinished).DefaultIfEmpty(found[0]).Select(run => run.OrThrow())];
    }

    private RangeError Learnt(RangeError found, double bound)
    {
        if (found.Error > bound)
        {
            worst.Remove(found.Point);
            worst.Insert(0, found.Point);
        }

        return found;
    }

    private PointJudge ByItsEquations(Network skeleton, double bound, Scrutiny scrutiny, Budget account)
    {
        skeleton = skeleton.Pruning is { Steady.IsEmpty: false } ? SteadyGas.Hastened(skeleton) : skeleton;
        var size =
            20
            + skeleton
                .Reactions.SelectMany(NumericModel.Ingredients)
                .Concat(skeleton.AllExpressions())
                .Sum(formula => Math.Min(formula.Size, 10_000L));
        size /= skeleton.Gas is null ? 1 : RepeatsInAGas;
        account.Spend(WorkOfCompiling * size);
        var compiled = new Lazy<CompiledModel>(() => new(new(skeleton), runs.Coverage.NamesIn(skeleton)));
        var tolerances =
            scrutiny == Scrutiny.Fresh ? new Tolerances()
            : skeleton.Gas is null ? new(Math.Clamp(bound / 1000, Tolerances.DefaultRelative, 1e-5))
            : new(Math.Clamp(bound / 20, Tolerances.DefaultRelative, 3e-4)) { Depth = 1e-3 };
        return (point, whole, budget) =>
        {
            var model = new NumericModel(runs.Coverage.At(skeleton, point), budget) { Compiled = compiled.Value };
            var run = SingularLimitRun.OrTrajectory(
                model,
                whole.LatestEnd,
                tolerances with
                {
                    MaxSteps = 1000 + (10 * whole.Steps),
                }
            );
            try
            {
                var beyond = whole.Front is null ? MeasuredBeyond : GasMeasuredBeyond;
                return whole.Error(run, model.Compile([.. whole.Judged.Select(Expr.Symbol)]), beyond * bound);
            }
            finally
            {
                budget.Spend(
                    size * (WorkOfStarting + (WorkOfAStep * ((run as Trajectory)?.Attempts ?? 10 * whole.Steps)))
                );
            }
        };
    }
}
