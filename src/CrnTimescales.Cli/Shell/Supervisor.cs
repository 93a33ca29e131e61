using System.Diagnostics;
using System.Globalization;

namespace CrnTimescales.Cli.Shell;

/// <summary>
/// Runs a job on a thread of its own, and sees that Ctrl-C and the time limit end it even if it does not listen.
/// </summary>
internal sealed class Supervisor(Terminal terminal, Messages messages, double? seconds) : IDisposable
{
    private const int PollMilliseconds = 50;

    // Once it is told to stop, a job may still write what it has finished.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource stop = new();

    public CancellationToken Cancellation => stop.Token;

    /// <summary>Gives the exit code. A job whose input is outdated is stopped without a word.</summary>
    public int Run(Func<int> job, Func<bool> isOutdated, Func<long> bytesWritten)
    {
        var (code, failure) = (ExitCode.Done, (Exception?)null);
        var worker = new Thread(Work) { IsBackground = true };
        var started = Stopwatch.GetTimestamp();
        bool IsLate() => Stopwatch.GetElapsedTime(started).TotalSeconds > seconds;

        worker.Start();
        while (!worker.Join(PollMilliseconds))
        {
            if (terminal.Interrupt.IsCancellationRequested || IsLate() || isOutdated())
            {
                stop.Cancel();
                break;
            }
        }

        // A result that is being written is not cut off, unless its reader has stopped taking it.
        var (hasEnded, written) = (false, -1L);
        while (!hasEnded && bytesWritten() is var now && now > written)
        {
            (written, hasEnded) = (now, worker.Join(Grace));
        }

        messages.WipeProgress();
        if (hasEnded && failure?.GetBaseException() is not OperationCanceledException)
        {
            return failure is null ? code : messages.Fail(failure);
        }

        return terminal.Interrupt.IsCancellationRequested || !IsLate()
            ? ExitCode.Interrupted
            : messages.TimedOut(
                string.Create(CultureInfo.InvariantCulture, $" of {seconds} s"),
                "raise --timeout, or ask for less"
            );

        void Work()
        {
            try
            {
                code = job();
            }
            catch (Exception thrown)
            {
                failure = thrown;
            }
        }
    }

    public void Dispose() => stop.Dispose();
}
