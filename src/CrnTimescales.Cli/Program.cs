using CrnTimescales.Cli;
using CrnTimescales.Cli.Shell;

using var signals = new Signals();
using var console = OperatingSystem.IsWindows() ? new WindowsConsole() : null;
return Tool.Run(args, Terminal.OfProcess(!OperatingSystem.IsWindows() || console!.TakesEscapes, signals.Interrupt));
