using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Pictures.Dynamics;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Pictures;

/// <summary>The pictures of an analysis. Where one cannot be drawn, a sentence says why.</summary>
internal static class Illustrations
{
    // In pixels: a page or a slide, and a phone.
    private const double Wide = 720;
    private const double Narrow = 360;

    /// <summary>The report with its pictures, straight after the answer.</summary>
    public static Document WithPictures(this Document report, Findings findings, double? until, Budget budget)
    {
        var place = report.Blocks.TakeWhile(block => block is not Heading).Count();
        var figures = 0;
        var numbered = Blocks(findings, new Typesetter(report), until, budget)
            .Select(block =>
                block is Figure figure
                    ? figure with
                    {
                        Caption = Prose.Of($"{new Strong($"Figure {Figures.Count(++figures)}.")} {figure.Caption}"),
                    }
                    : block
            );
        return report with { Blocks = report.Blocks.Insert(place, new Gallery([.. numbered])) };
    }

    private static List<Block> Blocks(Findings findings, Typesetter typesetter, double? until, Budget budget)
    {
        List<Block> blocks = [new Heading(1, "Pictures"), Attempt("The network", () => Network(findings, typesetter, budget))];
        var (network, samples) = SampleValues.Complete(findings.Network);
        Scene? scene = null;
        var statement = Attempt("The solution", () =>
        {
            scene = Scene.Of(network, findings, typesetter, until, budget);
            return new Paragraph(samples ?? "");
        });
        blocks.AddRange(findings.Levels.IsEmpty ? [] : [Ladder(findings, samples is null ? scene : null)]);
        blocks.AddRange(scene is null || samples is not null ? [statement] : []);
        if (scene is null)
        {
            return blocks;
        }

        var isReduced = !network.IsSingularLimit && (findings.Timescales.Count() > 1 || findings.Verdict == Verdict.Undecided);
        var options = new ReducedOptions { Order = TimeCourse.FewestOrders };
        blocks.Add(Attempt("The time course", () => Course(new(scene, isReduced), findings)));
        blocks.AddRange(
            findings.Levels.IsEmpty ? [] : [Attempt("The phase portrait", () => Plotted("phase-portrait", Portrait.Draw(scene, findings)))]
        );
        blocks.AddRange(
            !isReduced
                ? []
                : [Attempt("The error", () => Plotted("error", ErrorPlot.Draw(Comparison.Measure(network, scene.SlowUntil, options, budget))))]
        );
        return blocks;
    }

    private static Block Attempt(string picture, Func<Block> draw)
    {
        try
        {
            return draw();
        }
        catch (Exception failure) when (failure is CrnException or OperationCanceledException)
        {
            return new Paragraph($"{picture} is not drawn: {Stop.Of(failure)!.Message}.");
        }
    }

    private static Figure Network(Findings findings, Typesetter typesetter, Budget budget)
    {
        budget.Check();
        var behind = findings
            .Timescales.Where(timescale => timescale.IsHidden)
            .SelectMany(timescale =>
                timescale.Shares.IsEmpty
                    ? timescale.Steps
                    : timescale
                        .Shares.Where(share => share.Kind != Reduction.Diagnostics.ShareKind.Direct)
                        .SelectMany(share => share.Steps)
                        .Concat(timescale.Drivers)
            );
        var graph = new ReactionGraph(findings.Network, behind.Select(step => step.Label).ToHashSet(), typesetter);
        var fast = findings.Network.Split.FastSpecies.Select(one => Prose.Of($"{Expr.Symbol(one.Name)}")).ToList();
        const string Boxes = "The network. Each box is a reaction, named by its constants or its label";
        Prose caption =
            findings.Network.Reactions.IsEmpty
                ? Prose.Of($"The equations as a network. Each box holds the terms of one power of {Expr.Eps} in the equation that it points to.")
            : fast.Count > 0 ? Boxes + "."
            : Boxes + ", and coloured by its declared speed.";
        caption = Wording.Join(
            caption,
            fast.Count == 0 ? null : Prose.Of($"What is fast here is no reaction, but the whole equation of {Prose.List(fast)}."),
            graph.OmitsInfluences ? "The lines from species that only affect a rate are too many to draw." : (Prose?)null
        );
        return new("network", caption, NetworkPicture.Draw(graph, Wide), NetworkPicture.Draw(graph, Narrow));
    }

    private static Figure Ladder(Findings findings, Scene? scene)
    {
        var end = findings.Chain.End;
        var rungs = findings.Timescales.Select(
            (timescale, i) =>
            {
                var (leaves, dimension) = findings.Levels.ElementAtOrDefault(i) is { Timescale: not null } next
                    ? ($"slow manifold {Figures.Count(i + 1)}", next.Level.Space.Dimension)
                    : (
                        Ending(end.Kind),
                        findings.Levels.ElementAtOrDefault(i)?.Level.Space.Dimension
                            ?? end.Branch?.Dimension
                            ?? (end.Kind == EndKind.IsolatedEquilibria ? findings.Graded!.Totals.Length : null)
                    );
                var time =
                    LadderPicture.Duration(timescale.Order + findings.Graded!.TimeShift)
                    + (scene?.Spans[i] is { IsMeasured: true } span ? ", here " + Lifetimes(span) : "");
                return new Rung(timescale.Order, $"timescale {Figures.Count(i + 1)}", time, timescale.IsHidden, leaves, dimension);
            }
        );
        var svg = LadderPicture.Draw(findings.Network.Species.Length, findings.Graded!.Totals.Length, [.. rungs]);
        return new("ladder", "The ladder of timescales, from the fastest down, with the set on which each one's flow vanishes.", svg, svg);
    }

    private static Label Lifetimes(Span span) =>
        span.Longest < 1.5 * span.Shortest
            ? "about " + Label.Number(span.Longest)
            : Label.Number(span.Shortest) + " to " + Label.Number(span.Longest);

    private static string Ending(EndKind kind) =>
        kind switch
        {
            EndKind.IsolatedEquilibria or EndKind.ExactEquilibria => "equilibria",
            EndKind.NoEquilibria => "no equilibrium at leading order",
            EndKind.LossOfHyperbolicity => "not hyperbolic",
            EndKind.NoFlow => "no flow found",
            EndKind.LevelLimit => "not followed further",
            _ => "undecided",
        };

    private static Figure Course(TimeCourse course, Findings findings)
    {
        // A slower timescale may need more orders than were asked for.
        var (least, (frames, own)) = (Math.Clamp(findings.Options.Order, 1, course.Orders), course.Frames());
        var order = Enumerable.Range(least, course.Orders + 1 - least).FirstOrDefault(n => n == 1 || frames[own].Remarks[n - 1].Error < 0.2, least);
        var caption = Wording.Join(course.Caption(frames[own], order), SampleValues.Given(findings.Network));
        return Plotted("time-course", (frames[own].Plot.AtOrder(order), caption)) with { Data = PlotData.Write(frames, own, order) };
    }

    private static Figure Plotted(string name, (Plot Plot, Prose Caption) drawn) =>
        new(name, drawn.Caption, PlotPicture.Draw(drawn.Plot, Wide), PlotPicture.Draw(drawn.Plot, Narrow)) { Data = PlotData.Write(drawn.Plot) };
}
