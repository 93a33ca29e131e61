using System.Numerics;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>
/// The reduced model in a chart's coordinates. Each evaluation finds the base point and expands there.
/// </summary>
internal sealed class PointwiseSystem : ReducedSystem
{
    // Beyond this, differences of the flow cost more than the steps that they save.
    private const int LargestDifferencedJacobian = 40;
    private const int LargestRefinedJacobian = 160;
    private const double MostRotation = 0.3;

    // In the Jacobian of a large model, a hub's own unknown follows the others this many times faster than any of them
    // moves.
    private const double HubSpeed = 1e6;

    private readonly FastSlowField fastSlow;
    private readonly BasePoint point;
    private readonly Expansion expansion;
    private readonly int[] lastOrders;
    private readonly int lastOfFlow;

    // Constant fibres leave the totals to the slow terms, which then act on the truncated manifold as they do in an
    // export.
    private readonly bool keepsTermsWhole;
    private readonly double[] corrections;
    private readonly double[] embedded;
    private readonly double[] rates;
    private readonly double[] sizes;

    // The base point at the last accepted step. A solver's wild guess must not carry the search off to another branch.
    private readonly double[] anchor;
    private (BorderedProduct Half, SparseProduct Whole)? inChart;
    private SparseMatrix? differences;
    private bool isRefined;

    /// <summary>Without a truncation it is the limit: the flow of order 1, on the critical manifold.</summary>
    public PointwiseSystem(FastSlowField fastSlow, BasePoint point, Truncation? truncation, double[] sizes)
    {
        (this.fastSlow, this.point, Truncation) = (fastSlow, point, truncation);
        FlowOrder = fastSlow.TimeShift + (truncation?.FirstOrder ?? 1);
        lastOrders = Array.ConvertAll(point.Chart.Fast, i => truncation?.LastOf(i) ?? 0);
        keepsTermsWhole =
            truncation is { Lag: 0 } && point.Chart.FibreColumns is null && !fastSlow.Carriers.Any(truncation.IsLate);
        lastOfFlow = keepsTermsWhole ? 0 : truncation?.LastOfFlow ?? 1;
        expansion = new(fastSlow, point, lastOrders.Append(lastOfFlow).Max());
        (corrections, embedded, rates) = (
            new double[lastOrders.Length],
            new double[fastSlow.Size + 1],
            new double[fastSlow.Size]
        );
        (this.sizes, anchor, Laws) = ([.. sizes], [.. point.Variables], point.Chart.Restrict(fastSlow.Laws));
        Names = [.. point.Chart.Slow.Select(i => fastSlow.Model.Names[i])];
    }

    public override IReadOnlyList<string> Names { get; }

    public override SparseMatrix Laws { get; }

    public override Switches? Switches => fastSlow.Switches;

    public override bool IsForced => fastSlow.IsForced;

    public override bool HasCostlyJacobian => isRefined || Names.Count <= LargestDifferencedJacobian;

    public override int FlowOrder { get; }

    public Truncation? Truncation { get; }

    public override ImmutableArray<int> FastSpecies => [.. point.Chart.Fast.Order()];

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        var exists = Expand(time, state);
        slope.Fill(exists ? 0 : double.NaN);
        if (exists && keepsTermsWhole)
        {
            fastSlow.Slow.Evaluate(time, Embedded(), rates, Switches?.Held);
            for (var k = 0; k < slope.Length; k++)
            {
                slope[k] = point.Chart.Totals.RowTimes(k, rates);
            }
        }

        for (var order = lastOfFlow; order > 0 && exists; order--)
        {
            Vectors.AddMultiple(slope, 1, expansion.Flow(order));
        }

        return double.IsFinite(Vectors.Largest(slope));
    }

    public override double[]? Embed(double time, ReadOnlySpan<double> state) =>
        Variables(time, state) is { } variables ? fastSlow.ToState(variables) : null;

    /// <summary>Each species' rate of change along the manifold, at the flow's first order.</summary>
    public double[]? LeadingVelocity(double time, ReadOnlySpan<double> state)
    {
        if (!Move(time, state))
        {
            return null;
        }

        var leading = new Expansion(fastSlow, point, FlowOrder - fastSlow.TimeShift);
        leading.Update();
        return fastSlow.ToState(leading.Velocity(leading.Degree));
    }

    /// <summary>
    /// A large model gives the full Jacobian, in the coordinates and then the fast variables. It is sparse, and since
    /// the manifold is invariant it acts on the coordinates almost as the reduced one does.
    /// </summary>
    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        if (HasCostlyJacobian)
        {
            return Differences(time, state, point.Chart.Coordinates(sizes));
        }

        var full = fastSlow.Whole.Jacobian(time, Variables(time, state) ?? anchor, Switches?.Held);
        var (half, whole) = inChart ??= ChangeOfVariables();
        half.Update(half.Border == 0 ? 1 : HubSpeed * full.LargestOnDiagonal());
        return whole.Update();
    }

    /// <summary>
    /// The full Jacobian is a poor likeness where the slow variables hold modes that are faster than the fast ones.
    /// </summary>
    public override bool RefineJacobian() => !HasCostlyJacobian && (isRefined = Names.Count <= LargestRefinedJacobian);

    public override Complex[] FastEigenvalues(double time, ReadOnlySpan<double> state) =>
        Move(time, state) ? point.FastEigenvalues() : [0];

    public override bool Accept(double time, ReadOnlySpan<double> state)
    {
        if (Move(time, state))
        {
            point.Variables.CopyTo(anchor, 0);
            Vectors.Raise(sizes, anchor);
        }

        return point.FibreRotation(sizes) < MostRotation;
    }

    public override OdeSystem Reversed(double origin, double[] state) => new ReversedSystem(this, origin);

    public override ReadOnlySpan<double> SwitchInputs(double time, ReadOnlySpan<double> state) =>
        Switches is { ReadState: true } && Move(time, state) ? point.Variables : anchor;

    public override void HoldSwitches(double time, ReadOnlySpan<double> state)
    {
        base.HoldSwitches(time, state);

        // The manifold itself may have jumped, too far for Newton's method.
        if (
            Switches is not null
            && !Move(time, state)
            && new LayerProblem(fastSlow, time, point.Chart.Totals).Limit(anchor, 1e-4) is { } limit
        )
        {
            limit.CopyTo(anchor, 0);
            point.StartFrom(anchor);
        }
    }

    /// <summary>The Jacobian by forward differences.</summary>
    private SparseMatrix Differences(double time, ReadOnlySpan<double> state, double[] typical)
    {
        var (size, moved) = (state.Length, state.ToArray());
        var (matrix, slope, other) = (differences ??= SparseMatrix.Full(size), new double[size], new double[size]);
        var least = (1e-12 * Vectors.Largest(state)) + 1e-100;
        Evaluate(time, state, slope);
        for (var j = 0; j < size; j++)
        {
            var step = 1e-7 * (Math.Abs(state[j]) + (1e-6 * Math.Abs(typical[j])) + least);
            moved[j] += step;
            var exists = Evaluate(time, moved, other);
            for (var i = 0; i < size; i++)
            {
                matrix.Values[(i * size) + j] =
                    exists && double.IsFinite(slope[i]) && Math.Abs(other[i] - slope[i]) > 1e-14 * Math.Abs(slope[i])
                        ? (other[i] - slope[i]) / step
                        : 0;
            }

            moved[j] = state[j];
        }

        return matrix;
    }

    private bool Move(double time, ReadOnlySpan<double> state)
    {
        for (var tries = 0; tries < 2; tries++)
        {
            var wasAtAnchor = point.Variables.AsSpan().SequenceEqual(anchor);
            if (point.MoveTo(time, state) && point.MayAttract)
            {
                return true;
            }

            point.StartFrom(anchor);
            tries += wasAtAnchor ? 1 : 0;
        }

        return false;
    }

    private bool Expand(double time, ReadOnlySpan<double> state)
    {
        var exists = Move(time, state);
        if (exists && expansion.Degree > 0)
        {
            expansion.Update();
        }

        return exists;
    }

    private double[]? Variables(double time, ReadOnlySpan<double> state) =>
        Expand(time, state) && double.IsFinite(Vectors.Largest(Embedded())) ? [.. embedded] : null;

    /// <summary>The variables on the truncated manifold, above the point of the last expansion.</summary>
    private double[] Embedded()
    {
        for (var k = 0; k < corrections.Length; k++)
        {
            corrections[k] = 0;
            for (var order = lastOrders[k]; order > 0; order--)
            {
                corrections[k] += expansion.Embedding(order)[point.Chart.Fast[k]];
            }
        }

        point.Variables.CopyTo(embedded, 0);
        point.Chart.Directions.AddProduct(1, corrections, embedded);
        return embedded;
    }

    private (BorderedProduct Half, SparseProduct Whole) ChangeOfVariables()
    {
        var (chart, columns) = (point.Chart, point.Chart.Directions.Transpose());
        static IEnumerable<KeyValuePair<int, double>> Unit(int i) => [new(i, 1)];
        var fromChart = SparseMatrix.FromRows(
            fastSlow.Size,
            chart.Slow.Select(Unit).Concat(Enumerable.Range(0, columns.RowCount).Select(columns.Row))
        );
        var half = new BorderedProduct(fastSlow.Whole.Matrix, fromChart.Transpose());
        var others = chart.Fast.Concat(Enumerable.Range(fastSlow.Size, half.Border)).Select(Unit);
        var toChart = SparseMatrix.FromRows(
            fastSlow.Size + half.Border,
            Enumerable.Range(0, Names.Count).Select(chart.Totals.Row).Concat(others)
        );
        return (half, new(toChart, half.Result));
    }
}
