using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;

namespace CrnTimescales.Reduction.Verification;

internal enum CheckMethod
{
    /// <summary>No point was found at which every formula has a value.</summary>
    None,

    /// <summary>At a seeded point modulo 2^61 - 1.</summary>
    Modular,

    /// <summary>
    /// At a seeded real point, to within rounding: roots, logarithms and constraints have no residues.
    /// </summary>
    FloatingPoint,
}

/// <summary>
/// Puts a level's finished series into the user's own equations, and into the conjugacy equation of the fibres. It
/// decides no result, so one point is enough; a failure is a fault of ours, and no formula is then shown.
/// </summary>
internal sealed class ConjugacyCheck(LevelSeries series)
{
    private readonly Level level = series.Level;
    private readonly GradedField graded = series.Level.Graded;
    private readonly Printer printer = new(series.Level.Graded);
    private readonly TestPoints points = new(
        series.Level.Graded,
        [.. series.Level.LevelsFromFirst.Select(step => step.Chart)],
        series.Species[0]
    );

    public CheckMethod Run()
    {
        // Each derivative that the check reads must have a symbol before a point is drawn.
        foreach (var input in graded.Forcing?.Moving ?? [])
        {
            graded.Forcing!.Velocity(input);
        }

        return points.Run(Holds, Holds);
    }

    /// <summary>Null if the point is a pole, or a double overflows there.</summary>
    private bool? Holds<T>(Func<int, T> valueOf)
        where T : struct, IScalar<T>
    {
        var still = new PointEvaluator<T>(printer, level.Space, valueOf);
        var evaluator = level.Drift is { } drift
            ? new(printer, level.Space, valueOf) { Drift = v => still.Of(drift.Velocity(v))[0] }
            : still;
        var faults = ManifoldDefects(evaluator, valueOf).Where(defect => !defect.IsNegligible).ToList();
        if (faults.Count == 0 && !series.Fibres.IsEmpty)
        {
            faults = [.. FibreDefects(evaluator, valueOf).Where(defect => !defect.IsNegligible)];
        }

        return faults.TrueForAll(defect => defect.IsDefined) ? faults.Count == 0 : null;
    }

    private IEnumerable<T> ManifoldDefects<T>(PointEvaluator<T> evaluator, Func<int, T> valueOf)
        where T : struct, IScalar<T>
    {
        var count = series.Species.Length;
        var embedding = series.Species.Select(order => order.Select(evaluator.Of).ToList()).ToList();
        var flow = series.Flow.Select((order, i) => Velocity(order, i, evaluator)).ToList();
        var field = points.NetworksField(count, (s, i) => i < count ? embedding[i][s][0] : default, valueOf);
        var constraints = level.Space.Constraints.Select(constraint => evaluator.Of(constraint.Equation));
        return Enumerable
            .Range(0, count)
            .SelectMany(i =>
                field
                    .Select((rate, s) => Transport(j => embedding[j][s], flow, i) - rate[i])
                    .Concat(
                        constraints.Select(equation =>
                            Transport(j => j == 0 ? equation : new T[equation.Length], flow, i)
                        )
                    )
            );
    }

    /// <summary>
    /// DF·N is read off F(phi + eps^K·N) - F(phi), whose terms beyond the linear one start at eps^2K.
    /// </summary>
    private IEnumerable<T> FibreDefects<T>(PointEvaluator<T> evaluator, Func<int, T> valueOf)
        where T : struct, IScalar<T>
    {
        var (count, above) = (series.Fibres.Length, level.Field.Space.Coordinates);
        var orders = Enumerable.Range(0, count).ToList();
        var phi = orders.ConvertAll(i =>
            above
                .Select(v =>
                    evaluator.Of(
                        level.Manifold.OnManifold(j => j == 0 ? graded.Ring.Variable(v) : graded.Ring.Zero, i)
                    )[0]
                )
                .ToList()
        );
        var flow = orders.ConvertAll(i =>
            Velocity(level.Flow(i + level.Field.Offset), i + level.Field.Offset, evaluator)
        );
        var basis = series
            .Fibres.Select(term => term.Basis.Select(row => row.Select(evaluator.Of).ToList()).ToList())
            .ToList();
        ImmutableArray<Jet<T>> FieldAt(Func<int, int, T> point) =>
            level.Above is null
                ? points.NetworksField(2 * count, point, valueOf)
                : points.Evaluate(
                    [
                        .. above.Select(
                            (_, x) =>
                                Expr.Sum(
                                    orders.Select(j =>
                                        Expr.Power(Expr.Eps, j)
                                        * printer.Plain(level.Above.Flow(level.Field.Offset + j)[x])
                                    )
                                )
                        ),
                    ],
                    above,
                    2 * count,
                    point,
                    valueOf,
                    _ => 0
                );
        var still = FieldAt((x, i) => i < count ? phi[i][x] : default);
        return Enumerable
            .Range(0, series.Fibres[0].Rates.ColumnCount)
            .SelectMany(column =>
            {
                var moved = FieldAt(
                    (x, i) =>
                        i < count ? phi[i][x]
                        : i < 2 * count ? basis[i - count][x][column][0]
                        : default
                );
                var rates = series
                    .Fibres.Select(term => term.Rates.Column(column).Select(rate => evaluator.Of(rate)[0]).ToList())
                    .ToList();
                T Stretch(int x, int i) =>
                    orders
                        .Take(i + 1)
                        .SelectMany(j => basis[j][x].Zip(rates[i - j], (entry, rate) => entry[0] * rate))
                        .Aggregate((a, b) => a + b);
                return from i in orders
                       from x in Enumerable.Range(0, above.Length)
                       select Stretch(x, i)
                           + Transport(j => basis[j][x][column], flow, i)
                           - moved[x][count + i]
                           + still[x][count + i];
            });
    }

    /// <summary>One order of the flow. The inputs' time is one more coordinate, which moves at the rate 1.</summary>
    private List<T> Velocity<T>(ImmutableArray<RationalFunction> flow, int order, PointEvaluator<T> evaluator)
        where T : struct, IScalar<T> =>
        [
            .. flow.Select(rate => evaluator.Of(rate)[0]),
            .. graded.Forcing is { } forcing ? [T.From(order == forcing.Order ? 1 : 0)] : Array.Empty<T>(),
        ];

    /// <summary>The coefficient of eps^order in Df·r.</summary>
    private static T Transport<T>(Func<int, T[]> f, List<List<T>> flow, int order)
        where T : struct, IScalar<T> =>
        Enumerable
            .Range(0, order + 1)
            .SelectMany(j => flow[order - j].Select((rate, c) => f(j)[c + 1] * rate))
            .Aggregate(default(T), (a, b) => a + b);
}
