using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reports;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Writers;
using CrnTimescales.Results;

namespace CrnTimescales;

/// <summary>Whether a network has a first slow manifold, and if not, why.</summary>
public enum AnalysisVerdict
{
    /// <summary>It has one.</summary>
    Reduced,

    /// <summary>The fastest processes come to rest nowhere, or only at isolated points.</summary>
    NoCriticalManifold,

    /// <summary>They come to rest on a manifold to which the theory does not apply.</summary>
    NotNormallyHyperbolic,

    /// <summary>Every term is of the same order.</summary>
    NoSmallParameter,

    /// <summary>A limit was reached first, or the work was cancelled.</summary>
    Undecided,
}

/// <summary>The formats of a report.</summary>
public enum ReportFormat
{
    /// <summary>Plain text.</summary>
    Text,

    /// <summary>Markdown, with TeX formulas.</summary>
    Markdown,

    /// <summary>A document for pdflatex.</summary>
    Latex,

    /// <summary>One page with its pictures, which works offline.</summary>
    Html,
}

/// <summary>A timescale of a network: its flow is of order eps^Order.</summary>
public sealed class NetworkTimescale
{
    internal NetworkTimescale(Timescale timescale) => (Order, IsHidden) = (timescale.Order, timescale.IsHidden);

    /// <summary>0 for the fast timescale.</summary>
    public int Order { get; }

    /// <summary>Whether its leading flow differs from the projection of the terms of that order.</summary>
    public bool IsHidden { get; }
}

/// <summary>The result of <see cref="ReactionNetwork.Analyse"/>. It is safe to read from several threads.</summary>
public sealed class Analysis
{
    private readonly WholeAnalysis whole;
    private readonly string name;

    internal Analysis(WholeAnalysis whole, string name)
    {
        (this.whole, this.name) = (whole, name);
        var findings = whole.Findings;
        Verdict = Enum.Parse<AnalysisVerdict>(findings.Verdict.ToString());
        IsComplete = whole.IsComplete;
        Timescales = [.. findings.Timescales.Select(timescale => new NetworkTimescale(timescale))];
        Levels = [.. findings.Levels.Select(level => new SlowManifold(level, f => new ExactFormula(findings, f)))];
        Definitions = findings
            .Network.Definitions.Concat(findings.NamedRoots)
            .ToDictionary(definition => definition.Name, definition => definition.Value.ToString());
    }

    /// <summary>Whether there is a first slow manifold.</summary>
    public AnalysisVerdict Verdict { get; }

    /// <summary>False if a limit or a cancellation has cut the chain or the series short.</summary>
    public bool IsComplete { get; }

    /// <summary>The fast timescale, and then one for each level that moves.</summary>
    public IReadOnlyList<NetworkTimescale> Timescales { get; }

    /// <summary>The nested slow manifolds, outermost first.</summary>
    public IReadOnlyList<SlowManifold> Levels { get; }

    /// <summary>What each <c>let</c> name, and each constant that the analysis has named, stands for.</summary>
    public IReadOnlyDictionary<string, string> Definitions { get; }

    /// <summary>Everything that was found, as <c>crn analyse --format json</c> writes it.</summary>
    public string ToJson() =>
        Exclusively(() =>
        {
            using var bytes = new MemoryStream();
            AnalysisJson.Write(bytes, whole);
            return System.Text.Encoding.UTF8.GetString(bytes.ToArray());
        });

    /// <summary>The report of <c>crn analyse</c>.</summary>
    /// <param name="format">Its format.</param>
    /// <param name="explain">Whether it holds the derivation, step by step.</param>
    public string ToReport(ReportFormat format = ReportFormat.Text, bool explain = false) =>
        Exclusively(() =>
            DocumentWriter.Write(
                AnalysisDocument.Of(whole, new(name) { HasDerivation = explain, Pictures = format == ReportFormat.Html ? PictureData.Of(whole, new()) : null }),
                Enum.Parse<DocumentFormat>(format.ToString())
            )
        );

    // Printing factors formulas, and the ring that remembers the factors is for one thread.
    private string Exclusively(Func<string> write)
    {
        lock (whole.Findings)
        {
            return DeepStack.Run(write);
        }
    }
}
