using CrnTimescales.Numerics;

namespace CrnTimescales.Results.Plots;

/// <summary>The straight pieces of the fast fibres that a phase portrait shows.</summary>
internal sealed class FibreSegments(ManifoldSampler manifold, PortraitView view)
{
    // The cosine of the angle by which the fast flow may turn along a fibre that is drawn as straight.
    private const double Straightness = 0.97;

    private readonly TapeSystem system = view.Model.NewSystem();

    /// <summary>
    /// The two ends and the foot of the fibre through a point, in the direction that rises most steeply.
    /// </summary>
    public double[][]? Through(ManifoldPoint foot) =>
        manifold
            .Fibres(foot)
            .Where(direction => direction.All(double.IsFinite) && direction[view.Species[^1]] != 0)
            .Where(_ => Interval.IsInside(view.Shares(foot.State)))
            .Select(direction => new[] { End(foot.State, direction, 1), End(foot.State, direction, -1), foot.State })
            .MaxBy(ends => Math.Abs(view.Shares(ends[0])[^1] - view.Shares(ends[1])[^1]));

    /// <summary>A segment ends where the fibre bends, leaves the picture or a species runs out.</summary>
    private double[] End(double[] foot, double[] direction, int sign)
    {
        double[] At(double length) => [.. foot.Zip(direction, (value, way) => value + length * way)];
        var inPicture = view.Shares(foot)
            .Zip(view.Shares(At(sign)), (a, b) => a == b ? double.MaxValue : ((b > a ? 0.97 : 0.03) - a) / (b - a));
        var inOrthant = direction.Select(
            (way, i) => sign * way < 0 && !view.IsSigned(i) ? foot[i] / (-sign * way) : double.MaxValue
        );
        var longest = sign * Math.Max(0, inPicture.Concat(inOrthant).Append(0.45 / view.Distance(foot, At(1))).Min());
        var near = FastFlow(foot, At(longest / 100));
        var ends = Enumerable.Range(0, 9).Select(cuts => At(longest * Math.Pow(0.75, cuts))).ToList();
        return ends.Find(end => FastFlow(foot, end).Zip(near, (a, b) => a * b).Sum() > Straightness) ?? ends[^1];
    }

    /// <summary>The direction, in the picture, in which the field at a state differs from that at its foot.</summary>
    private double[] FastFlow(double[] foot, double[] state)
    {
        var (atFoot, atState) = (new double[foot.Length], new double[foot.Length]);
        system.Evaluate(0, foot, atFoot);
        system.Evaluate(0, state, atState);
        double[] flow = [.. view.Species.Zip(view.Sides, (i, side) => (atState[i] - atFoot[i]) / side.Length)];
        var length = Math.Sqrt(flow.Sum(part => part * part));
        return Array.ConvertAll(flow, part => part / length);
    }
}
