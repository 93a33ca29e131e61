namespace CrnTimescales.Results.Plots;

/// <summary>Follows a manifold across a phase portrait by continuation: as a curve, or as a surface.</summary>
internal sealed class ManifoldTracer(ManifoldSampler manifold, PortraitView view)
{
    private const int GridLines = 21;
    private const int MostStepsOfCurve = 300;
    private const double Stride = 0.015;

    /// <summary>Of the points where the run is on the manifold, the one nearest the middle of the picture.</summary>
    public ManifoldPoint? Start() =>
        (
            from state in PortraitView.Spread(view.Run, 40)
            let point = manifold.Near(state, view.Sizes)
            where view.IsPhysical(point)
            let offCentre = view.Shares(state).Sum(share => Math.Abs(share - 0.5))
            orderby Math.Max(0.05, view.Distance(state, point.State)) + 0.02 * offCentre
            select point
        ).FirstOrDefault();

    /// <summary>A manifold that is a curve in the picture, both ways from a point and round any folds.</summary>
    public List<ManifoldPoint> Curve(ManifoldPoint start)
    {
        var best = view
            .Sides.Select((_, i) => view.Sides.Select((_, j) => i == j ? 1.0 : 0).ToArray())
            .MaxBy(heading => Next(start, heading) is { } next ? view.Distance(next.State, start.State) : 0)!;
        return [.. Follow(start, [.. best.Select(way => -way)]).Skip(1).Reverse(), .. Follow(start, best)];
    }

    /// <summary>The manifold over a grid of the two slow axes, each point found from a neighbour.</summary>
    public ManifoldPoint?[][] Surface(ManifoldPoint start)
    {
        static double ShareOf(int line) => 0.038 + 0.924 * line / (GridLines - 1);
        static int LineAt(double share) => Math.Clamp((int)Math.Round(share * (GridLines - 1)), 0, GridLines - 1);
        var grid = Enumerable.Range(0, GridLines).Select(_ => new ManifoldPoint?[GridLines]).ToArray();
        var first = Array.ConvertAll(view.Shares(start.State), LineAt);
        var waiting = new Queue<(int I, int J, ManifoldPoint From)>([(first[0], first[1], start)]);
        var seen = new HashSet<(int, int)> { (first[0], first[1]) };
        while (waiting.TryDequeue(out var node))
        {
            var (i, j, from) = node;
            double[] wanted = [ShareOf(i), ShareOf(j)];
            var point = manifold.Towards(from.Coordinates, view.Targets(wanted));
            var isThere =
                view.IsTrusted(point) && view.Shares(point!.State).Zip(wanted, (a, b) => Math.Abs(a - b)).Max() < 0.01;
            grid[i][j] = isThere ? point : null;
            foreach (var next in new[] { (i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1) })
            {
                if (next is ( >= 0 and < GridLines, >= 0 and < GridLines) && seen.Add(next))
                {
                    waiting.Enqueue((next.Item1, next.Item2, grid[i][j] ?? from));
                }
            }
        }

        return grid;
    }

    private ManifoldPoint? Next(ManifoldPoint from, double[] heading) =>
        manifold.Towards(
            from.Coordinates,
            view.Targets([.. view.Shares(from.State).Zip(heading, (share, way) => share + Stride * way)])
        );

    private List<ManifoldPoint> Follow(ManifoldPoint start, double[] heading)
    {
        List<ManifoldPoint> path = [start];
        while (
            path.Count < MostStepsOfCurve
            && view.Shares(path[^1].State).All(share => share is > -0.3 and < 1.3)
            && Next(path[^1], heading) is { } next
            && view.IsPhysical(next)
            && view.Distance(next.State, path[^1].State) is > Stride / 20 and < 3 * Stride and var length
        )
        {
            heading = [.. view.Shares(next.State).Zip(view.Shares(path[^1].State), (to, from) => (to - from) / length)];
            path.Add(next);
        }

        return path;
    }
}
