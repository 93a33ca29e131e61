using System.CommandLine;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

internal sealed class ReduceCommand : NetworkCommand
{
    private readonly Option<string?> target = TargetOption.Create();

    private readonly Option<int?> order = Define.Whole(
        "--order",
        "How many orders of each species and process to keep [default: 2, or with --auto that of the shortest model]",
        1,
        ReducedRunChoice.HighestOrder
    );

    private readonly Option<int?> level = Define.Whole(
        "--level",
        "The slow manifold of the chain to write [default: 1]",
        1,
        100
    );

    private readonly Option<bool> mayBeImplicit = new("--implicit")
    {
        Description = "Let .crn or SBML hold a manifold without a closed form, as algebraic rules",
    };

    public ReduceCommand()
        : base("reduce", "Writes the reduced model as .crn, SBML or code")
    {
        Takes([target, order, level, mayBeImplicit]);
        Examples =
        [
            "crn reduce enzyme.crn --to crn --order 1",
            "crn reduce enzyme.crn --until 500 --output enzyme.py",
            "crn reduce model.xml --auto --until 100 --to sbml --output reduced.xml",
            "crn reduce drug.crn --auto --until 40 --vary Dose=20..1500 --output drug.py",
        ];
    }

    protected override int Run(CommandContext context)
    {
        var options = new ReduceOptions
        {
            Format = TargetOption.Format(context, target),
            Order = context.Get(order),
            Level = context.Get(level) ?? 1,
            Until = context.IsAuto || context.Vary.Count > 0 ? context.RequiredUntil : context.Until,
            Tolerance = context.Tolerance,
            Vary = context.Vary,
            Targets = context.Targets,
            Drop = context.Drop,
            Hold = context.Hold,
            Weights = context.Weights ?? SplitWeights.Whole,
            Implicit = context.Get(mayBeImplicit),
            Auto = context.IsAuto,
            FunctionName = Path.GetFileNameWithoutExtension(context.OutputPath),
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
            Notices = context.Messages,
        };
        context.Output.Write(context.GivenNetwork.Reduce(options, context.Cancellation).Text);
        return ExitCode.Done;
    }
}
