using System.Text.Json;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Compact;

namespace CrnTimescales.Reports.Json;

/// <summary>The fields of a level whose series are in parts.</summary>
internal sealed class CompactJson(Utf8JsonWriter json, JsonFormulas spelling, CompactSeries series, int order)
{
    private readonly CompactLevel level = series.Level;

    public static void WritePools(Utf8JsonWriter json, JsonFormulas spelling, IEnumerable<PoolLaw> pools) =>
        json.WriteObjects(
            "pools",
            pools,
            pool =>
            {
                json.WriteString("sum", spelling.Of(pool.Sum));
                json.WriteString("rate", spelling.Of(pool.Rate));
            }
        );

    public static void WriteImplicit(Utf8JsonWriter json, JsonFormulas spelling, ImplicitForm form)
    {
        json.WriteTexts("balances", form.Balances.Select(balance => spelling.Of(balance.Gain - balance.Loss)));
        WritePools(json, spelling, form.Pools);
    }

    /// <summary>
    /// The whole entry of a level that has no expanded flow. Its pools stand in for the species' rates.
    /// </summary>
    public void WriteFields(UnexpandedLevel found, Outline outline)
    {
        LevelJson.WriteManifold(json, spelling, level);
        WriteSeries();
        WritePools(json, spelling, outline.Pools);
        json.WriteObject("fibres", WriteFibres);
        LevelJson.WriteBranches(json, spelling, level.Choice.All, level.Choice.Branch);
        json.WriteString("check", found.Check.Kebab());
    }

    public void WriteSeries()
    {
        void Write(string name, ImmutableArray<int> variables, ImmutableArray<Expr[]> orders) =>
            json.WriteFields(
                name,
                variables.Index(),
                one =>
                    json.WriteTexts(
                        spelling.Of(one.Item),
                        orders.Take(order + 1).Select(all => spelling.Of(all[one.Index]))
                    )
            );
        json.WriteMap(
            "parts",
            series.Parts.Select(part => (spelling.Of(Expr.Symbol(part.Name)), spelling.Of(part.Value)))
        );
        Write("embedding", level.Graded.Species, series.Species);
        Write("flow", level.Space.Coordinates, series.Flow);
    }

    public void WriteFibres() =>
        LevelJson.WriteFibres(
            json,
            spelling,
            level,
            (row, column) => json.WriteTexts(null, series.Fibres.Select(term => spelling.Of(term.Basis[row][column]))),
            (row, column) => json.WriteTexts(null, series.Fibres.Select(term => spelling.Of(term.Rates[row][column])))
        );
}
