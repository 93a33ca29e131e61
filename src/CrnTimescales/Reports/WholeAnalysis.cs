using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Explanation;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Numbers;
using CrnTimescales.Reports.Pictures;
using CrnTimescales.Reports.Timescales;

namespace CrnTimescales.Reports;

/// <summary>What a report holds beyond the answer.</summary>
/// <param name="Name">What to call a network without a title.</param>
internal sealed record ReportContents(string Name)
{
    /// <summary>Whether long formulas are written out.</summary>
    public bool IsFull { get; init; }

    public bool HasDerivation { get; init; }

    public bool HasPictures { get; init; }
}

/// <summary>All that <c>crn analyse</c> finds: the exact analysis, and what the file's values add to it.</summary>
internal sealed class WholeAnalysis
{
    private readonly Budget budget;
    private readonly double? until;
    private readonly NumericTimescales? timescales;
    private readonly NumericAccount? account;
    private readonly string? whyNoAccount;
    private readonly Stop? interruption;

    /// <summary>Runs the analysis. Any run of the model ends at <paramref name="until"/>, or else once it has settled.</summary>
    public WholeAnalysis(Network network, ReductionOptions options, Budget budget, double? until = null)
    {
        (this.budget, this.until) = (budget, until);
        Findings = Analyser.Analyse(network, options, budget);
        try
        {
            if (network.Parameters.Any(parameter => parameter.Value is not null) || network.Species.Any(species => species.Initial is not null))
            {
                timescales = NumericTimescales.Of(network, [.. Findings.Levels.Select(level => level.Level.Space.Dimension)], this.budget);
                timescales = timescales?.WithErrors(new(network, this.budget), [.. Findings.Levels.Select(level => level.Level)], until);
                account =
                    Findings.Verdict == Verdict.Undecided && NumericModel.HasValues(network) ? NumericAccount.Of(network, until, this.budget) : null;
            }
        }
        catch (CrnException failure)
        {
            whyNoAccount = failure.Message;
        }
        catch (OperationCanceledException stop)
        {
            (WasCutShort, interruption) = (true, Stop.Of(stop));
        }
    }

    public Findings Findings { get; }

    /// <summary>Whether a cancellation has cost the report its numbers or some pictures.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>Whether no limit and no cancellation has cost the analysis any of its results.</summary>
    public bool IsComplete => (Findings.Shortfall ?? interruption) is null;

    public Document Report(ReportContents contents)
    {
        IEnumerable<Block> numbers = timescales?.Blocks()
            ?? account?.Blocks()
            ?? (whyNoAccount is null ? [] : [new Paragraph($"The file's values give no reduction either: {whyNoAccount}.")]);
        var report = AnalysisReport.Of(Findings, contents.Name, contents.IsFull, numbers);
        report = contents.HasDerivation ? report.WithDerivation(Findings, contents.IsFull) : report;
        if (contents.HasPictures)
        {
            report = report.WithPictures(Findings, until, budget);
            WasCutShort |= budget.Cancellation.IsCancellationRequested;
        }

        return report;
    }

    public void WriteJson(Stream output) => AnalysisJson.Write(output, Findings with { Stop = Findings.Stop ?? interruption }, json =>
        {
            timescales?.WriteTo(json);
            account?.WriteTo(json, new SymbolTable(Findings.Network));
        });
}
