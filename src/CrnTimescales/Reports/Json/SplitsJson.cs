using CrnTimescales.Networks;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Json;

/// <summary>
/// The JSON of <c>crn suggest</c> for a network without numbers. No error was measured, so <c>error</c> is null.
/// </summary>
internal static class SplitsJson
{
    public static void Write(Stream output, Network network, SplitSearchResult result) =>
        StreamedJson.WriteObject(
            output,
            json =>
            {
                void WriteGrading(Marks grading)
                {
                    json.WriteTexts("fast", grading.Fast(network));
                    json.WriteTexts("small", grading.Small(network));
                    json.WriteString("options", SplitOptions.Of(network, grading));
                }

                json.WriteNumber("schemaVersion", NetworkJson.SchemaVersion);
                json.WriteDescriptions(network);
                json.WriteNumber("dimension", result.Dimension);
                json.WriteBoolean("complete", result.IsComplete);
                json.WriteNumber("tried", result.Tried);
                json.WriteNumber("undecided", result.Undecided);
                json.WriteObjects(
                    "candidates",
                    result.Splits,
                    split =>
                    {
                        var (findings, symbols) = (split.Findings, new SymbolTable(split.Findings.Network));
                        var formulas = new JsonFormulas(findings, symbols);
                        WriteGrading(split.Gradings[0]);
                        json.WriteNumber("dimension", split.Dimension);
                        json.WriteNumber("order", 1);
                        json.WriteNull("error");
                        NetworkJson.WriteDefinitions(
                            json,
                            network.Graded.Definitions.Concat(findings.NamedRoots),
                            symbols
                        );
                        json.WriteMap(
                            "totals",
                            findings.Graded!.Laws.Select(law =>
                                (symbols.Symbol(law.Name), symbols.Write(law.Expression))
                            )
                        );
                        json.WriteMap(
                            "rates",
                            findings.Graded.Species.Zip(
                                split.Laws.Rates,
                                (v, rate) => (formulas.Of(v), formulas.Factored(rate))
                            )
                        );
                        json.WriteObjects("sameFlow", split.Gradings.Skip(1), WriteGrading);
                    }
                );
            }
        );
}
