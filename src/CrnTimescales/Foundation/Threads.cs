namespace CrnTimescales.Foundation;

internal static class Threads
{
    /// <summary>
    /// The name of the <see cref="AppContext"/> switch by which a host keeps all work on the caller's thread.
    /// </summary>
    public const string Switch = "CrnTimescales.SingleThreaded";

    public static bool AreAvailable =>
        !OperatingSystem.IsBrowser() && !(AppContext.TryGetSwitch(Switch, out var isOn) && isOn);
}
