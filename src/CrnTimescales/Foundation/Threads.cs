namespace CrnTimescales.Foundation;

internal static class Threads
{
    /// <summary>
    /// The name of the <see cref="AppContext"/> switch by which a host keeps all work on the caller's thread.
    /// </summary>
    public const string Switch = "CrnTimescales.SingleThreaded";

    // The readers' limits on nesting assume more stack than a caller's thread may have.
    private const int StackBytes = 256 << 20;

    public static bool AreAvailable =>
        !OperatingSystem.IsBrowser() && !(AppContext.TryGetSwitch(Switch, out var isOn) && isOn);

    public static Thread Start(ThreadStart work)
    {
        var thread = new Thread(work, StackBytes) { IsBackground = true };
        thread.Start();
        return thread;
    }
}
