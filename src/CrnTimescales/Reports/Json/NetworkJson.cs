using System.Text.Json;
using CrnTimescales.Networks;

namespace CrnTimescales.Reports.Json;

/// <summary>
/// The JSON fields that describe a network. They are all of <c>crn check</c>, and the start of an analysis.
/// </summary>
internal static class NetworkJson
{
    public const int SchemaVersion = 1;

    public static void Write(Stream output, Network network) =>
        StreamedJson.WriteObject(
            output,
            json =>
            {
                var symbols = new SymbolTable(network);
                WriteFields(json, network, symbols);
                WriteDefinitions(json, network.Graded.Definitions, symbols);
            }
        );

    /// <summary>schemaVersion, species, parameters, equations and conservationLaws.</summary>
    public static void WriteFields(Utf8JsonWriter json, Network network, SymbolTable symbols)
    {
        json.WriteNumber("schemaVersion", SchemaVersion);
        WriteNames(json, "species", network.Species.Select(species => species.Name), symbols);
        WriteNames(json, "parameters", network.Constants.Select(parameter => parameter.Name), symbols);

        if (!network.Graded.Intermediates.IsEmpty)
        {
            var steady = network.Graded.Intermediates.Concat(network.Graded.Carriers);
            json.WriteTexts("steadyState", steady.Select(symbols.Symbol));
        }

        json.WriteDescriptions(network, symbols);
        if (!network.Split.Absent.IsEmpty)
        {
            json.WriteTexts("absent", network.Split.Absent.Select(symbols.Symbol));
        }

        if (network.Interlude is { } interlude)
        {
            json.WriteStartObject("betweenEvents");
            json.WriteTexts("events", interlude.Events);
            json.WriteFigure("start", interlude.Jump);
            json.WriteEndObject();
        }

        var sides = network.Species.Zip(network.RightHandSides());
        json.WriteMap("equations", sides.Select(pair => (symbols.Symbol(pair.First.Name), symbols.Write(pair.Second))));
        if (!network.Rules.IsEmpty)
        {
            WriteNames(json, "unknowns", network.Rules.Select(rule => rule.Unknown), symbols);
            json.WriteTexts("algebraicRules", network.Rules.Select(rule => symbols.Write(rule.Residual)));
        }

        json.WriteEvents(network, symbols);
        WriteLaws(json, network, symbols);
    }

    public static void WriteLaws(Utf8JsonWriter json, Network network, SymbolTable symbols)
    {
        json.WriteObjects(
            "conservationLaws",
            network.ConservationLaws(),
            law =>
            {
                json.WriteString("symbol", symbols.Symbol(law.Name));
                json.WriteString("expression", symbols.Write(law.Expression));
                if (network.EventsChanging(law).Select(one => one.Label).ToList() is [_, ..] events)
                {
                    json.WriteTexts("changedBy", events);
                }
            }
        );
    }

    /// <summary>Whichever of <c>units</c>, <c>timeUnit</c>, <c>gas</c> and <c>displayNames</c> the network has.</summary>
    public static void WriteDescriptions(this Utf8JsonWriter json, Network network, SymbolTable? symbols = null)
    {
        WriteUnits(json, network.Units, symbols);
        var descriptions = network.Descriptions;
        if (descriptions.Time is { } time)
        {
            json.WriteObject(
                "timeUnit",
                () =>
                {
                    json.WriteString("name", time.Name);
                    json.WriteFigure("seconds", time.Seconds.ToDouble());
                    json.WriteBoolean("isDefault", time.IsDefault);
                }
            );
        }

        json.WriteGas(network, symbols);
        var reactions = network.Reactions.Select(one => one.Label).ToHashSet();
        var symbolNames = network
            .Names()
            .Select(id => (Id: id, Kind: "symbol", Text: descriptions.Symbols.GetValueOrDefault(id)));
        var labelNames = network
            .Labels()
            .Select(id =>
                (
                    Id: id,
                    Kind: reactions.Contains(id) ? "reaction" : "event",
                    Text: descriptions.Labels.GetValueOrDefault(id)
                )
            );
        var names = symbolNames.Concat(labelNames).Where(one => one.Text is not null);
        if (names.Any())
        {
            json.WriteObjects(
                "displayNames",
                names,
                one =>
                {
                    json.WriteString("name", one.Id);
                    json.WriteString("kind", one.Kind);
                    json.WriteString("displayName", one.Text);
                }
            );
        }
    }

    // With symbols, it has each one's unit that is known.
    private static void WriteUnits(Utf8JsonWriter json, UnitSystem? units, SymbolTable? symbols)
    {
        if (units is null)
        {
            return;
        }

        json.WriteStartObject("units");
        json.WriteString("concentration", units.Concentration.Name);
        json.WriteString("time", units.Time.Name);
        if (symbols is not null)
        {
            var known = units.Dimensions.OrderBy(pair => pair.Key, StringComparer.Ordinal);
            json.WriteMap("symbols", known.Select(pair => (symbols.Symbol(pair.Key), units.SpellInPowers(pair.Value))));
        }

        json.WriteEndObject();
    }

    /// <summary>The network's definitions, followed by any that an analysis has added.</summary>
    public static void WriteDefinitions(
        Utf8JsonWriter json,
        IEnumerable<Definition> definitions,
        SymbolTable symbols
    ) => json.WriteMap("definitions", definitions.Select(one => (symbols.Symbol(one.Name), symbols.Write(one.Value))));

    private static void WriteNames(Utf8JsonWriter json, string field, IEnumerable<string> names, SymbolTable symbols) =>
        json.WriteObjects(
            field,
            names,
            name =>
            {
                json.WriteString("name", name);
                json.WriteString("symbol", symbols.Symbol(name));
            }
        );
}
