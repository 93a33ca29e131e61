using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Results.Plots;

/// <summary>
/// A point of a manifold: its coordinates, the species' actual values there, and the last order's part in them.
/// </summary>
internal sealed record ManifoldPoint(double[] Coordinates, double[] State, double[] LastTerm);

/// <summary>
/// Finds points of one level's manifold at a run's own values and conserved totals. It fits them by least squares in
/// the coordinates, so graph, monomial, implicit and the user's own charts are all alike to it.
/// </summary>
internal sealed class ManifoldSampler
{
    private const int MostIterations = 8;
    private const int MostTerms = 3000;
    private const int HighestOrder = 2;

    // The share of a species' size in which misfits are counted. It is so small that the fit's damping hardly acts.
    private const double Unit = 1e-3;

    // By how much the equations of the manifold outweigh the wish to be near a target, in one fit after the other.
    private static readonly double[] Weights = [0.1, 1, 30, 1e4];

    private readonly NumericModel model;
    private readonly Point constants;
    private readonly ImmutableArray<int> moving;
    private readonly List<ImmutableArray<RationalFunction>> orders;
    private readonly double[] units;
    private readonly List<double[]> otherLaws;

    private ManifoldSampler(LevelFindings findings, NumericModel model, int order)
    {
        (Level, this.model) = (findings.Level, model);
        var (graded, variables) = (Level.Graded, Level.Graded.Variables);
        units = [.. model.Network.Graded.Scales.Select(scale => Math.Pow(model.Eps, scale))];
        moving = Level.Space.Coordinates.RemoveAll(v => variables[v].Role == Role.Total);
        var terms = 0;
        orders =
        [
            .. findings
                .Series.Species.Take(order + 1)
                .TakeWhile((term, i) => (terms += term.Sum(entry => entry.Size)) <= MostTerms || i == 0),
        ];
        var laws = graded
            .Laws.Select(law => model.Names.Select((_, i) => law.Weights[i].ToDouble() * model.VolumeOf(i)).ToArray())
            .ToList();
        otherLaws = [.. laws.Where((_, t) => !Level.Space.Free.Contains(graded.Totals[t].Variable))];
        constants = new Point(variables, []).With([
            .. model
                .Network.Parameters.Where(p => p.Value is not null)
                .Select(p =>
                    (
                        variables.Find(p.Name)!.Value,
                        model.ValueOf(Expr.Symbol(p.Name))
                            / Math.Pow(model.Eps, graded.System.SmallParameters.GetValueOrDefault(p.Name))
                    )
                ),
            .. laws.Select(
                (law, t) =>
                    (graded.Totals[t].Variable, Dot(law, model.Initial) / Math.Pow(model.Eps, graded.Laws[t].Scale))
            ),
        ]);
    }

    public Level Level { get; }

    /// <summary>The highest power of eps that its points include.</summary>
    public int Order => orders.Count - 1;

    private bool IsConstrained => !Level.Space.Constraints.IsEmpty || otherLaws.Count > 0;

    /// <summary>
    /// The manifold with its corrections, if it attracts all along a run: they grow without bound where hyperbolicity
    /// is lost. A model whose fast reactions are infinitely fast has none.
    /// </summary>
    public static ManifoldSampler For(
        LevelFindings findings,
        NumericModel model,
        IEnumerable<double[]> run,
        double[] sizes
    )
    {
        var critical = new ManifoldSampler(findings, model, 0);
        var isSteady =
            findings.Level.Stability.Kind == StabilityKind.Attracting
            || run.Select(state => critical.Near(state, sizes))
                .All(point => point is not null && critical.Attracts(point));
        var isSteadyAbove =
            findings.Level.Above?.LevelsFromFirst.All(level => level.Stability.Kind == StabilityKind.Attracting)
            ?? true;
        return isSteady && isSteadyAbove && !model.Network.Graded.IsSingularLimit
            ? new(findings, model, HighestOrder)
            : critical;
    }

    /// <summary>
    /// The point that has about the coordinates of a state close to the manifold, or null if none is found.
    /// </summary>
    public ManifoldPoint? Near(double[] state, double[] sizes)
    {
        var scaled = constants.With(Level.Graded.Species.Select((variable, i) => (variable, state[i] / units[i])));
        double[] guess = [.. moving.Select(v => scaled[v])];
        return !IsConstrained && guess.All(double.IsFinite)
            ? Accept(guess)
            : Towards(
                [.. guess.Select(value => double.IsFinite(value) ? value : 1)],
                [.. state.Select((value, i) => (i, value, sizes[i]))]
            );
    }

    /// <summary>
    /// From the coordinates given, the point whose species come closest to their targets, each measured by its own
    /// size.
    /// </summary>
    public ManifoldPoint? Towards(double[] start, (int Species, double Value, double Size)[] targets)
    {
        double[] Misfit(double[] coordinates, double weight)
        {
            var point = PointAt(coordinates);
            var state = StateAt(point);
            return
            [
                .. targets.Select(target => (state[target.Species] - target.Value) / (Unit * target.Size)),
                .. Misfits(point, state).Select(misfit => weight * misfit / Unit),
            ];
        }

        // A step along a curved constraint leaves it a little, which the last weight alone would count as a loss.
        var at = start;
        foreach (
            var weight in start.Length == 0 ? []
            : IsConstrained ? Weights
            : [1]
        )
        {
            var floor = 1e-3 * Vectors.Largest(at) + 1e-30;
            var sizes = Array.ConvertAll(at, value => Math.Abs(value) + floor);
            at = LeastSquares.Fit(at, sizes, MostIterations, 1e-7, coordinates => Misfit(coordinates, weight));
        }

        return Accept(at);
    }

    /// <summary>The fast directions at a point, in actual values. Only a first level has them in the species.</summary>
    public IEnumerable<double[]> Fibres(ManifoldPoint at)
    {
        var (point, basis) = (PointAt(at.Coordinates), Level.Manifold.Projections.FastPart.Basis);
        return Enumerable
            .Range(0, basis.ColumnCount)
            .Select(j => basis.Column(j).Select((entry, i) => units[i] * point.Of(entry)).ToArray());
    }

    public bool Attracts(ManifoldPoint at)
    {
        var (point, rates) = (PointAt(at.Coordinates), Level.Manifold.Projections.FastPart.Rates);
        return Level.Stability.Kind == StabilityKind.Attracting
            || Eigenvalues.Of(rates.RowCount, (i, j) => point.Of(rates[i, j])).All(value => value.Real < 0);
    }

    private static double Dot(double[] law, IEnumerable<double> state) =>
        law.Zip(state, (weight, value) => weight * value).Sum();

    private Point PointAt(IEnumerable<double> coordinates) => constants.With(moving.Zip(coordinates));

    private double[] StateAt(Point point) =>
        [
            .. units.Select(
                (unit, i) =>
                    unit * orders.Select((order, power) => Math.Pow(model.Eps, power) * point.Of(order[i])).Sum()
            ),
        ];

    /// <summary>
    /// How far a point is from the chart's constraints and from the totals that are no coordinates, each as a share.
    /// </summary>
    private IEnumerable<double> Misfits(Point point, double[] state) =>
        [
            .. Level.Space.Constraints.Select(constraint =>
                point.Of(constraint.Equation) / (point.Magnitude(constraint.Equation) + 1e-300)
            ),
            .. otherLaws.Select(law =>
                (Dot(law, state) - Dot(law, model.Initial))
                / (law.Select((weight, i) => Math.Abs(weight * model.Initial[i])).Sum() is > 0 and var size ? size : 1)
            ),
        ];

    private ManifoldPoint? Accept(double[] coordinates)
    {
        var point = PointAt(coordinates);
        var state = StateAt(point);
        return state.All(double.IsFinite) && Misfits(point, state).All(misfit => Math.Abs(misfit) < 1e-4)
            ? new(
                coordinates,
                state,
                [.. units.Select((unit, i) => unit * Math.Pow(model.Eps, Order) * point.Of(orders[^1][i]))]
            )
            : null;
    }
}
