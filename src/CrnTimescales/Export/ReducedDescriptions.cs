using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Export;

/// <summary>What a reduced model keeps of the full model's descriptions.</summary>
internal static class ReducedDescriptions
{
    /// <summary>A published model's title is its identity, which a reduction must not take.</summary>
    public static string? Title(Network full) =>
        full.Title is { } title
            ? Printable.Line(title) + (full.Descriptions.Source is { IsForeign: true } ? " (reduced)" : "")
            : null;

    /// <summary>Each new variable is put beside a species that it is made of, and in whose measure it is.</summary>
    public static Descriptions Of(ExportedModel export)
    {
        var descriptions = export.Full.Descriptions;
        if (descriptions.Source is not { } source)
        {
            return descriptions;
        }

        var (homes, species) = (source.Homes, export.Full.Species.ToDictionary(one => one.Name));
        foreach (var (variable, formula) in export.Model.Network.Species.Zip(export.Model.Coordinates))
        {
            var namesake = formula
                ?.Terms.Where(term => term.Kind == ExprKind.Symbol && species.ContainsKey(term.Name))
                .Select(term => species[term.Name])
                .OrderBy(one => one.Name + ConservedTotals.Suffix != variable.Name)
                .FirstOrDefault(one => variable.Equation is not null || Equals(one.Volume, variable.Volume));
            if (!species.ContainsKey(variable.Name) && homes.GetValueOrDefault(namesake?.Name ?? "") is { } home)
            {
                homes = homes.SetItem(variable.Name, home);
            }
        }

        return descriptions with
        {
            Source = source with { Homes = homes, Idle = [], Reduction = ExportNote.OfReduction(export) },
        };
    }
}
