using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class SuggestCommand : NetworkCommand
{
    public SuggestCommand()
        : base("suggest", "Finds splits into fast and slow")
    {
        Takes([]);
        Examples = ["crn suggest model.xml --until 100"];
    }

    protected override int Run(CommandContext context) => throw new NotImplementedException();
}
