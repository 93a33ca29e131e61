using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>The state, the field, its Jacobian, and that of the species given by formulas, at one time.</summary>
internal sealed record LinearSample(
    double Time,
    double[] State,
    double[] Slope,
    SparseMatrix Jacobian,
    SparseMatrix Outputs
);

/// <summary>
/// The run at a few times from the change-over on, over the species that move, each divided by its peak.
/// </summary>
internal sealed class Linearisation
{
    // What is no target may be wrong, but the linearisation holds only near the run.
    private const double WeightOfOthers = 0.05;

    public Linearisation(ErrorMeasure measure, MovingSubspace moving, int? count = null, double? from = null)
    {
        Start = from ?? measure.Start;
        var (system, species) = (measure.Model.NewSystem(), moving.Species);
        var placeOf = species.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Units = [.. species.Select(i => measure.Peak(i) * measure.Model.VolumeOf(i))];
        var (builder, size) = (new TapeBuilder(measure.Model.Names.Length), measure.Model.Names.Length);
        Expr[] assigned = [.. measure.Names.Skip(size).Select(Expr.Symbol)];
        var slopes = builder.Jacobian([.. assigned.Select(measure.Model.Compiler(builder, assigned).Compile)], size);
        double Weight(int name) => measure.Judged.Contains(measure.Names[name]) ? 1 : WeightOfOthers;
        Weights = [.. species.Concat(Enumerable.Range(size, assigned.Length)).Select(Weight)];
        Samples =
        [
            .. Spread(measure, species, count ?? Math.Clamp(2000 / species.Length, 8, 48))
                .Select(point =>
                {
                    var slope = new double[point.State.Length];
                    system.HoldSwitches(point.Time, point.State);
                    system.Evaluate(point.Time, point.State, slope);
                    var jacobian = system.Jacobian(point.Time, point.State);
                    var outputs = new SparseMatrix(
                        size,
                        slopes.Starts,
                        slopes.Columns,
                        slopes.Tape.Evaluate(point.Time, point.State)
                    );
                    return new LinearSample(
                        point.Time,
                        Scaled(point.State),
                        Scaled(slope),
                        Rows(jacobian, species, 0),
                        Rows(outputs, Enumerable.Range(0, assigned.Length), size)
                    );
                }),
        ];

        double[] Scaled(double[] values) => [.. species.Select(i => values[i] / measure.Peak(i))];

        SparseMatrix Rows(SparseMatrix matrix, IEnumerable<int> rows, int firstName) =>
            SparseMatrix.FromRows(
                species.Length,
                rows.Select(i =>
                    matrix
                        .Row(i)
                        .Where(entry => double.IsNormal(entry.Value) && placeOf.ContainsKey(entry.Key))
                        .Select(entry =>
                            KeyValuePair.Create(
                                placeOf[entry.Key],
                                entry.Value * measure.Peak(entry.Key) / measure.Peak(firstName + i)
                            )
                        )
                )
            );
    }

    /// <summary>The time of the change-over.</summary>
    public double Start { get; }

    public ImmutableArray<LinearSample> Samples { get; }

    /// <summary>The amount of each species that counts as 1.</summary>
    public ImmutableArray<double> Units { get; }

    /// <summary>How much the error of each species counts, and then that of each output.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>The same at the points of the ranges where splits fare worst.</summary>
    public ImmutableArray<Linearisation> Elsewhere { get; set; } = [];

    public int Size => Units.Length;

    /// <summary>Points about evenly far apart along the curve, where time itself counts as some distance.</summary>
    private IEnumerable<(double Time, double[] State)> Spread(
        ErrorMeasure measure,
        ImmutableArray<int> species,
        int count
    )
    {
        var points = Array.FindAll(measure.Points, point => point.Time >= (1 - 1e-9) * Start);
        double[] moves =
        [
            .. points.Zip(
                points.Skip(1),
                (a, b) => species.Max(i => Math.Min(1, Math.Abs(b.State[i] - a.State[i]) / measure.Peak(i)))
            ),
        ];
        var (length, walked, taken) = (moves.Sum() + double.Epsilon, 0.0, 0);
        yield return points[0];
        for (var k = 1; k < points.Length; k++)
        {
            walked += (2 * moves[k - 1] / length / 3) + (1.0 / moves.Length / 3);
            if (k == 1 || k == points.Length - 1 || (int)(walked * count) > taken)
            {
                taken = (int)(walked * count);
                yield return points[k];
            }
        }
    }
}
