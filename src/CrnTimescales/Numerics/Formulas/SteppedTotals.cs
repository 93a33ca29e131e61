using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>What only events change is no parameter of a reduced model, but a variable whose rate is zero.</summary>
internal static class SteppedTotals
{
    /// <summary>The model with such a variable for each total that an event of the full one may change.</summary>
    public static ReducedModel WithSteppedTotals(this ReducedModel model, Network full)
    {
        var changed = full.ConservationLaws()
            .Where(law => !full.Events.IsEmpty && full.EventsChanging(law).Any())
            .Select(law => law.Weights.Support is [var only] ? full.Species[only].Name : law.Name)
            .Where(model.Totals.ContainsKey)
            .ToHashSet();
        foreach (var total in model.Network.Parameters.Where(one => changed.Contains(one.Name)))
        {
            var volume = full.Species.FirstOrDefault(one => one.Name == total.Name)?.Volume;
            model = model with { Network = model.Network with { Parameters = model.Network.Parameters.Remove(total) } };
            model = model.WithStepped(
                new(total.Name) { Initial = total.Value, Volume = volume },
                model.Totals[total.Name]
            );
        }

        return model;
    }

    /// <summary>The model with one more such variable, which has this value in the full model's names.</summary>
    public static ReducedModel WithStepped(this ReducedModel model, Species variable, Expr coordinate) =>
        model with
        {
            Network = model.Network with
            {
                Species = model.Network.Species.Add(variable with { Equation = Expr.Zero }),
            },
            Coordinates = model.Coordinates.Add(coordinate),
            Stepped = model.Stepped + 1,
        };
}
