using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.Export;

/// <summary>What the export of a gas says about its steady states, its elements and its start.</summary>
internal static class GasNote
{
    public static IEnumerable<string> Lines(ExportedModel export)
    {
        var (gas, pruning, model) = (export.Full.Gas!, export.Full.Pruning!, export.Model);
        yield return $"Kept: {Figures.Count(export.Full.Species.Count(one => gas.Species.ContainsKey(one.Name)))} of "
            + $"{Figures.Count(gas.Mechanism.Species.Length)} species, and {Figures.Count(export.Full.Reactions.Length)} of "
            + $"{Figures.Count(gas.Mechanism.Reactions.Length)} reactions.";
        if (!pruning.Steady.IsEmpty)
        {
            yield return $"In steady state, at leading order, and solved for in numbers: {string.Join(", ", pruning.Steady)}.";
        }

        foreach (
            var (variable, sum) in model
                .Network.Species.Zip(model.Coordinates)
                .Where(one => one.Second!.Terms.Length > 1)
        )
        {
            yield return $"Variable: {variable.Name} stands for {sum}.";
        }

        var lumped = pruning.Lumps.Select(cut => cut.Into!.Name);
        if (
            model
                .Network.Definitions.Where(one => one.IsSpecies)
                .IntersectBy(gas.Species.Keys.Except(lumped), one => one.Name)
                .ToList()
            is [_, ..] given
        )
        {
            yield return $"Given by the conservation laws, which hold exactly{(gas.IsIsothermal ? "" : ", and by the energy")}: {ExportNote.List(given.Select(one => one.Name))}."
                + (
                    pruning.Steady.IsEmpty
                        ? ""
                        : " While one is scarce, what the steady species hold can take it a little below 0."
                );
        }

        yield return $"Measured in a closed vessel of constant volume and {(gas.IsIsothermal ? "temperature" : "energy")}.";
        if (export.Options.IsMechanism)
        {
            yield break;
        }

        var ratios = model
            .Network.Parameters.Where(one => one.Value is { IsZero: false })
            .Select(one => one.Name)
            .Intersect(model.InitialNames.Values);
        yield return "Units: concentrations in mol/m^3, times in s, temperatures in K and pressures in Pa.";
        yield return $"The start is set by the parameters {gas.InitialTemperature} and {gas.InitialPressure}, "
            + $"and by the ratios in moles {string.Join(", ", ratios)}, ...";
    }

    /// <summary>How ignition was compared, where the runs were not all to one end.</summary>
    public static string Error(ExportedModel export, IgnitionTarget ignition) =>
        $"{Figures.Percent(export.Start!.Error)} "
        + (
            export.Start.Species == IgnitionTarget.Name
                ? "in the ignition delay"
                : $"of the peak, in {export.Start.Species}"
        )
        + ", measured against the full model"
        + (ignition.SetsEnd ? "" : $" up to time {Figures.Precise(export.Options.Until!.Value)} s")
        + RangeNote.Where(export);

    public static string Measurement(IgnitionTarget ignition, Pruning pruning) =>
        $"The delay is the time at which {ignition.Temperature} has risen by {IgnitionTarget.Rise} K."
        + (
            pruning.NamedTargets.Count() == 1
                ? ""
                : $" Other targets are compared {(ignition.SetsEnd ? $"over {IgnitionTarget.Delays} delays, " : "")}"
                    + "with time stretched so that the two delays are equal."
        );
}
