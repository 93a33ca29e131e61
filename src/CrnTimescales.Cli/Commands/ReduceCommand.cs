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
            "crn reduce gri30.yaml --auto --mixture CH4:1,O2:2,N2:7.52 --vary temperature=1200..1800 --targets ignition,T -o gri.c",
        ];
    }

    protected override int Run(CommandContext context)
    {
        var format = TargetOption.Format(context, target);
        var needsRun =
            context.IsAuto
            || context.Vary.Count > 0
            || (context.Targets.Count > 0 && format is ModelFormat.Chemkin or ModelFormat.Yaml);
        var options = new ReduceOptions
        {
            Format = format,
            Order = context.Get(order),
            Level = context.Get(level) ?? 1,
            Until = needsRun && !context.TargetsIgnition ? context.RequiredUntil : context.Until,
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
        var result = context.GivenNetwork.Reduce(options, context.Cancellation);
        context.Output.Write(result.Text);
        context.KeepsInterrupted = result.WasCancelled;
        return context.Ending(null, result.WasCancelled, "the best model so far has");
    }
}
