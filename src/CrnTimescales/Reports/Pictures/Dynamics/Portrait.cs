using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Reduction;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Pictures.Dynamics;

/// <summary>The phase portrait: the nested manifolds, some fast fibres, and trajectories that come in along them.</summary>
internal sealed class Portrait
{
    private const int GridLines = 21;
    private const int MostStepsOfCurve = 300;
    private const double Stride = 0.015;

    // The cosine of the angle by which the fast flow may turn along a fibre that is drawn as straight.
    private const double Straightness = 0.97;

    private readonly Scene scene;
    private readonly PortraitAxes choice;
    private readonly List<double[]> run;
    private readonly double[] sizes;
    private readonly TapeSystem system;
    private ImmutableArray<Axis> axes;

    private Portrait(Scene scene, PortraitAxes choice)
    {
        (this.scene, this.choice, system) = (scene, choice, FullRun.SystemOf(scene.Model));
        run = scene.Trajectory([.. scene.Model.Initial]);
        sizes = [.. scene.Model.Names.Select((_, i) => run.Max(state => Math.Abs(state[i])) is > 0 and var peak ? peak : Unit(i))];
        axes = [.. choice.Species.Select(i => AxisOf(i, run))];
    }

    public static (Plot Plot, Prose Caption) Draw(Scene scene, Findings findings) =>
        new Portrait(scene, PortraitAxes.Choose(findings.Levels[0], findings.Levels.ElementAtOrDefault(1)?.Level)).Draw(findings);

    private (Plot, Prose) Draw(Findings findings)
    {
        var walker = ManifoldWalker.Along(findings.Levels[0], scene.Model, run, sizes);
        var start = Base(walker) ?? throw new NoReductionException("no point of the manifold was found near this run");

        // The fast axis makes room for the manifold, and for starts on both sides of it.
        var beneath = run.Select(state => walker.Near(state, sizes)).Where(IsPhysical).OfType<Foothold>().ToList();
        var fast = choice.Species[^1];
        var heights = beneath.Select(point => point.State).Where(state => Math.Abs(state[fast]) <= 3 * sizes[fast]).Concat(run).ToList();
        axes = axes.SetItem(axes.Length - 1, AxisOf(fast, heights, headroom: 0.25));

        var (colour, isSurface) = (Colour.Speed(walker.Level.Order ?? 1), choice.ShowsManifold && axes.Length == 3);
        var name = findings.Levels.Length > 1 ? "slow manifold 1" : "slow manifold";
        var grid = isSurface ? Surface(walker, start) : [];
        var line =
            isSurface ? []
            : choice.ShowsManifold ? Trace(walker, start)
            : beneath;
        var feet = isSurface
            ? Spread(
                [.. grid.Where((_, i) => i % 5 == 3).SelectMany(row => row.Where((_, j) => j % 5 == 3)).Where(IsPhysical).OfType<Foothold>()],
                12
            )
            : Spread(line, 9);
        var fibres = feet.Select(foot => Fibre(walker, foot)).OfType<double[][]>().ToList();
        var starts = Spread(fibres, 4).Select((ends, i) => ends[Distance(ends[i % 2], ends[2]) > 0.1 ? i % 2 : 1 - i % 2]);
        var inner = findings
            .Levels.Skip(1)
            .Where(level => isSurface && level.Level.Space.Dimension < walker.Level.Space.Dimension)
            .SelectMany(Inner)
            .ToList();
        var plot = new Plot(
            "Phase portrait",
            axes,
            [
                new(new(Colour.Speed(0), 1, Opacity: 0.75), [.. fibres.SelectMany(ends => new[] { Shown(ends[0]), Shown(ends[1]), null })])
                {
                    Name = fibres.Count > 0 ? (Label)"fast fibres" : null,
                },
                .. Stretches(walker, line, name, colour),
                .. inner,
                .. starts.Select(
                    (state, i) =>
                        Directed(new(Colour.Faint, 1.1), scene.Trajectory(state)) with
                        {
                            Name = i == 0 ? (Label)"other starts" : null,
                            Group = 0,
                        }
                ),
                Directed(new(Colour.Ink, 2), run, 0.5, 0.8) with
                {
                    Name = "this run",
                },
            ]
        )
        {
            Sheets = isSurface ? [new(colour, name, [.. grid.Select(row => Array.ConvertAll(row, at => at is null ? null : Shown(at.State)))])] : [],
        };
        return (plot, Caption(walker));
    }

    private Prose Caption(ManifoldWalker walker)
    {
        var isProjection = scene.Model.Names.Length - walker.Level.Graded.Totals.Length > axes.Length;
        var accuracy =
            walker.Order == 0
                ? Prose.Of($"at {new Sequence([Expr.Eps, new Sign("="), Expr.Zero])}")
                : Prose.Of($"through {Expr.Power(Expr.Eps, walker.Order)}");
        var totals = walker.Level.Graded.Totals.IsEmpty ? "" : ", at this run's conserved totals";
        var projection =
            !choice.ShowsManifold ? " The manifold has too many dimensions to draw, so only its part beneath this run is shown."
            : isProjection ? " The other species are left out, so trajectories may seem to cross."
            : "";
        var fibres =
            walker.Level.Manifold.Projections.FastPart.Basis.ColumnCount > 1 ? " Each fibre has several directions, of which one is drawn." : "";
        return Prose.Of(
            $"The phase portrait. Trajectories of the full model start at the dots. The fast motion follows the fibres, "
                + $"and the slow motion the manifold, which is drawn {accuracy}{totals}.{fibres}{projection}"
        );
    }

    /// <summary>A trajectory with an arrow soon after its start, and one at each of these shares of its length.</summary>
    private Curve Directed(Pen pen, List<double[]> states, params double[] shares)
    {
        var lengths = new double[states.Count];
        for (var i = 1; i < states.Count; i++)
        {
            lengths[i] = lengths[i - 1] + Distance(states[i - 1], states[i]);
        }

        // An arrow at a corner would point nowhere, so it moves on to the next straight stretch.
        int At(double length) => Array.FindIndex(lengths, reached => reached > length);
        bool IsStraight(int from, int to) => to > 0 && Distance(states[from], states[to]) > 0.98 * (lengths[to] - lengths[from]);
        var arrows = shares
            .Select(share => share * lengths[^1])
            .Where(length => length > 0.3)
            .Prepend(0.1)
            .SelectMany(wanted =>
                Enumerable
                    .Range(0, 4)
                    .Select(k => wanted + 0.06 * k)
                    .Where(length => IsStraight(At(length - 0.06), At(length + 0.04)))
                    .Take(1)
                    .Select(At)
            );
        return new(pen, states.ConvertAll(Shown)) { Marks = Marks.Start, Arrows = [.. arrows.Where(i => PlotPicture.IsInside(Shares(states[i])))] };
    }

    private double Unit(int species) => Math.Pow(scene.Model.Eps, scene.Model.Network.Species[species].Scale);

    private Axis AxisOf(int species, List<double[]> states, double headroom = 0.05)
    {
        var (min, max) = (states.Min(state => state[species]), states.Max(state => state[species]));
        var room = max - min > 0.02 * sizes[species] ? headroom * (max - min) : sizes[species] / 2;
        var isSigned = scene.Model.Network.Species[species].Equation is not null;
        return Axis.Around(scene.Concentration(species), [isSigned ? min - room : Math.Max(0, min - room), max + room]);
    }

    private double[]? Shown(double[] state) => [.. choice.Species.Select(i => state[i])];

    private double[] Shares(double[] state) => [.. choice.Species.Select((species, i) => axes[i].Share(state[species]))];

    private double Distance(double[] a, double[] b) => Math.Sqrt(Shares(a).Zip(Shares(b), (x, y) => (x - y) * (x - y)).Sum());

    private bool IsPhysical(Foothold? point) =>
        IsTrusted(point)
        && scene
            .Model.Network.Species.Select((species, i) => species.Equation is not null || point!.State[i] >= -0.01 * sizes[i])
            .All(holds => holds);

    /// <summary>The series is not drawn where its last term rivals those before it.</summary>
    private bool IsTrusted(Foothold? point) =>
        point is not null
        && choice.Species.All(i =>
            point.State[i] - point.LastTerm[i] is var before
            && (before == 0 || Math.Abs(point.LastTerm[i]) <= 0.3 * Math.Abs(before) + 0.03 * sizes[i])
        );

    private (int, double, double)[] Targets(double[] shares) =>
        [.. shares.Select((share, i) => (choice.Species[i], axes[i].Min + share * (axes[i].Max - axes[i].Min), axes[i].Max - axes[i].Min))];

    private static List<T> Spread<T>(List<T> items, int count) =>
        items.Count <= count ? items : [.. Enumerable.Range(0, count).Select(i => items[(int)((i + 0.5) * items.Count / count)])];

    /// <summary>Of the points where the run is on the manifold, the one nearest the middle of the picture.</summary>
    private Foothold? Base(ManifoldWalker walker) =>
        Spread(run, 40)
            .Select(state => (State: state, Point: walker.Near(state, sizes)))
            .Where(pair => IsPhysical(pair.Point))
            .OrderBy(pair => Math.Max(0.05, Distance(pair.State, pair.Point!.State)) + 0.02 * Shares(pair.State).Sum(share => Math.Abs(share - 0.5)))
            .Select(pair => pair.Point)
            .FirstOrDefault();

    /// <summary>Follows a manifold that is a curve in the picture, both ways from a point, round any folds.</summary>
    private List<Foothold> Trace(ManifoldWalker walker, Foothold start)
    {
        Foothold? Next(Foothold from, double[] heading) =>
            walker.Towards(from.Coordinates, Targets([.. Shares(from.State).Zip(heading, (share, way) => share + Stride * way)]));
        List<Foothold> Walk(double[] heading)
        {
            List<Foothold> path = [start];
            while (
                path.Count < MostStepsOfCurve
                && Shares(path[^1].State).All(share => share is > -0.3 and < 1.3)
                && Next(path[^1], heading) is { } next
                && IsPhysical(next)
                && Distance(next.State, path[^1].State) is > Stride / 20 and < 3 * Stride and var length
            )
            {
                heading = [.. Shares(next.State).Zip(Shares(path[^1].State), (to, from) => (to - from) / length)];
                path.Add(next);
            }

            return path;
        }

        var best = axes.Select((_, i) => axes.Select((_, j) => i == j ? 1.0 : 0).ToArray())
            .MaxBy(heading => Next(start, heading) is { } next ? Distance(next.State, start.State) : 0)!;
        return [.. Walk([.. best.Select(way => -way)]).Skip(1).Reverse(), .. Walk(best)];
    }

    /// <summary>The manifold over a grid of the two slow axes, each point found from a neighbour.</summary>
    private Foothold?[][] Surface(ManifoldWalker walker, Foothold start)
    {
        var grid = Enumerable.Range(0, GridLines).Select(_ => new Foothold?[GridLines]).ToArray();
        static double ShareOf(int line) => 0.038 + 0.924 * line / (GridLines - 1);
        var first = Shares(start.State).Select(share => Math.Clamp((int)Math.Round(share * (GridLines - 1)), 0, GridLines - 1)).ToArray();
        var waiting = new Queue<(int I, int J, Foothold From)>([(first[0], first[1], start)]);
        var seen = new HashSet<(int, int)> { (first[0], first[1]) };
        while (waiting.TryDequeue(out var node))
        {
            double[] wanted = [ShareOf(node.I), ShareOf(node.J)];
            var point = walker.Towards(node.From.Coordinates, Targets(wanted));
            var isThere = point is not null && Shares(point.State).Zip(wanted).All(pair => Math.Abs(pair.First - pair.Second) < 0.01);
            grid[node.I][node.J] = isThere && IsTrusted(point) ? point : null;
            foreach (var (i, j) in new[] { (node.I + 1, node.J), (node.I - 1, node.J), (node.I, node.J + 1), (node.I, node.J - 1) })
            {
                if (i is >= 0 and < GridLines && j is >= 0 and < GridLines && seen.Add((i, j)))
                {
                    waiting.Enqueue((i, j, grid[node.I][node.J] ?? node.From));
                }
            }
        }

        return grid;
    }

    /// <summary>A lower level, where it is a curve in the picture.</summary>
    private IEnumerable<Curve> Inner(LevelFindings findings)
    {
        var (walker, level) = (ManifoldWalker.Along(findings, scene.Model, run, sizes), findings.Level);
        var variables = level.Graded.Variables;
        var seen = level.Space.Free.Count(v =>
            variables[v].Role != Reduction.Symbols.Role.Total && choice.Species.Any(i => variables.DependsOn(level.Species(0)[i], v))
        );
        return
            (seen == 1 || level.Space.Dimension - level.Graded.Totals.Length == 1)
            && Base(walker) is { } start
            && Trace(walker, start) is { Count: > 2 } line
            ? Stretches(walker, line, $"slow manifold {Figures.Count(level.Number)}", Colour.Speed(level.Order ?? level.Number))
            : [];
    }

    private IEnumerable<Curve> Stretches(ManifoldWalker walker, List<Foothold> line, string name, Colour colour)
    {
        var attracts = line.ConvertAll(walker.Attracts);
        return attracts
            .Distinct()
            .OrderDescending()
            .Select(kind => new Curve(
                kind ? new(colour, 6, Opacity: 0.5) : new(colour, 2.5, "6 4"),
                [.. line.Select((point, i) => attracts[i] == kind || attracts[Math.Max(0, i - 1)] == kind ? Shown(point.State) : null)]
            )
            {
                Name = kind ? name : $"{name}, not attracting",
            });
    }

    /// <summary>The direction, in the picture, in which the field at a state differs from that at its foot.</summary>
    private double[] Pull(double[] foot, double[] state)
    {
        var (atFoot, atState) = (new double[foot.Length], new double[foot.Length]);
        system.Evaluate(0, foot, atFoot);
        system.Evaluate(0, state, atState);
        var pull = choice.Species.Select((species, i) => (atState[species] - atFoot[species]) / (axes[i].Max - axes[i].Min)).ToArray();
        var length = Math.Sqrt(pull.Sum(part => part * part));
        return Array.ConvertAll(pull, part => part / length);
    }

    /// <summary>The two ends and the foot of the fibre that rises most steeply, cut where it bends, leaves the picture or a species runs out.</summary>
    private double[][]? Fibre(ManifoldWalker walker, Foothold foot)
    {
        double[] Along(double[] direction, double length) => [.. foot.State.Zip(direction, (value, way) => value + length * way)];
        double[] End(double[] direction, int sign)
        {
            var (from, to) = (Shares(foot.State), Shares(Along(direction, sign)));
            var inPicture = from.Zip(to, (a, b) => a == b ? double.MaxValue : ((b > a ? 0.97 : 0.03) - a) / (b - a));
            var inOrthant = direction.Select(
                (way, i) => sign * way < 0 && scene.Model.Network.Species[i].Equation is null ? foot.State[i] / (-sign * way) : double.MaxValue
            );
            var longest = sign * Math.Max(0, inPicture.Concat(inOrthant).Append(0.45 / Distance(foot.State, Along(direction, 1))).Min());
            var near = Pull(foot.State, Along(direction, longest / 100));
            var ends = Enumerable.Range(0, 9).Select(cuts => Along(direction, longest * Math.Pow(0.75, cuts))).ToList();
            return ends.Find(end => Pull(foot.State, end).Zip(near, (a, b) => a * b).Sum() > Straightness) ?? ends[^1];
        }

        return walker
            .Fibres(foot)
            .Where(direction => direction.All(double.IsFinite) && direction[choice.Species[^1]] != 0 && PlotPicture.IsInside(Shares(foot.State)))
            .Select(direction => new[] { End(direction, 1), End(direction, -1), foot.State })
            .MaxBy(ends => Math.Abs(Shares(ends[0])[^1] - Shares(ends[1])[^1]));
    }
}
