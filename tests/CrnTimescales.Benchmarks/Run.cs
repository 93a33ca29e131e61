using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace CrnTimescales.Benchmarks;

/// <summary>A command that could not start, or that did not succeed. Its time would mean nothing.</summary>
internal sealed class RunFailedException(string message) : Exception(message);

/// <summary>One whole process, from its start until its output has been read and it has ended.</summary>
/// <param name="Seconds">Wall-clock time.</param>
/// <param name="PeakBytes">The most resident memory seen while it ran.</param>
/// <param name="OutputBytes">The length of its standard output.</param>
/// <param name="Head">The start of its standard output.</param>
internal sealed record Run(double Seconds, long PeakBytes, long OutputBytes, string Head)
{
    private const int PollMilliseconds = 20;
    private const int NoReduction = 3;
    private const int PastALimit = 4;

    /// <summary>On all cores, up to the last look before it ended.</summary>
    public double CpuSeconds { get; init; }

    public bool IsRefusal { get; init; }

    /// <summary>Its standard error.</summary>
    public string Messages { get; init; } = "";

    /// <summary>
    /// Runs a command line, in which double quotes group words, with further arguments. No shell takes part.
    /// </summary>
    public static Run Of(string command, params string[] arguments) => Of(command, arguments, mayRefuse: false);

    /// <summary>The same, where the tool may answer that it has no reduced model.</summary>
    public static Run Of(string command, string[] arguments, bool mayRefuse)
    {
        string[] words = [.. CommandLineParser.SplitCommandLine(command), .. arguments];
        var clock = Stopwatch.StartNew();
        using var process = Start(words);
        var errors = process.StandardError.ReadToEndAsync();
        var output = Task.Factory.StartNew(
            () => Drain(process.StandardOutput.BaseStream),
            TaskCreationOptions.LongRunning
        );
        (long Peak, double Cpu) used = (0, 0);
        while (!process.WaitForExit(PollMilliseconds))
        {
            used = Usage(process) is var (peak, cpu) ? (Math.Max(used.Peak, peak), cpu) : used;
        }

        var (length, head) = output.Result;
        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0 || (mayRefuse && process.ExitCode is NoReduction or PastALimit)
            ? new Run(seconds, used.Peak, length, head)
            {
                CpuSeconds = used.Cpu,
                IsRefusal = process.ExitCode != 0,
                Messages = errors.Result,
            }
            : throw new RunFailedException(
                $"`{string.Join(' ', words)}` exited with {process.ExitCode}\n{errors.Result}"
            );
    }

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[sorted.Count / 2] + sorted[(sorted.Count - 1) / 2]) / 2;
    }

    private static Process Start(string[] words)
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo(words[0], words[1..])
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
        }
        catch (Win32Exception failure)
        {
            throw new RunFailedException($"`{words[0]}` could not be started: {failure.Message}");
        }
    }

    private static (long Length, string Head) Drain(Stream stream)
    {
        var buffer = new byte[1 << 16];
        long length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        var head = Encoding.UTF8.GetString(buffer, 0, (int)length);
        while (stream.Read(buffer) is var read and > 0)
        {
            length += read;
        }

        return (length, head);
    }

    private static (long Peak, double Cpu)? Usage(Process process)
    {
        try
        {
            process.Refresh();
            return (process.PeakWorkingSet64, process.TotalProcessorTime.TotalSeconds);
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
        {
            // It has just ended.
            return null;
        }
    }
}
