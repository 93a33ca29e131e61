using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;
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

    // A run is measured well beyond its bound, to tell whether a looser one would be worth a trial.
    private const double MeasuredBeyond = 10;

    // For each node of the formulas.
    private const long WorkOfCompiling = 4000;
    private const long WorkOfStarting = 1500;
    private const long WorkOfAStep = 30;

    private readonly List<RangePoint> worst = [.. runs.Design.Take(FirstPoints)];

    public Budget Account => runs.Account;

    public RangeError Errors(Network skeleton, double bound, Scrutiny scrutiny)
    {
        var size =
            20
            + skeleton
                .Reactions.SelectMany(NumericModel.Ingredients)
                .Concat(skeleton.AllExpressions())
                .Sum(formula => Math.Min(formula.Size, 10_000L));
        Account.Spend(WorkOfCompiling * size);
        var compiled = new Lazy<CompiledModel>(() => new(new(skeleton), runs.Coverage.NamesIn(skeleton)));
        var tolerances =
            scrutiny == Scrutiny.Fresh
                ? new Tolerances()
                : new(Math.Clamp(bound / 1000, Tolerances.DefaultRelative, 1e-5));
        Deviation At(RangePoint point, ErrorMeasure whole, Budget budget)
        {
            var model = new NumericModel(runs.Coverage.At(skeleton, point), budget) { Compiled = compiled.Value };
            var run = SingularLimitRun.OrTrajectory(
                model,
                runs.Until,
                tolerances with
                {
                    MaxSteps = 1000 + (10 * whole.Steps),
                }
            );
            try
            {
                return whole.Error(run, model.Compile([.. whole.Judged.Select(Expr.Symbol)]), MeasuredBeyond * bound);
            }
            finally
            {
                budget.Spend(
                    size * (WorkOfStarting + (WorkOfAStep * ((run as Trajectory)?.Attempts ?? 10 * whole.Steps)))
                );
            }
        }

        var samples = new List<PointError>();
        foreach (
            var sample in scrutiny == Scrutiny.Fresh
                ? []
                : runs.Judge(scrutiny == Scrutiny.Few ? worst : worst.Concat(runs.Design), At)
        )
        {
            samples.Add(sample);
            if (sample.Error > bound)
            {
                break;
            }
        }

        var found = samples.Count == 0 ? runs.Worst(At, bound) : new([.. samples]);
        if (found.Error > bound)
        {
            worst.Remove(found.Point);
            worst.Insert(0, found.Point);
        }

        return found;
    }
}
