using CrnTimescales.Numerics;

namespace CrnTimescales.Results.Plots;

/// <summary>The box of states that a phase portrait shows. Lengths in it are shares of its sides.</summary>
/// <param name="Model">The network with its values.</param>
/// <param name="Species">The place in the state of each axis. The last is the fast one.</param>
/// <param name="Run">The states of the run from the initial values.</param>
/// <param name="Sizes">Each species' peak in that run, or its declared size if it stays 0.</param>
internal sealed record PortraitView(NumericModel Model, int[] Species, List<double[]> Run, double[] Sizes)
{
    public ImmutableArray<Interval> Sides { get; private init; }

    public static PortraitView Around(NumericModel model, int[] species, List<double[]> run)
    {
        double Size(int i) =>
            run.Max(state => Math.Abs(state[i])) is > 0 and var peak
                ? peak
                : Math.Pow(model.Eps, model.Network.Graded.Scales[i]);
        var view = new PortraitView(model, species, run, [.. model.Names.Select((_, i) => Size(i))]);
        return view with { Sides = [.. species.Select(i => view.Side(i, run, headroom: 0.05))] };
    }

    /// <summary>So many of the items, evenly spaced.</summary>
    public static List<T> Spread<T>(List<T> items, int count) =>
        items.Count <= count
            ? items
            : [.. Enumerable.Range(0, count).Select(i => items[(int)((i + 0.5) * items.Count / count)])];

    /// <summary>The view with room on its fast axis for these points, and for starts on both sides of them.</summary>
    public PortraitView WithRoomFor(IEnumerable<ManifoldPoint> points)
    {
        var fast = Species[^1];
        var near = points.Select(point => point.State).Where(state => Math.Abs(state[fast]) <= 3 * Sizes[fast]);
        return this with { Sides = Sides.SetItem(Sides.Length - 1, Side(fast, [.. near, .. Run], headroom: 0.25)) };
    }

    public double[] Project(double[] state) => [.. Species.Select(i => state[i])];

    public double[] Shares(double[] state) => [.. Species.Zip(Sides, (i, side) => side.Share(state[i]))];

    public double Distance(double[] a, double[] b) => Interval.Distance(Shares(a), Shares(b));

    /// <summary>The species' values at these shares of the sides.</summary>
    public (int Species, double Value, double Size)[] Targets(double[] shares) =>
        [.. shares.Select((share, i) => (Species[i], Sides[i].Min + share * Sides[i].Length, Sides[i].Length))];

    /// <summary>Only the variable of an equation may be negative.</summary>
    public bool IsSigned(int species) => !Model.Network.Species[species].IsNonNegative;

    public List<ManifoldPoint> Physical(IEnumerable<ManifoldPoint?> points) =>
        [.. points.Where(IsPhysical).OfType<ManifoldPoint>()];

    public bool IsPhysical(ManifoldPoint? point) =>
        IsTrusted(point)
        && point!.State.Index().All(one => IsSigned(one.Index) || one.Item >= -0.01 * Sizes[one.Index]);

    /// <summary>The series is not drawn where its last term rivals those before it.</summary>
    public bool IsTrusted(ManifoldPoint? point) =>
        point is not null
        && Species.All(i =>
            point.State[i] - point.LastTerm[i] is var before
            && (before == 0 || Math.Abs(point.LastTerm[i]) <= 0.3 * Math.Abs(before) + 0.03 * Sizes[i])
        );

    private Interval Side(int species, List<double[]> states, double headroom)
    {
        var (min, max) = (states.Min(state => state[species]), states.Max(state => state[species]));
        var room = max - min > 0.02 * Sizes[species] ? headroom * (max - min) : Sizes[species] / 2;
        return Interval.Around([IsSigned(species) ? min - room : Math.Max(0, min - room), max + room]);
    }
}
