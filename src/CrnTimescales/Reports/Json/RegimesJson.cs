using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reduction.Regimes;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results;

namespace CrnTimescales.Reports.Json;

/// <summary>The JSON of <c>crn regimes</c>.</summary>
internal static class RegimesJson
{
    public static void Write(Stream output, RegimeFindings findings, SymbolTable? table = null) =>
        StreamedJson.WriteObject(
            output,
            json =>
            {
                var (found, scope, fits) = (findings.Found, findings.Found.Scope, findings.Fits?.Value);
                var symbols = table ?? new SymbolTable(scope.Network);
                var totals = scope.Laws.Select(law => new Definition(law.Name, law.Expression));
                NetworkJson.WriteFields(json, scope.Network, symbols);
                NetworkJson.WriteDefinitions(json, scope.Network.Graded.Definitions.Concat(totals), symbols);
                json.WriteTexts("among", scope.Among.Select(symbols.Symbol));
                json.WriteMap("leftOut", scope.LeftOut.Select(one => (symbols.Symbol(one.Name), one.Why.Kebab())));
                json.WriteBoolean("complete", found.IsComplete);
                json.WriteNumber("sets", scope.Sets.Count());
                json.WriteNumber("tried", found.Tried);
                json.WriteObjects(
                    "regimes",
                    found.Regimes.Index(),
                    one => WriteRegime(json, one.Item, fits?.Errors.GetValueOrDefault(one.Index), symbols)
                );
                json.WriteObjects(
                    "undecided",
                    found.Undecided,
                    open =>
                    {
                        json.WriteTexts("small", open.Small.Select(symbols.Symbol));
                        json.WriteString("reason", open.Stop.Message);
                    }
                );
                json.WriteArray("singular", found.Singular, set => json.WriteTexts(null, set.Select(symbols.Symbol)));
                if (fits is not null)
                {
                    json.WriteFigure("until", fits.Until);
                    json.WriteFigure("current", fits.Current);
                }
            }
        );

    private static void WriteRegime(Utf8JsonWriter json, FoundRegime regime, MeasuredError? error, SymbolTable symbols)
    {
        void WriteConditions(string name, ImmutableArray<Sides> conditions)
        {
            if (!conditions.IsEmpty)
            {
                json.WriteTexts(name, conditions.Select(condition => symbols.Write(condition.Difference)));
            }
        }

        json.WriteTexts("small", regime.Small.Select(symbols.Symbol));
        json.WriteString("options", SplitOptions.Of(regime));
        json.WriteString("name", regime.Name?.Kebab());
        json.WriteTexts("equations", regime.Equations.Select(symbols.Write));
        json.WriteNumber("dimension", regime.Dimension);
        json.WriteString("stability", regime.Stability.Kebab());
        WriteConditions("attractsWherePositive", regime.AttractsWhere);
        WriteConditions("positiveWhere", regime.PositiveWhere);
        json.WriteFigure("order", regime.Order);
        json.WriteBoolean("atRest", regime.IsAtRest);
        json.WriteMap(
            "rates",
            regime.Network.Species.Zip(regime.Rates, (one, rate) => (symbols.Symbol(one.Name), symbols.Write(rate)))
        );
        json.WriteFigure("sameFlow", regime.SameFlow);
        if (error is not null)
        {
            json.WriteString("fit", error.Fit.Kebab());
            json.WriteFigure("error", error.Breakdown is null ? error.Deviation.Error : null);
        }
    }
}
