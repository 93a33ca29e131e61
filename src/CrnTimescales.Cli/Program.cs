using System.Runtime.InteropServices;
using CrnTimescales.Cli;
using CrnTimescales.Cli.Shell;

using var preloader = Preloader.Start(args);
using var interrupt = new CancellationTokenSource();
using var controlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Tool.Run(args, Terminal.OfProcess(interrupt.Token));

// The first signal lets the command clean up. A second one ends the process at once.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
