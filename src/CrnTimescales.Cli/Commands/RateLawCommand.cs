using System.CommandLine;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class RateLawCommand : NetworkCommand
{
    private readonly Option<string?> of = Define.Text(
        "--of",
        "P",
        "The species whose rate is wanted [default: the main product]"
    );
    private readonly Option<bool> longChain = Define.Switch("--long-chain", "Take initiation and termination as slow");
    private readonly FormatOption format = new();

    public RateLawCommand()
        : base("rate-law", "Gives the rate law, with the intermediates in steady state")
    {
        Takes([of, longChain, format.Option], canWatch: true);
        Examples = ["crn rate-law ozone.crn", "crn rate-law hbr.crn --intermediates H,Br --of HBr"];
    }

    protected override int Run(CommandContext context)
    {
        var options = new RateLawOptions
        {
            Of = context.Get(of),
            LongChain = context.Get(longChain),
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
            Notices = context.Messages,
        };
        context.Network.FindRateLaw(options, context.Cancellation).Report.Write(context.Output.Stream, format.Of(context));
        return ExitCode.Done;
    }
}
