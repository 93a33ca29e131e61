using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Results;

namespace CrnTimescales.Reports.Json;

/// <summary>The field <c>inputs</c>. Each symbol's formula is among the <c>definitions</c>.</summary>
internal static class InputsJson
{
    public static void Write(Utf8JsonWriter json, WholeAnalysis analysis, SymbolTable symbols, JsonFormulas spelling)
    {
        if (analysis.Findings.Graded is not { Opaque.Count: > 0 } graded)
        {
            return;
        }

        json.WriteStartObject("inputs");
        json.WriteObjects(
            "symbols",
            graded.Opaque,
            symbol =>
            {
                json.WriteString("symbol", symbols.Symbol(symbol.Name));
                json.WriteString("kind", symbol.Kind.Kebab());
                json.WriteBoolean("positive", graded.Variables[symbol.Variable].IsPositive);
                json.WriteBoolean("jumps", symbol.Jumps);
                json.WriteTexts(
                    "derivatives",
                    (graded.Forcing?.DerivativesOf(symbol) ?? []).Select(one => symbols.Symbol(one.Name))
                );
                json.WriteTexts("fastSpecies", InputLimits.FastSpeciesOf(graded, symbol).Select(spelling.Of));
            }
        );
        json.WriteTexts(
            "failsWhereZero",
            InputLimits.Divisors(analysis.Findings.Levels.Select(level => level.Level)).Select(f => spelling.Plain(f))
        );
        if (graded.Forcing is { } forcing)
        {
            json.WriteNumber("order", forcing.Order);
            json.WriteBoolean("assumedSlow", forcing.IsAssumed);
        }

        if (analysis.Pace is { } pace)
        {
            json.WriteFigure("time", pace.Time);
            json.WriteFigure("fastTime", pace.FastTime);
        }

        json.WriteEndObject();
    }
}
