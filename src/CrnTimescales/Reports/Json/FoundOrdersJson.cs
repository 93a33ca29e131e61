using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Orders;

namespace CrnTimescales.Reports.Json;

/// <summary>The orders that were found from a model's numbers, in the JSON of an analysis or of a search.</summary>
internal static class FoundOrdersJson
{
    /// <summary>Writes the field <c>foundOrders</c>.</summary>
    public static void WriteTo(this FoundOrders found, Utf8JsonWriter json) =>
        json.WriteObject(
            "foundOrders",
            () =>
            {
                var (network, symbols) = (found.Network, new SymbolTable(found.Network));
                json.WriteNumber("eps", found.Eps);
                json.WriteNumber("until", found.Until);
                json.WriteFields(
                    "species",
                    network.Species,
                    species => json.WriteNumber(symbols.Symbol(species.Name), network.Graded.ScaleOf(species))
                );
                json.WriteFields("steps", network.Graded.Steps, step => json.WriteNumber(step.Label, step.Order));
                json.WriteMap(
                    "equations",
                    from species in network.Species
                    where species.Equation is not null
                    select (symbols.Symbol(species.Name), symbols.Write(network.Graded.EquationOf(species)!))
                );
                json.WriteArray("dimensions", found.Dimensions, json.WriteNumberValue);
                json.WriteObjects(
                    "timescales",
                    found.Rates,
                    rate =>
                    {
                        json.WriteNumber("order", rate.Order);
                        json.WriteBoolean("hidden", found.Hidden.Contains(rate.Order));
                        json.WriteNumber("modes", rate.Modes);
                        json.WriteNumber("predicted", rate.Predicted);
                        json.WriteNumber("measured", rate.Measured);
                        json.WriteNumber("at", rate.At);
                    }
                );
            }
        );
}
