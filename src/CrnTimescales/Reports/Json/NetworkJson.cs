using System.Text.Json;
using CrnTimescales.Networks;

namespace CrnTimescales.Reports.Json;

/// <summary>The JSON fields that describe a network. They are all of <c>crn check</c>, and the start of an analysis.</summary>
internal static class NetworkJson
{
    public const int SchemaVersion = 1;

    public static void Write(Stream output, Network network) =>
        StreamedJson.WriteObject(output, json =>
        {
            var symbols = new SymbolTable(network);
            WriteFields(json, network, symbols);
            WriteDefinitions(json, network.Definitions, symbols);
        });

    /// <summary>schemaVersion, species, parameters, equations and conservationLaws.</summary>
    public static void WriteFields(Utf8JsonWriter json, Network network, SymbolTable symbols)
    {
        json.WriteNumber("schemaVersion", SchemaVersion);
        WriteNames(json, "species", network.Species.Select(species => species.Name), symbols);
        WriteNames(json, "parameters", network.Parameters.Select(parameter => parameter.Name), symbols);

        if (!network.Split.Absent.IsEmpty)
        {
            json.WriteTexts("absent", network.Split.Absent.Select(symbols.Symbol));
        }

        json.WriteStartObject("equations");
        var sides = network.RightHandSides();
        for (var i = 0; i < sides.Length; i++)
        {
            json.WriteString(symbols.Symbol(network.Species[i].Name), symbols.Write(sides[i]));
        }

        json.WriteEndObject();
        json.WriteStartArray("conservationLaws");
        foreach (var law in network.ConservationLaws())
        {
            WritePair(json, "symbol", symbols.Symbol(law.Name), "expression", symbols.Write(law.Expression));
        }

        json.WriteEndArray();
    }

    /// <summary>The network's definitions, followed by any that an analysis has added.</summary>
    public static void WriteDefinitions(Utf8JsonWriter json, IEnumerable<Definition> definitions, SymbolTable symbols)
    {
        json.WriteStartObject("definitions");
        foreach (var definition in definitions)
        {
            json.WriteString(symbols.Symbol(definition.Name), symbols.Write(definition.Value));
        }

        json.WriteEndObject();
    }

    private static void WriteNames(Utf8JsonWriter json, string field, IEnumerable<string> names, SymbolTable symbols)
    {
        json.WriteStartArray(field);
        foreach (var name in names)
        {
            WritePair(json, "name", name, "symbol", symbols.Symbol(name));
        }

        json.WriteEndArray();
    }

    private static void WritePair(Utf8JsonWriter json, string firstField, string first, string secondField, string second)
    {
        json.WriteStartObject();
        json.WriteString(firstField, first);
        json.WriteString(secondField, second);
        json.WriteEndObject();
    }
}
