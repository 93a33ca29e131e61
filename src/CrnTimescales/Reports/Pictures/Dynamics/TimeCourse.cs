using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Timescales;

namespace CrnTimescales.Reports.Pictures.Dynamics;

/// <summary>Concentrations against logarithmic time, full against reduced, for several values of eps and each order.</summary>
internal sealed class TimeCourse
{
    public const int FewestOrders = 3;

    private const int MostOrders = 5;
    private const int MostSpeciesWithSlider = 60;
    private const int MostInOneKey = 3;

    // Curves that stay within this share of the plot's height of each other look like one.
    private const double LineWidth = 0.008;

    private readonly Scene scene;
    private readonly Reducer? reducer;
    private readonly int[] shown;
    private readonly int changing;

    public TimeCourse(Scene scene, bool isReduced)
    {
        this.scene = scene;
        Orders = Math.Clamp(scene.Spans.Length > 1 ? 1 + scene.Spans[^1].Order - scene.Spans[1].Order : 0, FewestOrders, MostOrders);
        reducer = isReduced ? new(scene.Model.Network, new ReducedOptions { Order = Orders }, scene.Model.Budget) : null;
        var states = scene.Trajectory([.. scene.Model.Initial]);
        double Swing(int i) => (states.Max(state => state[i]) - states.Min(state => state[i])) / states.Max(state => Math.Abs(state[i]));
        var moving = Enumerable.Range(0, scene.Model.Names.Length).Where(i => Swing(i) > 1e-9).ToList();
        (changing, shown) = (moving.Count, [.. moving.OrderByDescending(i => Math.Round(Swing(i), 1)).Take(Colour.Count).OrderBy(PlaceInLegend)]);
        if (changing == 0)
        {
            throw new NoReductionException("nothing changes from these initial values");
        }
    }

    /// <summary>How many orders the switch offers: enough to reach the slowest timescale.</summary>
    public int Orders { get; }

    /// <summary>The frames by rising eps, and the place of the network's own among them.</summary>
    public (List<Frame> Frames, int Own) Frames()
    {
        var own = FrameOf(scene);
        if (!own.Plot.Curves.Any(curve => curve.Order is not null) || scene.Model.Names.Length > MostSpeciesWithSlider)
        {
            return ([own], 0);
        }

        // Eps rises for as long as the first two timescales stay in their order.
        var eps = scene.Model.Network.Eps;
        var others = new[] { new Rational(1, 10), new Rational(3, 10), 2, 5, 10, 20 }
            .Select(factor => scene.WithEps(factor * eps))
            .Where(other => other.Model.Eps < scene.Model.Eps || other.Spans.Length < 2 || other.Spans[1].Shortest > 1.5 * other.Spans[0].Longest)
            .ToList();
        var below = others.Count(other => other.Model.Eps < scene.Model.Eps);
        return ([.. others.Take(below).Select(FrameOf), own, .. others.Skip(below).Select(FrameOf)], below);
    }

    public Prose Caption(Frame frame, int order)
    {
        var hasReduced = frame.Plot.Curves.Any(curve => curve.Order is not null);
        return Wording.Join(
            hasReduced
                ? "The time course of the full model (broad lines) and of the model reduced to the first slow manifold (dashed)."
                : "The time course of the full model.",
            frame.Plot.Bands.IsEmpty ? (Prose?)null : "Each timescale has a band.",
            hasReduced ? "The reduced model is matched to the full one after the initial layer, and is run both ways from there." : (Prose?)null,
            frame.Plot.Curves.Any(curve => curve.Name?.ToString().Contains('×') == true)
                ? "A rare species is magnified by the factor in its key."
                : (Prose?)null,
            !hasReduced && frame.Remarks[order - 1].Text is { Length: > 0 } remark ? remark : (Prose?)null,
            changing > shown.Length ? Prose.Of($"Of {changing} species that change, the {shown.Length} that change most are shown.") : null
        );
    }

    private static IEnumerable<Band> Bands(Scene scene)
    {
        // A mode does most of its work before its lifetime is over, so the border lies a little before the geometric mean.
        var spans = scene.Spans;
        var borders = new List<double> { scene.First };
        foreach (var (faster, slower) in spans.Zip(spans.Skip(1)))
        {
            var border = Math.Max(0.6 * Math.Sqrt(faster.Longest * slower.Shortest), Math.Min(3 * faster.Longest, slower.Shortest));
            borders.Add(Math.Clamp(border, borders[^1], scene.Until));
        }

        borders.Add(scene.Until);
        return spans.Select(
            (span, i) =>
                new Band(
                    borders[i],
                    borders[i + 1],
                    Colour.Speed(span.Order - spans[0].Order),
                    LadderPicture.Duration(span.Order) + (span.IsHidden ? ", hidden" : ""),
                    span.IsHidden ? Colour.Highlight : Colour.Faint,
                    (span.IsHidden ? 0.2 : 0.04) + 0.08 * ((i + 1) % 2)
                )
        );
    }

    /// <summary>The curves, of which any that lie on an earlier one are left out and named in its key.</summary>
    private static List<Curve> WithoutTwins(IEnumerable<Curve> curves, double height)
    {
        var sets = new List<List<Curve>>();
        foreach (var curve in curves)
        {
            var twins = sets.Find(set =>
                set.Count < MostInOneKey
                && set[0].Points.Zip(curve.Points).All(pair => Math.Abs(pair.First![1] - pair.Second![1]) < LineWidth * height)
            );
            twins?.Add(curve);
            sets.AddRange(
                twins is null
                    ?
                    [
                        [curve],
                    ]
                    : []
            );
        }

        return sets.ConvertAll(set => set[0] with { Name = set.Select(curve => curve.Name!).Aggregate((a, b) => a + " ≈ " + b) });
    }

    /// <summary>The file's order, but with numbered names such as X3 and X1 in the order of their numbers.</summary>
    private (int, int, string) PlaceInLegend(int species)
    {
        static string Stem(string name) => name.TrimEnd("0123456789".ToCharArray());
        var name = scene.Model.Names[species];
        return (scene.Model.Names.TakeWhile(other => Stem(other) != Stem(name)).Count(), name.Length, name);
    }

    private Frame FrameOf(Scene at)
    {
        at.Model.Budget.Report($"drawing the run at eps = {Figures.Short(at.Model.Eps)}");

        // The change to the reduced model must come by a twentieth of the run, which is followed only as far as it is drawn.
        var horizon = Math.Max(at.Until, 200 * at.Spans[0].Longest);
        var solution = new Solution(at.Model, horizon, Scene.Accuracy);
        var (points, failure) = at.Sample(solution, stride: 0.025);
        var (times, full) = (points.Select(point => point.Time).ToArray(), points.Select(point => point.State).ToArray());
        var peaks = at.Model.Names.Select((_, i) => full.Max(state => Math.Abs(state[i]))).ToArray();
        var powers = shown.ToDictionary(i => i, i => Magnification(i, peaks));
        IEnumerable<Curve> Curves(double[]?[] states, Pen pen) =>
            shown.Select(
                (species, k) =>
                    new Curve(
                        pen with
                        {
                            Colour = Colour.Series(k),
                        },
                        [.. times.Zip(states, (time, state) => state is null ? null : new[] { time, state[species] * Math.Pow(10, powers[species]) })]
                    )
                    {
                        Group = k,
                    }
            );
        var curves = Curves(full, new(Colour.Ink, reducer is null ? 2.2 : 5, Opacity: reducer is null ? 1 : 0.45))
            .Zip(shown, (curve, species) =>
                curve with
                {
                    Name = at.Concentration(species) + (powers[species] == 0 ? "" : " × " + Label.PowerOfTen(powers[species])),
                }
            )
            .ToList();
        var heights = curves.SelectMany(curve => curve.Points).OfType<double[]>().Select(point => point[1]).Append(0).ToList();
        curves = WithoutTwins(curves, heights.Max() - heights.Min());
        var drawn = curves.Select(curve => curve.Group).ToHashSet();

        var remarks = new List<Remark>();
        var eps = at.Model.Network.Eps.IsOne ? "" : ", " + Label.EpsPower(1) + " = " + Label.Number(at.Model.Eps, 3);
        var dashed = new Pen(Colour.Ink, 1.6, "6 4");
        for (var order = 1; order <= Orders; order++)
        {
            var (reduced, remark) = reducer is null ? ([], new("")) : Reduced(at, order, horizon, solution, times, peaks);
            curves.AddRange(
                reduced.Length == 0
                    ? []
                    : Curves(reduced, dashed).Where(curve => drawn.Contains(curve.Group)).Select(curve => curve with { Order = order })
            );
            curves.AddRange(
                reduced.Length == 0 ? [] : [new Curve(dashed, []) { Name = $"reduced, order {Figures.Count(order)}" + eps, Order = order }]
            );
            remarks.Add(failure is null ? remark : new($"The run ends early: {failure.Message}."));
        }

        var quantity = at.Model.Network.Species.All(species => species.Equation is null) ? "concentration" : "value";
        var plot = new Plot(
            "Concentrations against time",
            [new("time", at.First, at.Until, IsLog: true), Axis.Around(quantity, heights)],
            [.. curves]
        );
        return new(plot with { Bands = at.Spans.Length > 1 ? [.. Bands(at)] : [] }, Label.Number(at.Model.Eps, 3), [.. remarks]);
    }

    /// <summary>A rare species is drawn larger by a power of ten, which its key states. Species declared equally small share theirs.</summary>
    private int Magnification(int species, double[] peaks)
    {
        var all = scene.Model.Network.Species;
        var peak = shown
            .Where(i => i == species || (all[i].Scale == all[species].Scale && all[i].Scale > 0 && peaks[i] < 30 * peaks[species]))
            .Max(i => peaks[i]);
        var largest = shown.Max(i => peaks[i]);
        return peak > 0 && peak < largest / 12 ? (int)Math.Floor(Math.Log10(1.2 * largest / peak)) : 0;
    }

    private (double[]?[] States, Remark Remark) Reduced(Scene at, int order, double horizon, Solution solution, double[] times, double[] peaks)
    {
        try
        {
            var run = reducer!.Run(at.Model, order, horizon, Scene.Accuracy, full: solution);
            var early = times.Count(time => time < run.Start.Time);
            var (later, failure) = Scene.Follow(run, times[early..]);
            var full = Array.ConvertAll(times[early..], solution.At);
            var worst = shown
                .Select(i => (Species: i, Error: later.Zip(full, (a, b) => Math.Abs(a?[i] - b[i] ?? 0) / peaks[i]).DefaultIfEmpty().Max()))
                .MaxBy(found => found.Error);
            var size =
                worst.Error < 1e-6
                    ? "below 0.0001% of each peak"
                    : $"{Figures.Write(100 * worst.Error, 2)}% of the peak of {at.Model.Names[worst.Species]}";
            return (
                [.. run.Before(times[..early]), .. later],
                failure is null
                    ? new($"The largest error from time {Figures.Short(run.Start.Time)} on is {size}.", worst.Error)
                    : new(Wording.Capital(failure.Message) + ".")
            );
        }
        catch (CrnException failure)
        {
            return ([], new($"There is no reduced run: {failure.Message}."));
        }
    }
}
