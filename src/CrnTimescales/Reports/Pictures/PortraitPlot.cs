using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Typesetting;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Reports.Pictures;

/// <summary>A phase portrait with its pens, keys, arrows and caption.</summary>
internal sealed class PortraitPlot(PhasePortrait portrait, ImmutableArray<LevelFindings> levels, UnitSystem? units)
{
    public Plot Plot(Typesetter typesetter) =>
        new(
            "Phase portrait",
            [.. portrait.Axes.Select(axis => new Axis(Title(typesetter, axis.Species), axis.Side))],
            [
                new(
                    new(Colour.Speed(0), 1, Opacity: 0.75),
                    [.. portrait.Fibres.SelectMany(fibre => new[] { fibre.From, fibre.To, null })]
                )
                {
                    Name = portrait.Fibres.IsEmpty ? null : (Label)"fast fibres",
                },
                .. portrait.Curves.SelectMany(Stretches),
                .. portrait.OtherRuns.Select(
                    (run, i) =>
                        Directed(new(Colour.Faint, 1.1), run) with
                        {
                            Name = i == 0 ? (Label)"other starts" : null,
                            Group = 0,
                        }
                ),
                Directed(new(Colour.Ink, 2), portrait.Run, 0.5, 0.8) with
                {
                    Name = "this run",
                },
                .. Cycle(),
            ]
        )
        {
            Surfaces = portrait.Surface is { } grid
                ? [new(Colour.Speed(levels[0].Level.Order ?? 1), Name(1), grid)]
                : [],
        };

    public Prose Caption()
    {
        var (level, graded) = (levels[0].Level, levels[0].Level.Graded);
        var accuracy = portrait.Order == 0 ? Prose.Of($"at $eps = 0$") : Prose.Of($"through $eps^{portrait.Order}$");
        var totals = graded.Totals.IsEmpty ? "" : ", at this run's conserved totals";
        var fibres =
            level.Manifold.Projections.FastPart.Basis.ColumnCount > 1
                ? " Each fibre has several directions, of which one is drawn."
                : "";
        var projection =
            !portrait.ShowsManifold
                ? " The manifold has too many dimensions to draw, so only its part beneath this run is shown."
            : graded.Species.Length - graded.Totals.Length > portrait.Axes.Length
                ? " The other species are left out, so trajectories may seem to cross."
            : "";
        var cycle = portrait.Cycle.IsEmpty ? "" : " The singular cycle's jumps are drawn straight, from each fold.";
        return Prose.Of(
            $"The phase portrait. Trajectories of the full model start at the dots. Near the manifold, the fast motion "
                + $"follows the fibres, of which the tangents at $eps = 0$ are drawn. "
                + $"The manifold is drawn {accuracy}{totals}.{fibres}{projection}{cycle}"
        );
    }

    private Label Title(Typesetter typesetter, string species) =>
        Label.Named(typesetter, species) + units.Headed("", units.DimensionOf(species));

    private string Name(int level) => levels.Length > 1 ? $"slow manifold {Figures.Count(level)}" : "slow manifold";

    private IEnumerable<Curve> Cycle()
    {
        var (arcs, colour) = (portrait.Cycle, Colour.Series(3));
        if (arcs.IsEmpty)
        {
            yield break;
        }

        yield return new(new(colour, 2), [.. arcs.SelectMany(arc => arc.Append(null))])
        {
            Name = "singular cycle",
            Group = 1,
        };
        foreach (var (k, arc) in arcs.Index())
        {
            double[][] jump = [arc[^1], arcs[(k + 1) % arcs.Length][0]];
            yield return new(new(colour, 2, "2 4"), jump)
            {
                Name = k == 0 ? (Label)"its jumps" : null,
                Dots = Dots.Start,
                Group = 1,
            };
        }
    }

    /// <summary>One curve for where the manifold attracts, and one for where it does not.</summary>
    private IEnumerable<Curve> Stretches(ManifoldCurve curve)
    {
        var (level, points) = curve;
        var colour = Colour.Speed(level.Order ?? level.Number);
        return from attracts in points.Select(one => one.Attracts).Distinct().OrderDescending()
               let pen = attracts ? new Pen(colour, 6, Opacity: 0.5) : new(colour, 2.5, "6 4")
               let kept = points.Select(
                   (one, i) =>
                       one.Attracts == attracts || points[Math.Max(0, i - 1)].Attracts == attracts ? one.Point : null
               )
               select new Curve(pen, [.. kept]) { Name = Name(level.Number) + (attracts ? "" : ", not attracting") };
    }

    /// <summary>
    /// A trajectory with an arrow soon after its start, and one at each of these shares of its length.
    /// </summary>
    private Curve Directed(Pen pen, ImmutableArray<double[]> points, params double[] shares)
    {
        double[][] places =
        [
            .. points.Select(point => point.Zip(portrait.Axes, (x, axis) => axis.Side.Share(x)).ToArray()),
        ];
        var lengths = new double[points.Length];
        for (var i = 1; i < points.Length; i++)
        {
            lengths[i] = lengths[i - 1] + Interval.Distance(places[i - 1], places[i]);
        }

        // An arrow at a corner would point nowhere, so it moves on to the next straight stretch.
        int At(double length) => Array.FindIndex(lengths, reached => reached > length);
        bool IsStraight(int from, int to) =>
            to > 0 && Interval.Distance(places[from], places[to]) > 0.98 * (lengths[to] - lengths[from]);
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
        return new(pen, points) { Dots = Dots.Start, Arrows = [.. arrows.Where(i => Interval.IsInside(places[i]))] };
    }
}
