using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace CrnTimescales.Cli.Shell;

/// <summary>
/// Sets a Windows console to UTF-8 and to obey escape sequences. The shell shares these settings, so they are put back.
/// Without a console, each call fails and changes nothing.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsConsole : IDisposable
{
    private const int StandardError = -12;
    private const uint Utf8 = 65001;
    private const uint ProcessedOutput = 0x1;
    private const uint VirtualTerminalProcessing = 0x4;

    private readonly nint error = GetStdHandle(StandardError);
    private readonly uint inputPage = GetConsoleCP();
    private readonly uint outputPage = GetConsoleOutputCP();
    private readonly uint mode;

    public WindowsConsole()
    {
        SetConsoleCP(Utf8);
        SetConsoleOutputCP(Utf8);
        TakesEscapes =
            GetConsoleMode(error, out mode)
            && SetConsoleMode(error, mode | ProcessedOutput | VirtualTerminalProcessing);
    }

    public bool TakesEscapes { get; }

    public void Dispose()
    {
        SetConsoleCP(inputPage);
        SetConsoleOutputCP(outputPage);
        if (TakesEscapes)
        {
            SetConsoleMode(error, mode);
        }
    }

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int which);

    [DllImport("kernel32")]
    private static extern uint GetConsoleCP();

    [DllImport("kernel32")]
    private static extern uint GetConsoleOutputCP();

    [DllImport("kernel32")]
    private static extern bool SetConsoleCP(uint page);

    [DllImport("kernel32")]
    private static extern bool SetConsoleOutputCP(uint page);

    [DllImport("kernel32")]
    private static extern bool GetConsoleMode(nint handle, out uint mode);

    [DllImport("kernel32")]
    private static extern bool SetConsoleMode(nint handle, uint mode);
}
