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
    private readonly Option<bool> explain = Define.Switch("--explain", "Add the derivation, with every line checked");
    private readonly Option<bool> exercise = Define.Switch("--exercise", "Write a question and its solution instead");
    private readonly Option<string?> check = Define.Text(
        "--check",
        "ANSWER",
        "Mark an answer, such as \"k1k2[A]/k-1\""
    );
    private readonly PicturesOption pictures = new();
    private readonly FormatOption format = new(hasSympy: true);

    public RateLawCommand()
        : base("rate-law", "Gives the rate law, with the intermediates in steady state")
    {
        Takes([of, longChain, check, explain, exercise, pictures.Option, .. format.All], canWatch: true);
        Examples = ["crn rate-law ozone.crn", "crn rate-law hbr.crn --intermediates H,Br --of HBr"];
    }

    protected override int Run(CommandContext context)
    {
        format.Check(context);
        format.RefuseJsonWith(context, explain, "a derivation");
        format.RefuseJsonWith(context, exercise, "two documents");
        var files = context.Get(exercise) ? new ExerciseFiles(context) : null;
        var options = new RateLawOptions
        {
            Of = context.Get(of),
            LongChain = context.Get(longChain),
            Explain = context.Get(explain),
            Exercise = context.Get(exercise),
            Check = context.Get(check),
            Until = context.Until,
            Pictures = pictures.AreWanted(context, format.Of(context)),
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
            Notices = context.Messages,
            Preview = context.Embedder?.Preview,
        };
        var result = context.SplitNetwork.FindRateLaw(options, context.Cancellation);
        pictures.Save(result.Report, context);
        if (files is not null)
        {
            files.Write(result.Exercise!, format);
            return ExitCode.Done;
        }

        format.Write(result.Report, context);
        return ExitCode.Done;
    }
}
