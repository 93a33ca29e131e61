using System.Text.Json;
using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Reports.Laws;

/// <summary>The JSON report of <c>crn rate-law</c>.</summary>
internal sealed class RateLawJson(Utf8JsonWriter json, RateLawFindings findings, SymbolTable symbols)
{
    public static void Write(Stream output, RateLawFindings findings, SymbolTable? symbols = null) =>
        StreamedJson.WriteObject(
            output,
            json => new RateLawJson(json, findings, symbols ?? new(findings.Mechanism.Network)).WriteFields()
        );

    private void WriteFields()
    {
        var (law, mechanism) = (findings.Law, findings.Mechanism);
        NetworkJson.WriteFields(json, mechanism.Network, symbols);
        NetworkJson.WriteDefinitions(json, findings.Definitions, symbols);
        json.WriteString("of", Symbol(law.Target));
        json.WriteString("chosenBy", law.Source.Kebab());
        json.WriteTexts("carriers", mechanism.Unknowns.Except(mechanism.Intermediates).Select(Symbol));
        json.WriteObjects(
            "overall",
            findings.Overall,
            reaction =>
            {
                json.WriteMap("reactants", reaction.Reactants.Select(Amount));
                json.WriteMap("products", reaction.Products.Select(Amount));
                json.WriteBoolean("reversible", reaction.IsReversible);
            }
        );
        WriteFormulas("intermediates", findings.Concentrations);
        WriteFormulas("rates", findings.Rates);
        if (!findings.Constraints.IsEmpty)
        {
            json.WriteTexts("constraints", findings.Constraints.Select(symbols.Write));
        }

        json.WriteTexts("conditions", findings.Conditions.Select(symbols.Write));
        json.WriteTexts("unprovedConditions", findings.UnprovedConditions.Select(symbols.Write));
        json.WriteBoolean("attractionDecided", law.State.Conditions.IsAttractionDecided);
        json.WriteFields(
            "orders",
            findings.Orders,
            rate =>
                json.WriteFields(
                    Symbol(rate.Key),
                    rate.Value,
                    order =>
                        json.WriteString(symbols.Symbol(mechanism.Variables.Name(order.Key)), order.Value?.ToString())
                )
        );
        VerdictJson.Write(json, findings, symbols);
        new LimitsJson(json, findings, symbols).WriteFields();
        new CatalysisJson(json, findings, symbols).WriteFields();
        if (findings.Combinations is { } combinations)
        {
            json.WriteObject("combinations", () => combinations.WriteTo(json, symbols));
        }

        ValuesJson.Write(json, findings, symbols);
        if (findings.ChainLength is { } length)
        {
            json.WriteString("chainLength", symbols.Write(length));
        }
    }

    private string Symbol(int species) => symbols.Symbol(findings.Mechanism.NameOf(species));

    private (string, string) Amount(Participant one) => (symbols.Symbol(one.Name), one.Coefficient.ToString());

    private void WriteFormulas(string name, IEnumerable<KeyValuePair<int, Expr>> bySpecies) =>
        json.WriteMap(name, bySpecies.Select(one => (Symbol(one.Key), symbols.Write(one.Value))));
}
