using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class AnalyseCommand : NetworkCommand
{
    public AnalyseCommand()
        : base("analyse", "Finds the timescales, the slow manifolds and the flows on them")
    {
        Aliases.Add("analyze");
        Takes([], canWatch: true);
        Examples = ["crn analyse enzyme.crn"];
    }

    protected override int Run(CommandContext context) => throw new NotImplementedException();
}
