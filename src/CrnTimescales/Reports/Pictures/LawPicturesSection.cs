using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;
using CrnTimescales.Results.Laws;

namespace CrnTimescales.Reports.Pictures;

/// <summary>The pictures of a rate law.</summary>
internal static class LawPicturesSection
{
    /// <summary>The report with its pictures at the end, if they were asked for.</summary>
    public static Document WithPictures(this Document report, RateLawFindings findings, Outcome<LawPictureData>? data)
    {
        if (data is null)
        {
            return report;
        }

        var blocks = data.IsFinished
            ? Blocks(findings, data.Value, new(report) { Descriptions = findings.Given.Descriptions })
            : [new Paragraph($"No picture is drawn: {data.Stop.Message}.")];
        return report with
        {
            Blocks = report.Blocks.Add(PicturesSection.Numbered([new Heading(1, "Pictures"), .. blocks])),
        };
    }

    private static ImmutableArray<Block> Blocks(RateLawFindings findings, LawPictureData data, Typesetter typesetter)
    {
        var (units, target) = (findings.Given.ShownUnits, findings.Mechanism.NameOf(findings.Law.Target));
        var plots = new LawPlots(data, units, typesetter);
        var runs = data.Course is { } course ? new LawCoursePlots(course, units, typesetter) : null;
        static string FileOf(int k) => "lineweaver-burk" + (k == 0 ? "" : "-" + Figures.Count(k + 1));
        var figures = Block.Present([
            data.Curve is null ? null : PicturesSection.Plotted("rate", plots.Rate(data.Curve)),
            data.FallOff is null ? null : PicturesSection.Plotted("fall-off", plots.FallOff(data.FallOff)),
            .. data.Reciprocals.Select((family, k) => PicturesSection.Plotted(FileOf(k), plots.Reciprocal(family))),
            runs is null ? null : PicturesSection.Plotted("time-course", runs.Course(target)),
            data.Course is { Approach.IsEmpty: false } ? PicturesSection.Plotted("induction", runs!.Induction()) : null,
        ]);
        return figures.IsEmpty
            ?
            [
                new Paragraph(
                    "No picture is drawn: with these values, no concentration gives a rate that depends on it."
                ),
            ]
            : Block.Present([
                ValueSentences.Sampled(data.Samples, units) is { } samples ? new Paragraph(samples) : null,
                .. figures,
            ]);
    }
}
