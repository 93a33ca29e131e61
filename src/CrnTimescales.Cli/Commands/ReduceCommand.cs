using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class ReduceCommand : NetworkCommand
{
    public ReduceCommand()
        : base("reduce", "Writes the reduced model as .crn, SBML or code")
    {
        Takes([]);
        Examples = ["crn reduce enzyme.crn --to sbml"];
    }

    protected override int Run(CommandContext context) => throw new NotImplementedException();
}
