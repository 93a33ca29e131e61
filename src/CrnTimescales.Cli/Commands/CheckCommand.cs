using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class CheckCommand : NetworkCommand
{
    private readonly FormatOption format = new();

    public CheckCommand()
        : base("check", "Reads a network, and shows its equations and conservation laws")
    {
        Takes([.. format.All], canWatch: true);
        Examples = ["crn check enzyme.crn", "crn check enzyme.crn --watch", "crn check model.xml --format json"];
    }

    protected override int Run(CommandContext context)
    {
        format.Check(context);
        var check = context.Network.Check(
            new()
            {
                MaxTerms = context.MaxTerms,
                Progress = context.Messages,
                Notices = context.Messages,
            },
            context.Cancellation
        );
        format.Write(check.Report, context);
        return ExitCode.Done;
    }
}
