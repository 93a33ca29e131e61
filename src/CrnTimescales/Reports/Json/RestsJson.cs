using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Results.Rest;

namespace CrnTimescales.Reports.Json;

/// <summary>The <c>steadyStates</c> of an analysis.</summary>
internal static class RestsJson
{
    public static void WriteTo(this RestFindings found, Utf8JsonWriter json, Network network, SymbolTable symbols)
    {
        void WriteState((int Index, FlowRest Item) state)
        {
            var rest = state.Item;
            json.WriteFields(
                "species",
                network.Species.Zip(rest.State),
                one => json.WriteFigure(symbols.Symbol(one.First.Name), one.Second)
            );
            json.WriteString("stability", rest.Kind.Kebab());
            json.WriteBoolean("stabilityProved", rest.IsProved);
            json.WriteFigure("failingLevel", rest.FailingLevel);
            json.WriteObjects(
                "eigenvalues",
                rest.Along.Eigenvalues,
                value =>
                {
                    json.WriteFigure("real", value.Real);
                    json.WriteFigure("imaginary", value.Imaginary);
                }
            );
            if (found.Reached is { } reached)
            {
                json.WriteBoolean("reached", state.Index == reached);
            }
        }

        json.WriteObject(
            "steadyStates",
            () =>
            {
                json.WriteString("method", found.IsNumeric ? "newton" : "elimination");
                json.WriteBoolean("complete", found.WhyIncomplete is null);
                json.WriteString("reason", found.WhyIncomplete);
                json.WriteBoolean("continuum", found.HasContinuum);
                json.WriteBoolean("rounded", found.IsRounded);
                json.WriteObjects("states", found.States.Index(), WriteState);
            }
        );
    }
}
