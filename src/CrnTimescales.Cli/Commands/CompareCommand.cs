using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class CompareCommand : NetworkCommand
{
    public CompareCommand()
        : base("compare", "Measures the reduced model's error against the full one")
    {
        Takes([]);
        Examples = ["crn compare enzyme.crn --until 100"];
    }

    protected override int Run(CommandContext context) => throw new NotImplementedException();
}
