using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;
using CrnTimescales.Results;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Reports.Pictures;

/// <summary>The pictures of an analysis. Where one cannot be drawn, a sentence says why.</summary>
internal static class PicturesSection
{
    // In pixels: a page or a slide, and a phone.
    private const double Wide = 720;
    private const double Narrow = 360;

    /// <summary>The report with its pictures, straight after the answer.</summary>
    public static Document WithPictures(this Document report, Findings findings, PictureData data)
    {
        var place = report.Blocks.TakeWhile(block => block is not Heading).Count();
        var gallery = Numbered(Blocks(findings, data, new(report) { Descriptions = findings.Network.Descriptions }));
        return report with { Blocks = report.Blocks.Insert(place, gallery) };
    }

    public static Gallery Numbered(IEnumerable<Block> blocks)
    {
        var figures = 0;
        var numbered = blocks.Select(block =>
            block is Figure one ? one with { Caption = Prose.Of($"*Figure {++figures}.* {one.Caption}") } : block
        );
        return new([.. numbered]);
    }

    private static ImmutableArray<Block> Blocks(Findings findings, PictureData data, Typesetter typesetter)
    {
        var samples = ValueSentences.Sampled(data.Samples, findings.Network.ShownUnits);
        return Block.Present(
            new Heading(1, "Pictures"),
            Drawn("The network", Outcome.Of(() => Network(findings, typesetter)), figure => figure),
            findings.Levels.IsEmpty ? null : Ladder(findings, samples is null ? data.Spans.Or([]) : []),
            Drawn("The solution", data.Spans, _ => samples is null ? null : new Paragraph(samples)),
            Drawn("The time course", data.Course, course => Course(course, findings, typesetter)),
            Drawn(
                "The phase portrait",
                data.Portrait,
                portrait => Portrait(new(portrait, findings.Levels, findings.Network.ShownUnits), typesetter)
            ),
            Drawn("The error", data.Errors, errors => Plotted("error", ErrorPlot.Draw(errors)))
        );
    }

    private static Block? Drawn<T>(string picture, Outcome<T>? data, Func<T, Block?> draw) =>
        data is null ? null
        : data.IsFinished ? draw(data.Value)
        : new Paragraph($"{picture} is not drawn: {data.Stop.Message}.");

    private static Figure Network(Findings findings, Typesetter typesetter)
    {
        var behind = findings
            .Timescales.Where(timescale => timescale.IsHidden)
            .SelectMany(timescale =>
                timescale.Shares.IsEmpty
                    ? timescale.Steps
                    : timescale
                        .Shares.Where(share => share.Kind != ShareKind.Direct)
                        .SelectMany(share => share.Steps)
                        .Concat(timescale.Drivers)
            );
        var graph = new ReactionGraph(findings.Network, behind.Select(step => step.Label).ToHashSet(), typesetter);
        var fast = findings.Network.Split.FastSpecies.Select(one => Prose.Of($"{Expr.Symbol(one.Name)}")).ToList();
        const string Boxes = "The network. Each box is a reaction, named by its constants or its label";
        Prose caption =
            findings.Network.Reactions.IsEmpty
                ? Prose.Of(
                    $"The equations as a network. Each box holds the terms of one power of $eps$ in the equation that "
                        + $"it points to."
                )
            : fast.Count > 0 ? Boxes + "."
            : Boxes + ", and coloured by its declared speed.";
        caption = Prose.Join(
            caption,
            fast.Count == 0
                ? null
                : Prose.Of($"What is fast here is no reaction, but the whole equation of {Prose.List(fast)}."),
            graph.OmitsInfluences ? "The lines from species that only affect a rate are too many to draw." : null
        );
        return new("network", caption, NetworkPicture.Draw(graph, Wide), NetworkPicture.Draw(graph, Narrow));
    }

    private static Figure Ladder(Findings findings, ImmutableArray<TimescaleSpan> spans)
    {
        var end = findings.Chain.End;
        LadderStep StepOf(Timescale timescale, int i)
        {
            var next = findings.Levels.ElementAtOrDefault(i);
            var dimension =
                next?.Level.Space.Dimension
                ?? end.Branch?.Dimension
                ?? (end.Kind == EndKind.IsolatedEquilibria ? findings.Graded!.Totals.Length : null);
            var time =
                LadderPicture.Duration(timescale.Order + findings.Graded!.TimeShift)
                + (
                    spans.ElementAtOrDefault(i) is { IsMeasured: true } span
                        ? ", here " + Lifetimes(span) + findings.Network.TimeSuffix()
                        : ""
                );
            var leaves = next?.Timescale is null ? EndName(end.Kind) : $"slow manifold {Figures.Count(i + 1)}";
            return new(
                timescale.Order,
                $"timescale {Figures.Count(i + 1)}",
                time,
                timescale.IsHidden,
                leaves,
                dimension
            );
        }

        var svg = LadderPicture.Draw(
            findings.Network.Species.Length,
            findings.Graded!.Totals.Length,
            [.. findings.Timescales.Select(StepOf)]
        );
        return new(
            "ladder",
            "The ladder of timescales, from the fastest down, with the set on which each one's flow vanishes.",
            svg,
            svg
        );
    }

    private static Label Lifetimes(TimescaleSpan span) =>
        span.Longest < 1.5 * span.Shortest
            ? "about " + Label.Number(span.Longest)
            : Label.Number(span.Shortest) + " to " + Label.Number(span.Longest);

    private static string EndName(EndKind kind) =>
        kind switch
        {
            EndKind.IsolatedEquilibria or EndKind.ExactEquilibria => "equilibria",
            EndKind.NoEquilibria => "no equilibrium at leading order",
            EndKind.LossOfHyperbolicity => "not hyperbolic",
            EndKind.NoFlow => "no flow found",
            EndKind.LevelLimit => "not followed further",
            _ => "undecided",
        };

    private static Figure Course(TimeCourse course, Findings findings, Typesetter typesetter)
    {
        var plot = new CoursePlot(course, findings.Network, typesetter);
        var order = plot.FirstOrder(findings.Options.Order);
        var caption = Prose.Join(plot.Caption(order), ValueSentences.Given(findings.Network));
        var figure = Plotted("time-course", (plot.Frames[course.Own].Plot.AtOrder(order), caption));
        return figure with { Data = PlotJson.Write(plot.Frames, course.Own, order) };
    }

    private static Figure Portrait(PortraitPlot portrait, Typesetter typesetter) =>
        Plotted("phase-portrait", (portrait.Plot(typesetter), portrait.Caption()));

    public static Figure Plotted(string name, (Plot Plot, Prose Caption) drawn) =>
        new(name, drawn.Caption, PlotPicture.Draw(drawn.Plot, Wide), PlotPicture.Draw(drawn.Plot, Narrow))
        {
            Data = PlotJson.Write(drawn.Plot),
        };
}
