using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Typesetting;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Reports.Pictures;

/// <summary>A time course against logarithmic time, with a frame for each eps.</summary>
internal sealed class CoursePlot
{
    private const int MostInOneKey = 3;

    // Curves that stay within this share of the plot's height of each other look like one.
    private const double LineWidth = 0.008;

    private static readonly Pen Dashed = new(Colour.Ink, 1.6, "6 4");

    private readonly TimeCourse course;
    private readonly ImmutableArray<Species> species;
    private readonly ImmutableArray<int> scales;
    private readonly Typesetter typesetter;
    private readonly UnitSystem? units;
    private readonly int[] shown;

    public CoursePlot(TimeCourse course, Network network, Typesetter typesetter)
    {
        (this.course, species, this.typesetter) = (course, network.Species, typesetter);
        (scales, units) = (network.Graded.Scales, network.ShownUnits);
        shown = [.. course.Changing.Take(Colour.Count).OrderBy(PlaceInLegend)];
        Frames = [.. course.Runs.Select(FrameOf)];
    }

    public ImmutableArray<Frame> Frames { get; }

    /// <summary>The order to show first. A slower timescale may need more orders than were asked for.</summary>
    public int FirstOrder(int asked)
    {
        var least = Math.Clamp(asked, 1, course.Orders);
        bool Suits(int order) =>
            order == 1
            || course.Runs[course.Own].Reduced.ElementAtOrDefault(order - 1)?.Deviation
                is { Failure: null, Error: < 0.2 };
        return Enumerable.Range(least, course.Orders + 1 - least).FirstOrDefault(Suits, least);
    }

    public Prose Caption(int order)
    {
        var own = course.Runs[course.Own];
        return Prose.Join(
            own.HasReducedRun
                ? "The time course of the full model (broad lines) and of the model reduced to the first slow manifold "
                    + "(dashed)."
                : "The time course of the full model.",
            own.Spans.Length > 1 ? "Each timescale has a band." : null,
            own.HasReducedRun
                ? "The reduced model is matched to the full one after the initial layer, "
                    + "and is run both ways from there."
                : null,
            own.Reduced.ElementAtOrDefault(order - 1) is { States.IsEmpty: false, Deviation.HasFormulas: false }
                ? "It comes from the pointwise expansion, which needs no formulas and keeps to the branch that the run "
                    + "reaches."
                : null,
            shown.Any(i => Magnification(i, own.Full.Peaks) != 0)
                ? "A rare species is magnified by the factor in its key."
                : null,
            own.Full.Failure is not null || own.Reduced.ElementAtOrDefault(order - 1)?.Deviation.Failure is not null
                ? Remark(own, order)
                : null,
            course.Changing.Length > shown.Length
                ? Prose.Of(
                    $"Of {course.Changing.Length} species that change, "
                        + $"the {shown.Length} that change most for their size are shown."
                )
                : null
        );
    }

    private string Remark(CourseAtEps at, int order) =>
        at.Reduced.ElementAtOrDefault(order - 1) switch
        {
            _ when at.Full.Failure is { } failure => $"The run ends early: {failure.Message}.",
            null => "",
            { States.IsEmpty: true } run => $"There is no reduced run: {run.Deviation.Failure!.Message}.",
            { Deviation.Failure: { } failure } => English.Sentence(failure.Message),
            var (_, deviation) =>
                $"At even times from {units.Duration(Math.Max(at.MeasuredFrom, deviation.ChangeOver ?? 0))} on, "
                    + $"the largest error is "
                    + (
                        deviation.Error < 1e-6
                            ? "below 0.0001% of each peak."
                            : $"{Figures.Percent(deviation.Error)} of the peak of {deviation.Species}."
                    ),
        };

    private static IEnumerable<Band> Bands(ImmutableArray<TimescaleSpan> spans, Interval times)
    {
        // A mode does most of its work before its lifetime is over, so the border lies a little before the geometric
        // mean.
        List<double> borders = [times.Min];
        foreach (var (faster, slower) in spans.Zip(spans.Skip(1), (a, b) => (a.Longest, b.Shortest)))
        {
            var border = Math.Max(0.6 * Math.Sqrt(faster * slower), Math.Min(3 * faster, slower));
            borders.Add(Math.Clamp(border, borders[^1], times.Max));
        }

        borders.Add(times.Max);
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
    private static List<Curve> Merged(IEnumerable<Curve> curves, double height)
    {
        var sets = new List<List<Curve>>();
        foreach (var curve in curves)
        {
            bool Coincides(Curve other) =>
                other
                    .Points.Zip(curve.Points)
                    .All(pair => Math.Abs(pair.First![1] - pair.Second![1]) < LineWidth * height);
            if (sets.Find(set => set.Count < MostInOneKey && Coincides(set[0])) is { } same)
            {
                same.Add(curve);
            }
            else
            {
                sets.Add([curve]);
            }
        }

        return sets.ConvertAll(set =>
            set[0] with
            {
                Name = set.Select(curve => curve.Name!).Aggregate((a, b) => a + " ≈ " + b),
            }
        );
    }

    /// <summary>The file's order, but with numbered names such as X3 and X1 in the order of their numbers.</summary>
    private (int, int, string) PlaceInLegend(int i)
    {
        static string Stem(string name) => name.TrimEnd("0123456789".ToCharArray());
        var name = species[i].Name;
        return (species.TakeWhile(other => Stem(other.Name) != Stem(name)).Count(), name.Length, name);
    }

    private Frame FrameOf(CourseAtEps at)
    {
        var powers = Array.ConvertAll(shown, i => Magnification(i, at.Full.Peaks));
        Curve CurveOf(int k, IEnumerable<double[]?> states, Pen pen)
        {
            var factor = Math.Pow(10, powers[k]);
            var points = at.Full.Times.Zip(
                states,
                (t, state) => state is null ? null : new[] { t, state[shown[k]] * factor }
            );
            return new(pen with { Colour = Colour.Series(k) }, [.. points]) { Group = k };
        }

        Label Key(int k) =>
            Label.Named(typesetter, species[shown[k]].Name)
            + (powers[k] == 0 ? "" : " × " + Label.PowerOfTen(powers[k]));
        var broad = at.Reduced.IsEmpty ? new Pen(Colour.Ink, 2.2) : new(Colour.Ink, 5, Opacity: 0.45);
        var full = shown.Select((_, k) => CurveOf(k, at.Full.States, broad) with { Name = Key(k) }).ToList();
        var heights = full.SelectMany(curve => curve.Points).Select(point => point![1]).Append(0).ToList();
        full = Merged(full, heights.Max() - heights.Min());

        var eps = at.Eps == 1 ? "" : ", " + Label.EpsPower(1) + " = " + Label.Number(at.Eps, 3);
        var reduced = at.Reduced.SelectMany(
            (run, i) =>
                run.States.IsEmpty
                    ? []
                    : full.Select(curve => CurveOf(curve.Group!.Value, run.States, Dashed))
                        .Append(new(Dashed, []) { Name = $"reduced, order {Figures.Count(i + 1)}" + eps })
                        .Select(curve => curve with { Order = i + 1 })
        );
        var quantity = species.All(one => one.Equation is null) ? "concentration" : "value";
        var dimensions = shown.Select(i => units.DimensionOf(species[i].Name)).Distinct().ToList();
        var plot = new Plot(
            "Concentrations against time",
            [
                new(units.Headed("time", Dimension.OfTime), at.Shown, IsLog: true),
                new(units.Headed(quantity, dimensions is [var common] ? common : null), Interval.Around(heights)),
            ],
            [.. full, .. reduced]
        )
        {
            Bands = at.Spans.Length > 1 ? [.. Bands(at.Spans, at.Shown)] : [],
        };
        return new(
            plot,
            Label.Number(at.Eps, 3),
            [.. Enumerable.Range(1, course.Orders).Select(order => Remark(at, order))]
        );
    }

    /// <summary>
    /// A rare species is drawn larger by a power of ten. Species declared equally small share theirs.
    /// </summary>
    private int Magnification(int one, double[] peaks)
    {
        var scale = scales[one];
        var peak = shown
            .Where(i => i == one || (scale > 0 && scales[i] == scale && peaks[i] < 30 * peaks[one]))
            .Max(i => peaks[i]);
        var largest = shown.Max(i => peaks[i]);
        return peak > 0 && peak < largest / 12 ? (int)Math.Floor(Math.Log10(1.2 * largest / peak)) : 0;
    }
}
