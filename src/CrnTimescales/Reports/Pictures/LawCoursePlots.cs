using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Values;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Typesetting;
using CrnTimescales.Results.Laws;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Reports.Pictures;

/// <summary>The full model's run beside a rate law.</summary>
internal sealed class LawCoursePlots(LawCourse course, UnitSystem? units, Typesetter typesetter)
{
    private static readonly string[] Dashes = ["6 4", "2 3", "10 3 2 3"];

    public (Plot Plot, Prose Caption) Course(string target)
    {
        // A law that is far off must not flatten the full run.
        var own = course.Full.Select(point => point[1]).ToList();
        var reach = own.Max() - own.Min();
        var heights = course
            .Laws.SelectMany(law => law.Points)
            .Select(point => Math.Clamp(point[1], own.Min() - reach, own.Max() + reach));
        var plot = new Plot(
            "The full model beside the law",
            [
                new(units.Headed("time", Dimension.OfTime), new(0, course.Full[^1][0])),
                new(
                    Label.Named(typesetter, target) + units.Headed("", Dimension.OfConcentration),
                    Interval.Around(own.Concat(heights))
                ),
            ],
            [
                new(new(Colour.Faint, 5, Opacity: 0.35), course.Full) { Name = "full model" },
                .. course.Laws.Select(
                    (law, k) =>
                        new Curve(new(Colour.Series(k), 2, Dashes[k]), law.Points) { Name = law.Assumption.Name() }
                ),
            ]
        );
        return (
            plot,
            Prose.Join(
                Prose.Of($"{Expr.Symbol(target)} in the full model, with the file's values."),
                course.Laws.IsEmpty
                    ? null
                    : $"Each broken line follows a law from the full model's state at "
                        + $"time {units.Duration(course.Run.From)}."
            )
        );
    }

    public (Plot Plot, Prose Caption) Induction()
    {
        // Intermediates often rise together, and must show through each other.
        static Pen PenOf(int k) => new(Colour.Series(k), 2.2, k == 0 ? null : Dashes[(k - 1) % Dashes.Length]);
        var end = course.Approach[0].Points[^1][0];
        var highest = course
            .Approach.SelectMany(one => one.Points)
            .Select(point => point[1])
            .Where(double.IsFinite)
            .Max();
        var plot = new Plot(
            "The intermediates' approach to the steady state",
            [
                new(units.Headed("time", Dimension.OfTime), new(0, end)),
                new("actual / steady concentration", new(0, Math.Clamp(1.05 * highest, 1.2, 4))),
            ],
            [
                new(
                    new(Colour.Ink, 1, "2 3"),
                    [
                        [0, 1],
                        [end, 1],
                    ]
                ),
                .. course.Approach.Select(
                    (one, k) => new Curve(PenOf(k), one.Points) { Name = Label.Named(typesetter, one.Species) }
                ),
            ]
        )
        {
            Bands = course.Run.Induction is { } over
                ? [new(0, over, Colour.Faint, "induction period", Colour.Faint, 0.12)]
                : [],
        };
        var near = Figures.Percent(Relaxation.Near);
        return (
            plot,
            Prose.Join(
                "The intermediates in the full model, each over its steady value at the same moment.",
                course.Run.Induction is null
                    ? $"They do not settle within {near} of it."
                    : $"The induction period ends when all are within {near} of it."
            )
        );
    }
}
