using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Commands;

internal sealed class RegimesCommand : NetworkCommand
{
    private readonly Option<string[]> among = Define.List(
        "--among",
        "a,b,c",
        "The parameters and totals that may be small [default: all]"
    );
    private readonly Option<int?> atMost = Define.Whole(
        "--at-most",
        "The most that are small at once [default: all]",
        1,
        int.MaxValue
    );
    private readonly Option<bool> full = Define.Switch("--full", "List every set, and long formulas too");
    private readonly MapOption map = new();
    private readonly PicturesOption pictures = new();
    private readonly FormatOption format = new(hasSympy: true);

    public RegimesCommand()
        : base("regimes", "Lists every reduction that some small parameters give")
    {
        Takes([among, atMost, map.Option, full, pictures.Option, .. format.All], canWatch: true);
        Examples = ["crn regimes enzyme.crn", "crn regimes model.xml --among k1,k2,E_total --format json"];
    }

    protected override int Run(CommandContext context)
    {
        format.Check(context);
        if (map.IsGiven(context))
        {
            return map.Run(context, format, pictures, [among, atMost], context.Get(full));
        }

        if (context.WasGiven(pictures.Option))
        {
            throw new InputException("the list of regimes has no pictures", "--pictures goes with --map");
        }

        if (context.IsAuto)
        {
            throw new InputException(
                "--auto chooses one split, and regimes lists them all",
                "leave it out: with values, the report says which regime the model is in"
            );
        }

        var options = new RegimesOptions
        {
            Among = context.Items(among),
            AtMost = context.Get(atMost),
            Until = context.Until,
            Full = context.Get(full),
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
            Notices = context.Messages,
        };
        var result = context.TargetNetwork.FindRegimes(options, context.Cancellation);
        format.Write(result.Report, context);
        return context.Ending(result.Failure, result.WasCancelled, "what was found has");
    }
}
