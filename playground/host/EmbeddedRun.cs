using System.Globalization;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Playground;

/// <summary>Collects what one run of the tool says.</summary>
internal sealed class EmbeddedRun(bool wantsHtml, bool wantsJson, bool wantsPreview, bool onlyReads)
    : IEmbedder,
        IProgress<Report>
{
    private const int MillisecondsBetweenReports = 50;

    private long lastReport = Environment.TickCount64;

    public RunSummary Summary { get; } = new();

    public bool WasStopped { get; private set; }

    public IProgress<Report>? Preview => wantsPreview ? this : null;

    public void Report(Report value) => Imports.GiveText("preview", value.ToHtmlFragment());

    public void Report(string value)
    {
        if (Environment.TickCount64 - lastReport < MillisecondsBetweenReports)
        {
            return;
        }

        // A cancellation would have the library finish a report of what it has, which nobody would read.
        WasStopped = WasStopped || !Imports.GoesOn(value);
        lastReport = WasStopped ? throw new EndOfRunException() : Environment.TickCount64;
    }

    public void Report(Notice value) => Summary.Notices.Add(value);

    public void Show(IEnumerable<Diagnostic> diagnostics) => Summary.Diagnostics.AddRange(diagnostics);

    public void Show(ReactionNetwork network)
    {
        var (species, steps, constants, eps) = network.Outline();
        Summary.Network = new(network.Title, species, steps, constants, eps, network.Units?.Time);
        if (onlyReads)
        {
            throw new EndOfRunException();
        }
    }

    public void Fail(Exception failure)
    {
        Show((failure as InputException)?.Diagnostics ?? []);
        Summary.Failure = failure is EndOfRunException ? null : Failure.Of(failure);
    }

    public bool Takes(Report report)
    {
        if (wantsHtml)
        {
            Imports.GiveText("html", report.ToHtmlFragment());
        }

        if (wantsJson)
        {
            Imports.GiveText("json", report.ToString(ReportFormat.Json));
        }

        return wantsHtml;
    }

    public double ChooseUntil(ReactionNetwork network)
    {
        if (Summary.Until is null)
        {
            Summary.Until = network.FindEndOfRun(new() { Progress = this });
            var time = string.Create(CultureInfo.InvariantCulture, $"{Summary.Until:g} {network.Units?.Time}").Trim();
            Report(new Notice($"no end was given, so the run goes to time {time}", IsWarning: false));
        }

        return Summary.Until.Value;
    }

    private sealed class EndOfRunException : Exception;
}
