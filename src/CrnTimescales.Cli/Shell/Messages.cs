using System.Diagnostics;
using System.Globalization;
using CrnTimescales.Foundation;
using Wcwidth;

namespace CrnTimescales.Cli.Shell;

/// <summary>Everything that goes to standard error: diagnostics, failures, notes and progress.</summary>
internal sealed class Messages(Terminal terminal) : IProgress<string>, IProgress<Notice>
{
    private const string Red = "1;31",
        Yellow = "1;33",
        Cyan = "1;36",
        Bold = "1";

    // So much of a long line is shown on either side of the caret.
    private const int Margin = 60;

    private readonly Lock gate = new();
    private long lastProgress = Stopwatch.GetTimestamp();
    private bool showsProgress;

    /// <summary>Runs a job, and turns whatever it throws into a message and an exit code.</summary>
    public int Guard(Func<int> job)
    {
        try
        {
            return job();
        }
        catch (Exception failure)
        {
            return Fail(failure);
        }
    }

    /// <summary>Says what went wrong, and gives the exit code for it.</summary>
    public int Fail(Exception failure)
    {
        if (terminal.Embedder is { } embedder)
        {
            embedder.Fail(failure);
            return ExitCode.Fault;
        }

        switch (failure)
        {
            case AggregateException { InnerException: { } inner }:
                return Fail(inner);
            case OutputClosedException:
                return ExitCode.Done;
            case InputException { Diagnostics.Count: > 0 } input:
                Show(input.Diagnostics);
                return ExitCode.BadInput;
            case CrnException known:
                Say("error", Red, known.Message, known.Remedy);
                return known switch
                {
                    InputException => ExitCode.BadInput,
                    NoReductionException => ExitCode.NoReduction,
                    _ => ExitCode.Limit,
                };
            case OutOfMemoryException or InsufficientExecutionStackException:
                Say(
                    "error",
                    Red,
                    "the memory ran out",
                    "ask for less, such as a lower --order, or give a lower --max-terms"
                );
                return ExitCode.Limit;
            default:
                Say(
                    "internal error",
                    Red,
                    $"{failure.GetType().Name}: {failure.Message}",
                    "this is a fault of crn; please report it, with the file and the command"
                );
                Write(Environment.GetEnvironmentVariable("CRN_TRACE") is { Length: > 0 } ? failure + "\n" : "");
                return ExitCode.Fault;
        }
    }

    public int TimedOut(string length, string remedy)
    {
        Say("error", Red, $"the time limit{length} was reached", remedy);
        return ExitCode.Limit;
    }

    public void Report(Notice value)
    {
        if (terminal.Embedder is { } embedder)
        {
            embedder.Report(value);
        }
        else if (value.IsWarning)
        {
            Say("warning", Yellow, value.Message, value.Remedy);
        }
        else
        {
            Write($"crn: {Printable.Line(value.Message)}\n");
        }
    }

    public void Note(string text) => Report(new Notice(text, IsWarning: false));

    public void Show(IEnumerable<Diagnostic> diagnostics)
    {
        if (terminal.Embedder is { } embedder)
        {
            embedder.Show(diagnostics);
        }
        else
        {
            Write(string.Concat(diagnostics.Select(Render)));
        }
    }

    /// <summary>Redraws one line, on a terminal only, and not during a short run.</summary>
    public void Report(string value)
    {
        if (terminal.Embedder is { } embedder)
        {
            embedder.Report(value);
            return;
        }

        lock (gate)
        {
            if (
                terminal.IsInteractive
                && Stopwatch.GetElapsedTime(lastProgress).TotalSeconds > (showsProgress ? 0.1 : 0.5)
            )
            {
                Write(Printable.Line(value.Length > 70 ? value[..70] : value) + " …");
                (lastProgress, showsProgress) = (Stopwatch.GetTimestamp(), true);
            }
        }
    }

    public void WipeProgress() => Write("");

    public void ClearScreen() => Write(terminal.IsInteractive ? "\e[2J\e[H" : "");

    // In a terminal's cells: East Asian letters take two, and accents and joiners none.
    private static int Width(string text) => UnicodeCalculator.GetWidth(text);

    private string Paint(string text, string colour) => terminal.UsesColour ? $"\e[{colour}m{text}\e[0m" : text;

    private string Remedy(string? remedy) =>
        string.IsNullOrEmpty(remedy) ? "" : $"  {Paint("help:", Cyan)} {Lines(remedy)}\n";

    private static string Lines(string text) => string.Join("\n  ", text.Split('\n').Select(Printable.Line));

    private void Say(string severity, string colour, string cause, string? remedy) =>
        Write($"crn: {Paint(severity + ":", colour)} {Lines(cause)}\n{Remedy(remedy)}");

    private string Render(Diagnostic diagnostic)
    {
        var colour = diagnostic.IsError ? Red : Yellow;
        var place = Paint(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{Printable.Line(diagnostic.File)}:{diagnostic.Line}:{diagnostic.Column}:"
            ),
            Bold
        );
        var heading =
            $"{place} {Paint($"{(diagnostic.IsError ? "error" : "warning")} {diagnostic.Code}:", colour)} "
            + $"{Printable.Line(diagnostic.Message)}\n";
        if (diagnostic.LineText.Length == 0)
        {
            return heading + Remedy(diagnostic.Remedy);
        }

        var line = diagnostic.LineText.TrimEnd();
        var start = Math.Clamp(diagnostic.Column - 1, 0, line.Length);
        var end = Math.Min(line.Length, start + Math.Min(diagnostic.Length, 2 * Margin));
        var before = Printable.Line(start > 2 * Margin ? "…" + line[(start - Margin)..start] : line[..start]);
        var marked = Printable.Line(line[start..end]);
        var after = Printable.Line(line.Length - end > 2 * Margin ? line[end..(end + Margin)] + "…" : line[end..]);
        var caret =
            new string(' ', Width(before)) + Paint(new string('^', Math.Max(1, Width(marked.TrimEnd()))), colour);
        return $"{heading}    {before}{marked}{after}\n    {caret}\n{Remedy(diagnostic.Remedy)}";
    }

    private void Write(string text)
    {
        lock (gate)
        {
            try
            {
                terminal.Error.Write(showsProgress ? "\r\e[K" + text : text);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // There is nowhere left to say it, and the exit code still tells the outcome.
            }

            showsProgress = false;
        }
    }
}
