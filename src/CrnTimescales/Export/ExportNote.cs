using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Export;

/// <summary>
/// What an exported file says about itself. It holds users' names, so each format must keep it as text.
/// </summary>
internal static class ExportNote
{
    private const int MostListed = 30;

    public static string Text(ExportedModel export) =>
        OfReduction(export)
        + (
            export.Full.Notes is { } notes
                ? "\n\nAbout the full model:\n" + string.Join('\n', Printable.Lines(notes))
                : ""
        );

    /// <summary>The same without the full model's own notes.</summary>
    public static string OfReduction(ExportedModel export) =>
        string.Join('\n', Lines(export).SelectMany(Printable.Lines));

    private static IEnumerable<string> Lines(ExportedModel export)
    {
        var (isMeasured, ignition) = (export is { IsMeasured: true, IsExact: false }, export.Options.Coverage.Ignition);
        return
        [
            $"Reduced by CrnTimescales: {Summary(export)}.",
            .. RangeNote.Ranges(export),
            .. PruningNote.Lines(export),
            .. export.IsGas ? GasNote.Lines(export) : OfSplit(export),
            $"Error: {Error(export)}.",
            .. ignition is null ? [] : new[] { GasNote.Measurement(ignition, export.Full.Pruning!) },
            .. isMeasured
                ? RangeNote.Measurement(export).Concat(EventNote.Measurement(export)).Concat(StartNote.Cost(export))
                : [],
            .. Warnings(export).Select(warning => $"Warning: {warning}."),
        ];
    }

    private static IEnumerable<string> OfSplit(ExportedModel export)
    {
        var (model, options) = (export.Model, export.Options);
        yield return $"Split: {(export.IsUnsplit ? "none" : Split(export))}.";
        if (!export.IsUnsplit)
        {
            yield return export.Full.Graded.IsSingularLimit
                ? $"Order: the limit of infinitely fast reactions, on level {Figures.Count(options.Level)}."
                : $"Order: {Figures.Count(options.OrderOrDefault)}, on level {Figures.Count(options.Level)}.";
        }

        var own = export.Full.Species.Select(species => species.Name).ToHashSet();
        if (model.Network.Graded.Definitions.Select(one => one.Name).Where(own.Contains).ToList() is [_, ..] eliminated)
        {
            yield return $"Eliminated: {List(eliminated)}.";
        }

        if (!model.Held.IsEmpty)
        {
            yield return $"Held fixed: {List(model.Held)}. The model lacks the terms that these values make zero.";
        }

        foreach (
            var (variable, formula) in model
                .Network.Species.Zip(model.Coordinates)
                .Where(pair => !own.Contains(pair.First.Name) && pair.Second is { IsZero: false })
        )
        {
            yield return $"Variable: {variable.Name} stands for {formula}{(model.AreCoordinatesApproximate ? ", at leading order" : "")}.";
        }

        if (!model.KeepsLaws)
        {
            yield return "Conservation laws: some give no species here, and so need hold only to this order.";
        }

        foreach (var line in EventNote.Lines(export))
        {
            yield return line;
        }

        if (model.Implicit is not null)
        {
            yield return $"Solved for in numbers: {List(model.Unknowns.Select(unknown => unknown.Name))}.";
        }

        if (model.IsBranchSampled && !ReferenceRun.HasNumbers(export.Full))
        {
            yield return "Branch: the one that a trial run with made-up values follows. Other values were not tried.";
        }

        if (export.Full.Units is { } units)
        {
            var others = units.Typed.Values.All(one => one.Dimension.IsKinetic) ? "" : "; otherwise L, J/mol and K";
            yield return $"Units: concentrations in {units.Concentration.Name}, "
                + $"and times in {units.Time.Name}{others}.";
        }
        else if (export.Full.Descriptions.Time is { } time)
        {
            yield return $"Units: {time.Clause}.";
        }

        foreach (var line in StartNote.Lines(export))
        {
            yield return line;
        }
    }

    /// <summary>How much smaller the model is.</summary>
    public static string Summary(ExportedModel export) =>
        $"{Figures.Count(export.Model.Equations)} differential "
        + $"equation{(export.Model.Equations == 1 ? "" : "s")} in place of "
        + $"{Figures.Count((export.Full.Pruning?.Original ?? export.Full).BetweenEvents().Species.Length)}";

    public static string Error(ExportedModel export) =>
        export.IsExact ? "none in the targets, for all values, which is proved"
        : export.Options.Coverage.Ignition is { } ignition ? GasNote.Error(export, ignition)
        : export is { IsMeasured: true, Start: { } start, Options.Until: { } until }
            ? $"{Figures.Percent(start.Error)} of the peak, in {start.Species}, "
                + $"measured against the full model from time {Figures.Precise(until / 20)} to {Figures.Precise(until)}"
                + export.Full.TimeSuffix()
                + RangeNote.Where(export)
        : "not measured, "
            + (ReferenceRun.HasNumbers(export.Full) ? "since no --until was given" : "since the file lacks values");

    /// <summary>Reasons to distrust the model, as clauses.</summary>
    public static IEnumerable<string> Warnings(ExportedModel export) =>
        export
            .Model.Cautions.Concat(
                export switch
                {
                    { Start.Error: double.PositiveInfinity } => [$"a trial run failed: {export.Start.Species}"],
                    { Start: { } start, Horizon: { } end } when start.Error > export.Options.Tolerance =>
                    [
                        $"in a trial run to time {Figures.Precise(end)}{export.Full.TimeSuffix()}, "
                            + $"{start.Species} was off by {Figures.Percent(start.Error)} of its peak",
                    ],
                    { Start: null, IsUnsplit: false, Model.Cautions.IsEmpty: true }
                        when ReferenceRun.HasNumbers(export.Full) =>
                    [
                        "no end of the initial layer was found in the full model's run, so there was no trial run",
                    ],
                    _ => [],
                }
            )
            .Concat(export.WasCancelled ? ["the search was cut short, so a smaller model may exist"] : [])
            .Concat(StartNote.Warnings(export))
            .Concat(export.Start?.Timing?.Mismatch is { } mismatch ? [mismatch] : [])
            .Concat(RangeNote.Warnings(export))
            .Concat(export.IsNoSmaller ? [$"for this run it is no reduction: it {NoSmaller(export)}"] : []);

    public static string NoSmaller(ExportedModel export) =>
        $"keeps {Figures.Count(export.Model.Equations)} of the equations, "
        + $"and the full model moves in only {Figures.Count(export.MovingDirections!.Value)} of its directions";

    public static string List(IEnumerable<string> names) =>
        names.ToList() is var all && all.Count > MostListed
            ? $"{string.Join(", ", all.Take(MostListed))} and {Figures.Count(all.Count - MostListed)} more"
            : string.Join(", ", all);

    private static string Split(ExportedModel export)
    {
        var full = export.Full;
        var lowest = full.Graded.MarkedOrders.DefaultIfEmpty().Min();
        var small = full
            .Species.Where(one => full.Graded.ScaleOf(one) != 0 && !full.Graded.IsSteady(one.Name))
            .Select(one => one.Name)
            .Concat(full.Parameters.Select(one => one.Name).Where(full.Graded.SmallParameters.ContainsKey))
            .ToList();
        var fast = full.Graded.Marked.SelectMany(reaction =>
            reaction.Steps.Where(step => step.Order == lowest).Select(step => step.Label).ToList() is var steps
            && steps.Count == 2
                ? [reaction.Label]
                : steps
        );
        string?[] parts =
        [
            full.Split.FastSpecies.IsEmpty
                ? null
                : $"fast species {List(full.Split.FastSpecies.Select(one => one.ToString()))}",
            full.Graded.Intermediates.IsEmpty ? null : $"intermediates {List(full.Graded.Intermediates)}",
            full.Graded.MarkedOrders.Any(order => order != lowest) || full.Graded.IsSingularLimit
                ? $"fast {List(fast)}"
                : null,
            small.Count > 0 ? $"small {List(small)}" : null,
            full.WithoutIntermediates().AllEquationsAndLaws().Nodes().Contains(Expr.Eps)
                ? "by the powers of eps in the equations"
                : null,
        ];
        return export.Split is { } chosen
            ? "--fast " + chosen
            : string.Join("; ", parts.OfType<string>().DefaultIfEmpty("by the orders of the reactions"));
    }

    private static IEnumerable<Expr> AllEquationsAndLaws(this Network network) =>
        network
            .Species.Select(network.Graded.EquationOf)
            .OfType<Expr>()
            .Concat(network.Graded.Steps.Select(step => step.Rate))
            .Concat(network.Graded.Definitions.Select(definition => definition.Value));
}
