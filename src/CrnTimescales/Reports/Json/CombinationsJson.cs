using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Identifiability;

namespace CrnTimescales.Reports.Json;

/// <summary>The fields of <c>combinations</c>, in an analysis and in a rate law.</summary>
internal static class CombinationsJson
{
    public static void WriteTo(this Combinations found, Utf8JsonWriter json, SymbolTable symbols)
    {
        json.WriteTexts("generators", found.Generators.Select(symbols.Write));
        json.WriteBoolean("shortest", found.IsShortest);
        json.WriteTexts("constants", found.Constants.Select(symbols.Symbol));
        json.WriteTexts("determined", found.Determined.Select(symbols.Symbol));
        json.WriteTexts("withKnownTotals", found.WithKnownTotals.Select(symbols.Symbol));
        json.WriteTexts("withVariedTotals", found.WithVariedTotals.Select(symbols.Symbol));
        json.WriteTexts("absent", found.Absent.Select(symbols.Symbol));
    }
}
