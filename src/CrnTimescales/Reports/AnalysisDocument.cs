using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Explanation;
using CrnTimescales.Reports.Ladders;
using CrnTimescales.Reports.Numbers;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Pictures;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Results;

namespace CrnTimescales.Reports;

/// <summary>What a report holds beyond the answer.</summary>
/// <param name="Name">What to call a network without a title.</param>
internal sealed record ReportContents(string Name)
{
    /// <summary>Whether long formulas are written out.</summary>
    public bool IsFull { get; init; }

    public bool HasDerivation { get; init; }

    public PictureData? Pictures { get; init; }
}

/// <summary>The whole report of <c>crn analyse</c>, put together from its parts.</summary>
internal static class AnalysisDocument
{
    public static Document Of(WholeAnalysis analysis, ReportContents contents)
    {
        var numbers =
            analysis.Timescales?.Blocks(analysis.Findings.Network, analysis.Pace)
            ?? analysis.Account?.Blocks(analysis.Findings.Network.ShownUnits)
            ?? analysis.WhyNoNumbers switch
            {
                null => [],
                { Kind: StopKind.NoReduction } stop when analysis.Findings.Levels.IsEmpty =>
                [
                    new Paragraph($"The file's values give no reduction either: {stop.Message}."),
                ],
                var stop => [new Paragraph($"Nothing could be measured with the file's values: {stop.Message}.")],
            };
        var folds = analysis.Folds.SelectMany(found =>
            new FoldSection(analysis.Findings, found, contents.IsFull).Blocks()
        );
        var report = AnalysisReport.Of(
            analysis.Findings,
            contents.Name,
            contents.IsFull,
            [
                .. RestSection.Of(analysis.Findings, analysis.Rests, contents.IsFull),
                .. CombinationSection.Of(analysis.Combinations, contents.IsFull),
                .. analysis.Orders?.Blocks() ?? [],
                .. folds,
                .. numbers,
                .. LadderReport.Section(analysis.Ladder, contents.IsFull),
            ]
        );
        report = report.Between(analysis.Findings.Network);
        report = contents.HasDerivation ? report.WithDerivation(analysis.Findings.Expanded, contents.IsFull) : report;
        return contents.Pictures is { } pictures ? report.WithPictures(analysis.Findings.Expanded, pictures) : report;
    }
}
