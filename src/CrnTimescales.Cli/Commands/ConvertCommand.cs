using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Commands;

internal sealed class ConvertCommand : NetworkCommand
{
    private readonly Option<string?> target = Define.Choice(
        "--to",
        "The format to write [default: by the ending of --output]",
        "crn",
        "sbml"
    );

    public ConvertCommand()
        : base("convert", "Writes the full model as .crn or as SBML")
    {
        Takes([target]);
        Examples = ["crn convert model.xml --to crn", "crn convert enzyme.crn --to sbml --output enzyme.xml"];
    }

    protected override int Run(CommandContext context)
    {
        var format = (context.Get(target) ?? Path.GetExtension(context.OutputPath)?.ToLowerInvariant()) switch
        {
            "crn" or ".crn" => ModelFormat.Crn,
            "sbml" or ".sbml" or ".xml" => ModelFormat.Sbml,
            _ => throw new InputException("--to is missing", "add --to crn or --to sbml"),
        };
        context.Output.Write(
            context.Network.Write(format, new() { Notices = context.Messages }, context.Cancellation).Text
        );
        return ExitCode.Done;
    }
}
