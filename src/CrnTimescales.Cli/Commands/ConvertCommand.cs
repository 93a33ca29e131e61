using System.CommandLine;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class ConvertCommand : NetworkCommand
{
    private readonly Option<string?> target = TargetOption.Create();

    public ConvertCommand()
        : base("convert", "Writes the full model as .crn, SBML, code or a gas-phase mechanism")
    {
        Takes([target]);
        Examples = ["crn convert model.xml --to crn", "crn convert enzyme.crn --to sbml --output enzyme.xml"];
    }

    protected override int Run(CommandContext context)
    {
        var format = TargetOption.Format(context, target);
        var options = new ConvertOptions
        {
            FunctionName = Path.GetFileNameWithoutExtension(context.OutputPath),
            Notices = context.Messages,
        };
        context.Output.Write(context.Network.Write(format, options, context.Cancellation).Text);
        return ExitCode.Done;
    }
}
