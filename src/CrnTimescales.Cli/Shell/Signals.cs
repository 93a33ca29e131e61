using System.Runtime.InteropServices;

namespace CrnTimescales.Cli.Shell;

/// <summary>
/// The first SIGINT or SIGTERM lets the command write what it has finished. A second one, a SIGHUP or a SIGQUIT ends
/// the process at once, and only its scratch files are removed.
/// </summary>
internal sealed class Signals : IDisposable
{
    private readonly CancellationTokenSource interrupt = new();
    private readonly PosixSignalRegistration[] registrations;
    private int received;

    public Signals() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Handle),
        ];

    public CancellationToken Interrupt => interrupt.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
        {
            registration.Dispose();
        }

        interrupt.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel =
            Interlocked.Increment(ref received) == 1 && context.Signal is PosixSignal.SIGINT or PosixSignal.SIGTERM;
        if (context.Cancel)
        {
            interrupt.Cancel();
        }
        else
        {
            ScratchFile.RemoveAll();
        }
    }
}
