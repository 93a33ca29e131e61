using System.Text.Json;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Marking;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Reports.Laws;

/// <summary>The JSON fields of <c>--check</c>.</summary>
internal static class VerdictJson
{
    public static void Write(Utf8JsonWriter json, RateLawFindings findings, SymbolTable symbols)
    {
        if (findings.Check is not { } answer)
        {
            return;
        }

        json.WriteString("check", answer.Mark.Kebab());
        json.WriteStartObject("checkDetails");
        json.WriteString("reading", symbols.Write(answer.Reading));
        json.WriteString("multiple", answer.Multiple.ToString());
        json.WriteTexts("reasons", VerdictSection.InText(findings));
        if (answer.Limit is { } limit)
        {
            json.WriteObject("limit", () => new LimitsJson(json, findings, symbols).WriteLimit(limit));
        }

        if (answer.Mark == Mark.Wrong)
        {
            json.WriteTexts("mistakes", answer.Mistakes.Select(KindOf).Distinct());
            json.WriteBoolean("provedNoLimit", answer.IsNoLimit);
        }

        if (answer.Counterexample is { } point)
        {
            json.WriteStartObject("counterexample");
            json.WriteFields("values", point.Values, one => json.WriteNumber(symbols.Symbol(one.Name), one.Value));
            json.WriteFigure("answer", point.Given);
            json.WriteFigure("law", point.Expected);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    public static string KindOf(Discrepancy mistake) =>
        mistake switch
        {
            WrongNumber wrong when wrong.Times == -1 => "sign",
            WrongNumber or WrongConstant => "factor",
            WrongPower => "power",
            WrongOrder => "order",
            WrongSymbol wrong => wrong.IsSwapped ? "swapped" : "symbol",
            WrongTerms { Extra.IsZero: true } => "missing-term",
            WrongTerms { Missing.IsZero: true } => "extra-term",
            WrongTerms => "term",
            IntermediatesLeft => "intermediate",
            OtherSpecies => "other-species",
            _ => "not-simplified",
        };
}
