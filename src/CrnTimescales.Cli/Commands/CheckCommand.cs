using CrnTimescales.Cli.Shell;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Check;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Writers;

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
        if (context.Network.HasUnlistedLaws())
        {
            context.Messages.Warn("there may be further conservation laws, which are too long to list");
        }

        if (format.Of(context) is { } chosen)
        {
            context.Output.Write(DocumentWriter.Write(new CheckReport(context.Network).Document(context.Name), chosen));
        }
        else
        {
            NetworkJson.Write(context.Output.Stream, context.Network);
        }

        return ExitCode.Done;
    }
}
