namespace CrnTimescales.Cli.Shell;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Fault = 1;
    public const int BadInput = 2;
    public const int NoReduction = 3;
    public const int Limit = 4;

    /// <summary>What shells report for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
