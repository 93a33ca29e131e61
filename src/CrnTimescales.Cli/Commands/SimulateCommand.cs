using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Integration;
using CrnTimescales.Reports.Numbers;

namespace CrnTimescales.Cli.Commands;

internal sealed class SimulateCommand : NetworkCommand
{
    private readonly Option<int?> steps = Define.Whole("--steps", "The number of rows after the first [default: 100]", 1, 100_000_000);
    private readonly Option<bool> log = Define.Switch("--log", "Space the times by decades, from before the fastest timescale");
    private readonly Option<string[]> columns = Define.List(
        "--columns",
        "a,b",
        "Species, parameters, definitions, totals or reactions [default: every species]"
    );
    private readonly Option<double?> relative = Define.Positive("--rtol", "R", "The solver's relative tolerance [default: 1e-7]");
    private readonly Option<double?> absolute = Define.Positive("--atol", "A", "Its absolute tolerance [default: by each species' own scale]");
    private readonly Option<bool> isReduced = Define.Switch("--reduced", "Run the reduced model, once the initial layer is over");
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
            throw new InputException("--order, --level, --change-over and --pointwise choose a reduced model", "add --reduced");
        }

        var options = new SimulationOptions(context.RequiredUntil)
        {
            Steps = context.Get(steps) ?? SimulationOptions.DefaultSteps,
            IsLogarithmic = context.Get(log),
            Columns = [.. context.Names(columns)],
            Tolerances = new(context.Get(relative) ?? Tolerances.DefaultRelative, context.Get(absolute)),
            Reduced = context.Get(isReduced) ? reduced.Read(context, ReducedOptions.DefaultOrder) : null,
        };
        ModelWarnings.Say(context, seeksNegative: options.Reduced is not null);
        var simulation = new Simulation(options.Reduced is null ? context.GivenNetwork : context.Network, options, context.Budget);
        if (simulation.Reduced is { Reduction: var reduction, Start.Time: var start })
        {
            var source = reduction.HasFormulas ? "its formulas" : "the pointwise expansion";
            context.Messages.Note(
                $"the reduced model takes over at time {Figures.Precise(start)} (level {reduction.Level}, order {reduction.Order}, from {source})"
            );
        }

        // The rows before a failure are a result too, and a file keeps them.
        Exception? failure = null;
        try
        {
            Csv.Write(simulation, context.Output.Stream);
        }
        catch (Exception stop) when (stop is LimitException or UndecidedException or NoReductionException || (stop is OperationCanceledException && !context.IsInterrupted))
        {
            failure =
                stop as CrnException
                ?? new LimitException("the time limit was reached", "the rows so far have been written; raise --timeout for more");
        }

        ModelWarnings.Say(context, simulation.Full is { } full ? RunWarnings.Negative(full) : null);
        foreach (var warning in simulation.Reduced?.Warnings ?? [])
        {
            context.Messages.Warn(warning, "'crn compare' measures the error");
        }

        return failure is null ? ExitCode.Done : context.Messages.Fail(failure);
    }
}
