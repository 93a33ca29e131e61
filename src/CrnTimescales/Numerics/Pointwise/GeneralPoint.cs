using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>
/// The series beside a base point, where nothing vanishes by chance: a species that has yet to be made, or one that is
/// at rest, would pass for one that starts at a later order.
/// </summary>
internal sealed class GeneralPoint : ISlowSeries
{
    private const int DeepestHiddenFlow = 8;

    // A coefficient this small beside the terms that it comes from is rounding error.
    private const double Noise = 1e-13;

    private readonly FastSlowField fastSlow;
    private readonly BasePoint point;
    private readonly double[] terms;
    private readonly Dictionary<int, double[]> parts = [];
    private readonly Dictionary<int, double[]> velocities = [];
    private Expansion? expansion;

    /// <summary>It moves the base point.</summary>
    public GeneralPoint(FastSlowField fastSlow, BasePoint point, double[] sizes)
    {
        (this.fastSlow, this.point) = (fastSlow, point);
        var (here, chart) = (point.Variables.ToArray(), point.Chart);
        var (coordinates, least) = (chart.Coordinates(here), 1e-9 * Vectors.Largest(sizes));
        bool IsAbsent(int k) => fastSlow.Model.Absent.Members.Contains(fastSlow.Model.Names[chart.Slow[k]]);
        double Perturbed(double value, int k) =>
            (1 + (1e-3 * Math.Sin(k + 1))) * (Math.Abs(value) > 1e-20 * least || IsAbsent(k) ? value : least);
        if (!(point.MoveTo(point.Time, [.. coordinates.Select(Perturbed)]) && point.MayAttract))
        {
            point.StartFrom(here);
            point.MoveTo(point.Time, coordinates);
        }

        foreach (var i in chart.Fast.Where(i => Math.Abs(point.Variables[i]) < 1e-19 * sizes[i]))
        {
            point.Variables[i] = 0;
        }

        // Once more, so that the factors are those of these zeros.
        point.MoveTo(point.Time, chart.Coordinates(point.Variables));

        // The fast terms share out a slow one among the members of its totals.
        var slopes = fastSlow.Slow.Jacobian(point.Time, point.Variables, fastSlow.Switches?.Held);
        double[] own = [.. sizes.Select((_, i) => slopes.RowMagnitude(i, point.Variables))];
        terms = [.. own];
        for (var k = 0; k < chart.Slow.Length; k++)
        {
            var total = terms[chart.Slow[k]] = chart.Totals.RowMagnitude(k, own);
            foreach (var (i, weight) in chart.Totals.Row(k).Where(entry => entry.Value != 0))
            {
                terms[i] = Math.Max(terms[i], total / Math.Max(1, Math.Abs(weight)));
            }
        }

        bool Flows(int order) =>
            chart.Slow.Where((i, k) => !(Math.Abs(ExpandedTo(order).Flow(order)[k]) <= Noise * terms[i])).Any();
        FirstOrder = Math.Max(1, Enumerable.Range(1, DeepestHiddenFlow).FirstOrDefault(Flows));
    }

    public int FirstOrder { get; }

    public bool HasPart(int species, int order)
    {
        if (!parts.TryGetValue(order, out var part))
        {
            parts[order] = part = ExpandedTo(Math.Max(order, 1)).Embedding(order).ToArray();
        }

        var rate = order == 0 ? 0 : point.Jacobian.Row(species).FirstOrDefault(entry => entry.Key == species).Value;
        return !(Math.Abs(part[species]) <= (rate == 0 ? 0 : Noise * terms[species] / Math.Abs(rate)));
    }

    public bool Moves(int species, int order)
    {
        if (!velocities.TryGetValue(order, out var velocity))
        {
            velocities[order] = velocity = ExpandedTo(order).Velocity(order).ToArray();
        }

        return !(Math.Abs(velocity[species]) <= Noise * terms[species]);
    }

    private Expansion ExpandedTo(int degree)
    {
        if (expansion is null || expansion.Degree < degree)
        {
            (expansion = new(fastSlow, point, degree)).Update();
        }

        return expansion;
    }
}
