using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Commands;

internal sealed class TimescalesCommand : NetworkCommand
{
    private readonly Option<string[]> at = Define.List(
        "--at",
        "T1,T2",
        "The times to look at [default: one in each phase of the run]"
    );
    private readonly Option<bool> full = Define.Switch("--full", "List every mode");
    private readonly PicturesOption pictures = new();
    private readonly FormatOption format = new();

    public TimescalesCommand()
        : base("timescales", "Gives every timescale from the numbers, with its cause and a formula")
    {
        Takes([at, full, pictures.Option, .. format.All], canWatch: true);
        Examples =
        [
            "crn timescales model.xml",
            "crn timescales model.xml --until 100 --at 1,50 --format json",
            "crn timescales gri30.yaml --temperature 1400 --pressure 101325 --mixture CH4:1,O2:2,N2:7.52",
        ];
    }

    protected override int Run(CommandContext context)
    {
        var options = new TimescalesOptions
        {
            Until = context.Until,
            At = [.. context.Items(at).Select(text => Time(text, context))],
            Full = context.Get(full),
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
            Notices = context.Messages,
        };
        var result = context.TargetNetwork.FindTimescales(options, context.Cancellation);
        format.Write(result.Report, context);
        pictures.Save(result.Report, context);
        return context.Ending(result.Failure);
    }

    private static double Time(string text, CommandContext context) =>
        (Define.Number(text) ?? context.GivenNetwork.ReadTime(text)) is >= 0 and var time
            ? time
            : throw new InputException(
                $"--at takes times such as 0, 0.5 or 1e3, not '{text}'",
                "no time is negative, and one may have a unit only if the file has units"
            );
}
