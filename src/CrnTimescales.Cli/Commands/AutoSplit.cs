using CrnTimescales.Cli.Shell;
using CrnTimescales.Networks;

namespace CrnTimescales.Cli.Commands;

/// <summary>The work of --auto.</summary>
internal static class AutoSplit
{
    /// <summary><see cref="CommandContext.GivenNetwork"/> under the best split.</summary>
    public static Network Apply(CommandContext context) => throw new NotImplementedException();
}
