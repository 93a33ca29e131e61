using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class CheckCommand : NetworkCommand
{
    private readonly FormatOption format = new();

    public CheckCommand()
        : base("check", "Reads a network, and shows its equations and conservation laws")
    {
        Takes([format.Option], canWatch: true);
        Examples = ["crn check enzyme.crn", "crn check enzyme.crn --watch", "crn check model.xml --format json"];
    }

    protected override int Run(CommandContext context)
    {
        var check = context.Network.Check(
            new()
            {
                MaxTerms = context.MaxTerms,
                Progress = context.Messages,
                Notices = context.Messages,
            },
            context.Cancellation
        );
        check.Report.Write(context.Output.Stream, format.Of(context));
        return ExitCode.Done;
    }
}
