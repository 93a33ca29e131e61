using System.Text.Json;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Reports.Json;

internal static class EventJson
{
    /// <summary>The field <c>events</c>, if there are any. Its flags have SBML's names and meanings.</summary>
    public static void WriteEvents(this Utf8JsonWriter json, Network network, SymbolTable symbols)
    {
        void Optional(string field, Expr? formula)
        {
            if (formula is not null)
            {
                json.WriteString(field, symbols.Write(formula));
            }
        }

        void Write(Event one)
        {
            json.WriteString("name", one.Label);
            Optional("trigger", one.Trigger);
            Optional("at", one.At);
            Optional("every", one.Schedule?.Period);
            Optional("from", one.Schedule?.From);
            Optional("until", one.Schedule?.Until);
            Optional("delay", one.Delay);
            Optional("priority", one.Priority);
            json.WriteBoolean("initialValue", !one.FiresAtStart);
            json.WriteBoolean("persistent", one.IsPersistent);
            json.WriteBoolean("useValuesFromTriggerTime", one.UsesTriggerValues);
            json.WriteMap(
                "assignments",
                one.Assignments.Select(set => (symbols.Symbol(set.Target), symbols.Write(set.Result)))
            );
        }

        if (!network.Events.IsEmpty)
        {
            json.WriteObjects("events", network.Events, Write);
        }
    }
}
