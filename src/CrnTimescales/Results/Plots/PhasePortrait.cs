using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Results.Plots;

/// <summary>A level that is a curve in a phase portrait, and whether it attracts at each of its points.</summary>
internal sealed record ManifoldCurve(Level Level, ImmutableArray<(double[] Point, bool Attracts)> Points);

/// <summary>
/// The nested manifolds, some fast fibres, and trajectories that come in along them. A point has a number for each
/// axis.
/// </summary>
/// <param name="Axes">One or two slow species, and last a fast one.</param>
/// <param name="Run">The trajectory from the initial values.</param>
/// <param name="Order">The highest power of eps that the points of the first manifold include.</param>
/// <param name="ShowsManifold">
/// False if the first manifold has too many dimensions: its curve then lies beneath the run.
/// </param>
internal sealed record PhasePortrait(
    ImmutableArray<(string Species, Interval Side)> Axes,
    ImmutableArray<double[]> Run,
    int Order,
    bool ShowsManifold
)
{
    public ImmutableArray<ImmutableArray<double[]>> OtherRuns { get; init; } = [];

    public ImmutableArray<(double[] From, double[] To)> Fibres { get; init; } = [];

    /// <summary>The first manifold as a grid, with null for a hole. Null if it is one of the curves.</summary>
    public double[]?[][]? Surface { get; init; }

    public ImmutableArray<ManifoldCurve> Curves { get; init; } = [];

    /// <summary>The slow arcs of a singular cycle. Each jumps to the next.</summary>
    public ImmutableArray<ImmutableArray<double[]>> Cycle { get; init; } = [];

    /// <exception cref="NoReductionException">The first manifold cannot be shown.</exception>
    public static PhasePortrait Of(
        PlotWindow window,
        ImmutableArray<LevelFindings> levels,
        ImmutableArray<SlowArc> cycle = default
    )
    {
        var (species, showsManifold) = PortraitAxes.Choose(levels[0], levels.ElementAtOrDefault(1)?.Level);
        var arcs = cycle.IsDefault ? [] : cycle.Select(arc => arc.Path).ToList();
        var run = window.StatesFrom([.. window.Model.Initial]);
        var view = PortraitView.Around(window.Model, species, [.. run, .. arcs.SelectMany(arc => arc)]);
        var manifold = ManifoldSampler.For(levels[0], view.Model, view.Run, view.Sizes);
        var start =
            new ManifoldTracer(manifold, view).Start()
            ?? throw new NoReductionException("no point of the manifold was found near this run");
        var beneath = view.Physical(view.Run.Select(state => manifold.Near(state, view.Sizes)));
        view = view.WithRoomFor(beneath);

        var tracer = new ManifoldTracer(manifold, view);
        var grid = showsManifold && species.Length == 3 ? tracer.Surface(start) : null;
        var line = grid is null && showsManifold ? tracer.Curve(start) : beneath;
        var feet = grid is null
            ? PortraitView.Spread(line, 9)
            : PortraitView.Spread(view.Physical(EveryFifth(grid).SelectMany(EveryFifth)), 12);
        var fibres = feet.Select(new FibreSegments(manifold, view).Through).OfType<double[][]>().ToList();
        var starts = PortraitView
            .Spread(fibres, 4)
            .Select((ends, i) => ends[view.Distance(ends[i % 2], ends[2]) > 0.1 ? i % 2 : 1 - i % 2]);
        var lower = levels.Where(level => level.Level.Space.Dimension < manifold.Level.Space.Dimension);
        var axes = species.Zip(view.Sides, (i, side) => (view.Model.Names[i], side));
        return new([.. axes], [.. run.Select(view.Project)], manifold.Order, showsManifold)
        {
            Cycle = [.. arcs.Select(arc => arc.Select(view.Project).ToImmutableArray())],
            OtherRuns = [.. starts.Select(state => window.StatesFrom(state).Select(view.Project).ToImmutableArray())],
            Fibres = [.. fibres.Select(ends => (view.Project(ends[0]), view.Project(ends[1])))],
            Surface = grid
                ?.Select(row => Array.ConvertAll(row, at => at is null ? null : view.Project(at.State)))
                .ToArray(),
            Curves = grid is null
                ? [CurveOf(manifold, view, line)]
                : [.. lower.SelectMany(level => Lower(level, view))],
        };
    }

    private static IEnumerable<T> EveryFifth<T>(T[] items) => items.Where((_, i) => i % 5 == 3);

    private static ManifoldCurve CurveOf(ManifoldSampler manifold, PortraitView view, List<ManifoldPoint> line) =>
        new(manifold.Level, [.. line.Select(point => (view.Project(point.State), manifold.Attracts(point)))]);

    /// <summary>A lower level, if it is a curve in the picture.</summary>
    private static IEnumerable<ManifoldCurve> Lower(LevelFindings findings, PortraitView view)
    {
        var (manifold, level) = (ManifoldSampler.For(findings, view.Model, view.Run, view.Sizes), findings.Level);
        var (tracer, variables) = (new ManifoldTracer(manifold, view), level.Graded.Variables);
        var seen = level.Space.Free.Count(v =>
            variables[v].Role != Role.Total && view.Species.Any(i => variables.DependsOn(level.Species(0)[i], v))
        );
        var isCurve = seen == 1 || level.Space.Dimension - level.Graded.Totals.Length == 1;
        return isCurve && tracer.Start() is { } start && tracer.Curve(start) is { Count: > 2 } line
            ? [CurveOf(manifold, view, line)]
            : [];
    }
}
