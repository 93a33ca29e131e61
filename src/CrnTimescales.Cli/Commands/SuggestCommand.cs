using System.CommandLine;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class SuggestCommand : NetworkCommand
{
    private readonly FormatOption format = new();
    private readonly Option<bool> symbolic = Define.Switch(
        "--symbolic",
        "Ignore the values, and list the splits that hold for some constants"
    );

    public SuggestCommand()
        : base("suggest", "Finds splits into fast and slow")
    {
        Takes([.. format.All, symbolic]);
        Examples =
        [
            "crn suggest model.xml --until 100",
            "crn suggest model.xml --until 100 --tolerance 0.01 --format json",
            "crn suggest model.xml --until 100 --targets ATP,NADH",
            "crn suggest enzyme.crn --symbolic",
        ];
    }

    protected override int Run(CommandContext context)
    {
        format.Check(context);
        var found = context.GivenNetwork.Suggest(
            context.Search(context.Until, context.Get(symbolic)),
            context.Cancellation
        );
        format.Write(found.Report, context);
        context.KeepsInterrupted = found.WasCancelled;
        return context.Ending(null, found.WasCancelled);
    }
}
