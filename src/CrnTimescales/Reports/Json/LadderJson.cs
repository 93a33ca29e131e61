using System.Text.Json;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Ladders;

namespace CrnTimescales.Reports.Json;

/// <summary>The JSON of <c>crn timescales</c>.</summary>
internal static class LadderJson
{
    public static void Write(Stream output, Ladder ladder) =>
        StreamedJson.WriteObject(
            output,
            json =>
            {
                var symbols = new SymbolTable(ladder.Network);
                NetworkJson.WriteFields(json, ladder.Network, symbols);
                NetworkJson.WriteDefinitions(json, ladder.Network.Graded.Definitions, symbols);
                WriteFields(json, ladder, symbols);
            }
        );

    /// <summary>The field <c>ladder</c> of an analysis, with all but the fields of the network.</summary>
    public static void WriteTo(this Ladder ladder, Utf8JsonWriter json, SymbolTable symbols) =>
        json.WriteObject("ladder", () => WriteFields(json, ladder, symbols));

    private static void WriteFields(Utf8JsonWriter json, Ladder ladder, SymbolTable symbols)
    {
        json.WriteNumber("until", ladder.Until);
        json.WriteString("stopped", ladder.Stop?.Message);
        ladder.Explosion?.WriteTo(json, symbols);
        if (!ladder.Absent.IsEmpty)
        {
            json.WriteTexts("cannotForm", ladder.Absent.Select(symbols.Symbol));
        }

        json.WriteObjects("snapshots", ladder.Snapshots, snapshot => WriteSnapshot(json, snapshot, symbols));
        json.WriteObjects(
            "gaps",
            ladder.Gaps ?? [],
            gap =>
            {
                json.WriteNumber("fastModes", gap.Count);
                json.WriteNumber("from", gap.From);
                json.WriteFigure("gap", gap.Gap);
                json.WriteTexts("fast", [.. gap.Species, .. gap.Reactions]);
            }
        );
    }

    private static void WriteSnapshot(Utf8JsonWriter json, Snapshot snapshot, SymbolTable symbols)
    {
        string Spelt(Expr formula) => Infix.Write(formula, name => Numerals.Text(name) ?? symbols.Symbol(name));
        json.WriteNumber("time", snapshot.Time);
        if (snapshot.Temperature is { } temperature)
        {
            json.WriteFigure("temperature", temperature);
        }

        if (snapshot.Phase is { } phase)
        {
            json.WriteNumber("from", phase.From);
            json.WriteNumber("to", phase.To);
        }

        json.WriteObjects(
            "modes",
            snapshot.Modes,
            mode =>
            {
                json.WriteFigure("rate", -mode.Value.Real);
                json.WriteFigure("frequency", mode.Value.Imaginary);
                json.WriteFigure("time", mode.Time);
                json.WriteNumber("band", mode.Band);
                json.WriteBoolean("grows", mode.Grows);
                json.WriteBoolean("oscillates", mode.Oscillates);
                json.WriteBoolean("defective", mode.IsDefective);
                json.WriteTexts("species", mode.Moved.Select(symbols.Symbol));
                json.WriteFields(
                    "participation",
                    mode.Species,
                    one => json.WriteFigure(symbols.Symbol(one.Name), one.Share)
                );
                json.WriteFields("causes", mode.Causes, one => json.WriteFigure(one.Cause.Label, one.Share));
                json.WriteString("formula", mode.Formula is { } formula ? Spelt(formula.Expression) : null);
                json.WriteFigure("formulaValue", mode.Formula?.Value);
            }
        );

        // With every digit, since a formula may be a small difference.
        json.WriteFields(
            "values",
            snapshot.Values.Where(one => double.IsFinite(one.Value)),
            one => json.WriteNumber(Spelt(one.Leaf), one.Value)
        );
    }
}
