using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class CompareCommand : NetworkCommand
{
    private readonly ReducedRunOptions reduced = new("The highest order to measure [default: 3]");
    private readonly FormatOption format = new();
    private readonly PicturesOption pictures = new();

    public CompareCommand()
        : base("compare", "Measures the reduced model's error against the full one")
    {
        Takes([.. reduced.All, .. format.All, pictures.Option]);
        Examples =
        [
            "crn compare enzyme.crn --until 100",
            "crn compare enzyme.crn --until 100 --vary S=0.1..10 --vary E=0.01..1",
            "crn compare valorani.crn --until 5e4 --level 2 --format json",
        ];
    }

    protected override int Run(CommandContext context)
    {
        format.Check(context);
        var options = new CompareOptions
        {
            Until = context.TargetsIgnition ? context.Until ?? 0 : context.RequiredUntil,
            Reduced = reduced.Read(context),
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
            Notices = context.Messages,
        };
        var comparison = context.GivenNetwork.Compare(options, context.Cancellation);
        format.Write(comparison.Report, context);
        pictures.Save(comparison.Report, context);
        return context.Ending(comparison.Failure);
    }
}
