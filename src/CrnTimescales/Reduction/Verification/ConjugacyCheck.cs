using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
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
    private const int Tries = 4;
    private const int RealTries = 16;
    private const int SpareOrders = 8;

    private readonly Level level = series.Level;
    private readonly GradedField graded = series.Level.Graded;
    private readonly Printer printer = new(series.Level.Graded);

    public CheckMethod Run()
    {
        var variables = graded.Variables;
        var sides = graded.Network.RightHandSides().Select(graded.Expand).ToList();
        var isRational =
            level.LevelsFromFirst.All(step =>
                step.Space.Constraints.IsEmpty
                && !variables.AtomsIn(step.Chart.Map.Values.SelectMany(f => f.Variables)).Any()
            )
            && !sides
                .Nodes()
                .Any(node =>
                    node.Kind == ExprKind.Call
                    || node is { Kind: ExprKind.Power, Arguments: [_, not { IsNumber: true, Value.IsInteger: true }] }
                );
        var attempts = isRational
            ? Enumerable.Range(1, Tries).Select(seed => Holds(sides, Residues(seed)))
            : new Domain(level.Space, graded.Species.Zip(level.Species(0)))
                .ModeratePoints.Take(RealTries)
                .Select(point => Holds(sides, v => Rounded.FromReal(point[v])));

        // A wrong formula fails almost everywhere, and a right one only where a double underflows.
        var failures = 0;
        foreach (var holds in attempts.OfType<bool>().Take(isRational ? 1 : Tries))
        {
            if (holds)
            {
                return isRational ? CheckMethod.Modular : CheckMethod.FloatingPoint;
            }

            failures++;
        }

        return failures == 0
            ? CheckMethod.None
            : throw new InvalidOperationException(
                string.Create(CultureInfo.InvariantCulture, $"the conjugacy equation fails on level {level.Number}")
            );
    }

    private Func<int, Residue> Residues(int seed)
    {
        var random = new Random(seed);
        var drawn = Enumerable
            .Range(0, graded.Ring.Count)
            .Select(_ => new Residue((ulong)random.NextInt64(1, (long)Residue.Prime)))
            .ToList();
        var replaced = level
            .LevelsFromFirst.SelectMany(step => step.Chart.Map)
            .Where(pair => graded.Variables.IsConstant(pair.Key))
            .DistinctBy(pair => pair.Key)
            .ToDictionary();
        Residue ValueOf(int variable) =>
            replaced.TryGetValue(variable, out var value)
                ? new PointEvaluator<Residue>(printer, level.Space, ValueOf).Of(value)[0]
                : drawn[variable];
        return ValueOf;
    }

    /// <summary>Null if the point is a pole, or a double overflows there.</summary>
    private bool? Holds<T>(List<Expr> sides, Func<int, T> valueOf)
        where T : struct, IScalar<T>
    {
        var evaluator = new PointEvaluator<T>(printer, level.Space, valueOf);
        var faults = ManifoldDefects(sides, evaluator, valueOf).Where(defect => !defect.IsNegligible).ToList();
        if (faults.Count == 0 && !series.Fibres.IsEmpty)
        {
            faults = [.. FibreDefects(sides, evaluator, valueOf).Where(defect => !defect.IsNegligible)];
        }

        return faults.TrueForAll(defect => defect.IsDefined) ? faults.Count == 0 : null;
    }

    private IEnumerable<T> ManifoldDefects<T>(List<Expr> sides, PointEvaluator<T> evaluator, Func<int, T> valueOf)
        where T : struct, IScalar<T>
    {
        var count = series.Species.Length;
        var embedding = series.Species.Select(order => order.Select(evaluator.Of).ToList()).ToList();
        var flow = series.Flow.Select(order => order.Select(rate => evaluator.Of(rate)[0]).ToList()).ToList();
        var field = NetworksField(sides, count, (s, i) => i < count ? embedding[i][s][0] : default, valueOf);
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
    private IEnumerable<T> FibreDefects<T>(List<Expr> sides, PointEvaluator<T> evaluator, Func<int, T> valueOf)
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
            level.Flow(i + level.Field.Offset).Select(rate => evaluator.Of(rate)[0]).ToList()
        );
        var basis = series
            .Fibres.Select(term => term.Basis.Select(row => row.Select(evaluator.Of).ToList()).ToList())
            .ToList();
        ImmutableArray<Jet<T>> FieldAt(Func<int, int, T> point) =>
            level.Above is null
                ? NetworksField(sides, 2 * count, point, valueOf)
                : Evaluate(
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

    /// <summary>The coefficient of eps^order in Df·r.</summary>
    private static T Transport<T>(Func<int, T[]> f, List<List<T>> flow, int order)
        where T : struct, IScalar<T> =>
        Enumerable
            .Range(0, order + 1)
            .SelectMany(j => flow[order - j].Select((rate, c) => f(j)[c + 1] * rate))
            .Aggregate(default(T), (a, b) => a + b);

    private ImmutableArray<Jet<T>> NetworksField<T>(
        List<Expr> sides,
        int count,
        Func<int, int, T> point,
        Func<int, T> valueOf
    )
        where T : struct, IScalar<T>
    {
        var scales = graded.System.Scales.ToList();
        var length = count + Math.Abs(graded.TimeShift) + scales.Max() + SpareOrders;
        return
        [
            .. Evaluate(sides, graded.Species, length, point, valueOf, s => scales[s])
                .Select((rate, s) => rate.Shifted(-scales[s] - graded.TimeShift)),
        ];
    }

    private ImmutableArray<Jet<T>> Evaluate<T>(
        List<Expr> expressions,
        ImmutableArray<int> coordinates,
        int length,
        Func<int, int, T> point,
        Func<int, T> valueOf,
        Func<int, int> scale
    )
        where T : struct, IScalar<T> =>
        Jet<T>.Evaluate(
            expressions,
            length,
            name =>
            {
                var variable = graded.Variables.Find(name)!.Value;
                return coordinates.IndexOf(variable) is >= 0 and var x
                    ? Jet<T>.Of(length, i => point(x, i), scale(x))
                    : Jet<T>.Constant(length, valueOf(variable));
            }
        );
}
