using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Folds;

/// <summary>
/// The limit of the run from the initial values as eps goes to 0: slow arcs, each of which jumps at a fold to the next.
/// </summary>
/// <param name="Arcs">In the full model's species.</param>
/// <param name="CycleLength">So many of the last arcs repeat for ever. 0 if none do.</param>
/// <param name="IsLost">Whether the last jump comes to no attracting point.</param>
internal sealed record SingularOrbit(ImmutableArray<SlowArc> Arcs, int CycleLength, bool IsLost)
{
    public const int MostJumps = 40;

    // Two folds are the same if they differ by this share of each species' range.
    private const double Same = 2e-6;

    public ImmutableArray<SlowArc> Cycle => Arcs[^CycleLength..];

    public double Period => Cycle.Sum(arc => arc.Duration);

    public int Jumps => Arcs.Count(arc => arc.End == ArcEnd.Fold);

    /// <summary>
    /// Null if the laws use time or switch, or the fast flow from the start comes to no attracting point.
    /// </summary>
    public static SingularOrbit? Of(LevelSystem system)
    {
        var model = system.Reduction.Model;
        if (model.NewSystem() is not { IsForced: false, Switches: null })
        {
            return null;
        }

        var steering = Steering(model);
        var (tracer, arcs, state) = (
            new ArcTracer(system.Reduction, steering),
            new List<SlowArc>(),
            model.Initial.ToArray()
        );
        var sizes = new double[state.Length];
        SingularOrbit Found(int cycleLength, bool isLost = false) =>
            new(
                [.. arcs.Select(arc => arc with { Path = [.. arc.Path.Select(system.ToSpecies)] })],
                cycleLength,
                isLost
            );
        while (tracer.From(state) is { } arc)
        {
            Vectors.Raise(sizes, arc.Path[0]);
            Vectors.Raise(sizes, arc.Path[^1]);
            var earlier = arcs.FindLastIndex(other =>
                steering.All(i => Math.Abs(other.Path[^1][i] - arc.Path[^1][i]) <= Same * sizes[i])
            );
            arcs.Add(arc);
            if (arc.Beyond is null || earlier >= 0 || arcs.Count == MostJumps)
            {
                return Found(arc.Beyond is null || earlier < 0 ? 0 : arcs.Count - 1 - earlier);
            }

            state = arc.Beyond;
        }

        return arcs.Count > 0 ? Found(0, isLost: true) : null;
    }

    /// <summary>The species on which some rate depends.</summary>
    public static int[] Steering(NumericModel model) =>
        [.. model.NewSystem().Jacobian(0, model.Initial.AsSpan()).Columns.Distinct().Order()];
}
