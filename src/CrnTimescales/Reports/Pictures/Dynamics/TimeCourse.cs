using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Timescales;

namespace CrnTimescales.Reports.Pictures.Dynamics;

/// <summary>Concentrations against logarithmic time, full against reduced, for several values of eps and each order.</summary>
internal sealed class TimeCourse
{
    public const int Orders = 3;

    private const int MostSpeciesWithSlider = 60;

    private readonly Scene scene;
    private readonly Reducer? reducer;
    private readonly int[] shown;
    private readonly int changing;

    /// <summary>Without a reducer, it shows the full model alone.</summary>
    public TimeCourse(Scene scene, Reducer? reducer)
    {
        (this.scene, this.reducer) = (scene, reducer);
        var states = scene.Trajectory([.. scene.Model.Initial]);
        double Swing(int i) => (states.Max(state => state[i]) - states.Min(state => state[i])) / states.Max(state => Math.Abs(state[i]));
        var moving = Enumerable.Range(0, scene.Model.Names.Length).Where(i => Swing(i) > 1e-9).ToList();
        (changing, shown) = (moving.Count, [.. moving.OrderByDescending(i => Math.Round(Swing(i), 1)).Take(Colour.Count).Order()]);
        if (changing == 0)
        {
            throw new NoReductionException("nothing changes from these initial values");
        }
    }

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
        var others = new[] { new Rational(1, 10), new Rational(3, 10), 2, 5, 10, 20 }.Select(factor => scene.WithEps(factor * eps))
            .Where(other => other.Model.Eps < scene.Model.Eps || other.Spans.Length < 2 || other.Spans[1].Shortest > 1.5 * other.Spans[0].Longest).ToList();
        var below = others.Count(other => other.Model.Eps < scene.Model.Eps);
        return ([.. others.Take(below).Select(FrameOf), own, .. others.Skip(below).Select(FrameOf)], below);
    }

    public Prose Caption(Frame frame, int order)
    {
        var hasReduced = frame.Plot.Curves.Any(curve => curve.Order is not null);
        return Wording.Join(
            hasReduced ? "The full model (broad lines) and the model reduced to the first slow manifold (dashed), with a band for each timescale." : "The full model.",
            hasReduced ? "The reduced model is matched to the full one after the initial layer, and is run both ways from there." : (Prose?)null,
            !hasReduced && frame.Remarks[order - 1].Text is { Length: > 0 } remark ? remark : (Prose?)null,
            changing > shown.Length ? Prose.Of($"Of {changing} species that change, the {shown.Length} that change most are shown.") : null);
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
        return spans.Select((span, i) => new Band(
            borders[i], borders[i + 1], Colour.Speed(span.Order - spans[0].Order), LadderPicture.Duration(span.Order) + (span.IsHidden ? ", hidden" : "")));
    }

    private Frame FrameOf(Scene at)
    {
        at.Model.Budget.Report($"drawing the run at eps = {Figures.Short(at.Model.Eps)}");

        // The change to the reduced model must come by a twentieth of the run, which is followed only as far as it is drawn.
        var horizon = Math.Max(at.Until, 200 * at.Spans[0].Longest);
        var solution = new Solution(at.Model, horizon, Scene.Accuracy);
        var (points, failure) = at.Sample(solution, stride: 0.04);
        var (times, full) = (points.Select(point => point.Time).ToArray(), points.Select(point => point.State).ToArray());
        var peaks = at.Model.Names.Select((_, i) => full.Max(state => Math.Abs(state[i]))).ToArray();
        var powers = shown.ToDictionary(i => i, i => Magnification(i, peaks));
        IEnumerable<Curve> Curves(double[]?[] states, Pen pen) => shown.Select((species, k) => new Curve(
            pen with { Colour = Colour.Series(k) }, [.. times.Zip(states, (time, state) => state is null ? null : new[] { time, state[species] * Math.Pow(10, powers[species]) })])
        { Group = k });
        var curves = Curves(full, new(Colour.Ink, reducer is null ? 2.2 : 5, Opacity: reducer is null ? 1 : 0.42)).Zip(shown, (curve, species) =>
            curve with { Name = at.Concentration(species) + (powers[species] == 0 ? "" : " × " + Label.PowerOfTen(powers[species])) }).ToList();
        var heights = curves.SelectMany(curve => curve.Points).OfType<double[]>().Select(point => point[1]).Append(0).ToList();

        var remarks = new List<Remark>();
        var dashed = new Pen(Colour.Ink, 1.6, "6 4");
        for (var order = 1; order <= Orders; order++)
        {
            var (reduced, remark) = reducer is null ? ([], new("")) : Reduced(at, order, horizon, solution, times, peaks);
            curves.AddRange(reduced.Length == 0 ? [] : Curves(reduced, dashed).Select(curve => curve with { Order = order }));
            curves.AddRange(reduced.Length == 0 ? [] : [new Curve(dashed, []) { Name = $"reduced, order {Figures.Count(order)}", Order = order }]);
            remarks.Add(failure is null ? remark : new($"The run ends early: {failure.Message}."));
        }

        var quantity = at.Model.Network.Species.All(species => species.Equation is null) ? "concentration" : "value";
        var plot = new Plot("Concentrations against time", [new("time", at.First, at.Until, IsLog: true), Axis.Around(quantity, heights)], [.. curves]);
        return new(plot with { Bands = at.Spans.Length > 1 ? [.. Bands(at)] : [] }, Label.Number(at.Model.Eps, 3), [.. remarks]);
    }

    /// <summary>A rare species is drawn larger by a power of ten, which its key states. Species declared equally small share theirs.</summary>
    private int Magnification(int species, double[] peaks)
    {
        var all = scene.Model.Network.Species;
        var peak = shown.Where(i => i == species || (all[i].Scale == all[species].Scale && all[i].Scale > 0 && peaks[i] < 30 * peaks[species])).Max(i => peaks[i]);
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
            var worst = shown.Select(i => (Species: i, Error: later.Zip(full, (a, b) => Math.Abs(a?[i] - b[i] ?? 0) / peaks[i]).DefaultIfEmpty().Max()))
                .MaxBy(found => found.Error);
            var size = worst.Error < 1e-6 ? "below 0.0001% of each peak" : $"{Figures.Write(100 * worst.Error, 2)}% of the peak of {at.Model.Names[worst.Species]}";
            return ([.. run.Before(times[..early]), .. later],
                failure is null ? new($"The largest error from time {Figures.Short(run.Start.Time)} on is {size}.", worst.Error) : new(Wording.Capital(failure.Message) + "."));
        }
        catch (CrnException failure)
        {
            return ([], new($"There is no reduced run: {failure.Message}."));
        }
    }
}
