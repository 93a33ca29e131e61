using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Export;
using CrnTimescales.Export.Code;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;

namespace CrnTimescales.Cli.Commands;

internal sealed class ReduceCommand : NetworkCommand
{
    private readonly Option<string?> target = Define.Choice(
        "--to",
        "The format to write [default: by the ending of --output]",
        "crn",
        "sbml",
        "python",
        "julia",
        "matlab"
    );

    private readonly Option<int?> order = Define.Whole(
        "--order",
        "How many orders of each species and process to keep [default: 2, or with --auto the lowest that serves]",
        1,
        ReducedOptions.HighestOrder
    );

    private readonly Option<int?> level = Define.Whole("--level", "The slow manifold of the chain to write [default: 1]", 1, 100);

    public ReduceCommand()
        : base("reduce", "Writes the reduced model as .crn, SBML or code")
    {
        Takes([target, order, level]);
        Examples =
        [
            "crn reduce enzyme.crn --to crn --order 1",
            "crn reduce enzyme.crn --until 500 --output enzyme.py",
            "crn reduce model.xml --auto --until 100 --to sbml --output reduced.xml",
        ];
    }

    protected override int Run(CommandContext context)
    {
        var format = Format(context);
        var options = new ExportOptions
        {
            Order = context.Get(order),
            Level = context.Get(level) ?? 1,
            Until = context.IsAuto ? context.RequiredUntil : context.Until,
            Tolerance = context.Tolerance,
            MayBeImplicit = format.IsCode(),
        };
        ModelWarnings.Say(context);
        var export = context.IsAuto
            ? AutoExport.Find(context.GivenNetwork, options, context.Budget)
            : new Exporter(context.GivenNetwork, options, context.Budget).Export();
        context.Output.Write(export.Write(format, FunctionName(context, format)));
        Say(context.Messages, export);
        return ExitCode.Done;
    }

    private static void Say(Messages messages, ExportedModel export)
    {
        if (export.Split is { } split)
        {
            messages.Note($"--auto chose --fast {split} --order {Figures.Count(export.Options.OrderOrDefault)}");
        }

        messages.Note($"{ExportNote.Summary(export)}; error: {ExportNote.Error(export)}");
        foreach (var warning in ExportNote.Warnings(export))
        {
            const string Remedy = "give your own run with --until, so that the start is chosen for it and the error measured";
            messages.Warn(warning, export.Start is null || export.IsMeasured ? null : Remedy);
        }
    }

    private static string FunctionName(CommandContext context, ExportFormat format)
    {
        var name = Path.GetFileNameWithoutExtension(context.OutputPath) ?? MatlabWriter.DefaultName;
        if (format == ExportFormat.Matlab && !MatlabWriter.CanName(name))
        {
            context.Messages.Warn($"MATLAB cannot call this model by the name '{name}'", $"rename the file to {name = MatlabWriter.DefaultName}.m");
        }

        return name;
    }

    private ExportFormat Format(CommandContext context) =>
        (context.Get(target) ?? Path.GetExtension(context.OutputPath)?.ToLowerInvariant()) switch
        {
            "crn" or ".crn" => ExportFormat.Crn,
            "sbml" or ".sbml" or ".xml" => ExportFormat.Sbml,
            "python" or ".py" => ExportFormat.Python,
            "julia" or ".jl" => ExportFormat.Julia,
            "matlab" or ".m" => ExportFormat.Matlab,
            _ => throw new InputException("--to is missing", "add --to crn, sbml, python, julia or matlab"),
        };
}
