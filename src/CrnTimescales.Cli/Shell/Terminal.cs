using System.Runtime.InteropServices;
using System.Text;

namespace CrnTimescales.Cli.Shell;

/// <summary>
/// The tool's surroundings. Everything written to them is UTF-8 with line feeds, whatever the locale.
/// </summary>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Error)
{
    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Whether a person is watching standard error, so that progress may be drawn and wiped.</summary>
    public bool IsInteractive { get; init; }

    public bool UsesColour { get; init; }

    /// <summary>Ctrl-C.</summary>
    public CancellationToken Interrupt { get; init; }

    /// <summary>Whether the reader of standard output has gone, as <c>head</c> does.</summary>
    public Func<bool> IsOutputClosed { get; init; } = () => false;

    /// <summary>What takes the place of standard error, if the tool runs within a page.</summary>
    public IEmbedder? Embedder { get; init; }

    public static Terminal OfProcess(bool takesEscapes, CancellationToken interrupt)
    {
        var isInteractive =
            takesEscapes && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

        // .NET puts a terminal that it knows into keypad mode at the first write, and never takes it out again.
        Environment.SetEnvironmentVariable("TERM", null);
        return new(
            Console.OpenStandardInput(),
            Console.OpenStandardOutput(),
            new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true }
        )
        {
            IsInteractive = isInteractive,
            UsesColour = isInteractive && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
            Interrupt = interrupt,
            IsOutputClosed = HasLostReader,
        };
    }

    // .NET discards what is written to a broken pipe without a word, so the system must be asked.
    private static bool HasLostReader()
    {
        const short Writable = 0x4,
            ErrorOrHangUp = 0x18;
        var request = new PollRequest { Descriptor = 1, Wanted = Writable };
        return !OperatingSystem.IsWindows() && Poll(ref request, 1, 0) > 0 && (request.Found & ErrorOrHangUp) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
