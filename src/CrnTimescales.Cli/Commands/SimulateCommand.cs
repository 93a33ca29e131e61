using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class SimulateCommand : NetworkCommand
{
    public SimulateCommand()
        : base("simulate", "Integrates the full or the reduced model, and writes CSV")
    {
        Takes([]);
        Examples = ["crn simulate enzyme.crn --until 100"];
    }

    protected override int Run(CommandContext context) => throw new NotImplementedException();
}
