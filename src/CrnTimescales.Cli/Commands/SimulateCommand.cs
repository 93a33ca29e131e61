using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Commands;

internal sealed class SimulateCommand : NetworkCommand
{
    private readonly Option<int?> steps = Define.Whole(
        "--steps",
        "The number of rows after the first [default: 100]",
        1,
        100_000_000
    );
    private readonly Option<bool> log = Define.Switch(
        "--log",
        "Space the times by decades, from before the fastest timescale"
    );
    private readonly Option<string[]> columns = Define.List(
        "--columns",
        "a,b",
        "Species, parameters, definitions, totals or reactions [default: every species]"
    );
    private readonly Option<double?> relative = Define.Positive(
        "--rtol",
        "R",
        "The solver's relative tolerance [default: 1e-7]"
    );
    private readonly Option<double?> absolute = Define.Positive(
        "--atol",
        "A",
        "Its absolute tolerance [default: by each species' own scale]"
    );
    private readonly Option<bool> isReduced = Define.Switch(
        "--reduced",
        "Run the reduced model, once the initial layer is over"
    );
    private readonly ReducedRunOptions reduced = new("The orders of each species and process to keep [default: 2]");

    public SimulateCommand()
        : base("simulate", "Integrates the full or the reduced model, and writes CSV")
    {
        Takes([steps, log, columns, relative, absolute, isReduced, .. reduced.All]);
        Examples =
        [
            "crn simulate enzyme.crn --until 100",
            "crn simulate robertson.crn --until 1e11 --log --reduced --order 1",
            "crn simulate model.xml --until 500 --auto --reduced --columns ATP,ADP",
        ];
    }

    protected override int Run(CommandContext context)
    {
        if (!context.Get(isReduced) && reduced.AreGiven(context))
        {
            throw new InputException(
                "--order, --level, --change-over and --pointwise choose a reduced model",
                "add --reduced"
            );
        }

        var defaults = new SimulateOptions { Until = context.RequiredUntil };
        var options = new SimulateOptions
        {
            Until = defaults.Until,
            Steps = context.Get(steps) ?? defaults.Steps,
            Logarithmic = context.Get(log),
            Columns = context.Items(columns),
            RelativeTolerance = context.Get(relative) ?? defaults.RelativeTolerance,
            AbsoluteTolerance = context.Get(absolute),
            Reduced = context.Get(isReduced) ? reduced.Read(context) : null,
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
            Notices = context.Messages,
        };
        var network = options.Reduced is null ? context.TargetNetwork : context.GivenNetwork;
        var run = network.SimulateToCsv(context.Output.Stream, options, context.Cancellation);
        return context.Ending(run.Failure, run.WasCancelled, "the rows so far have");
    }
}
