using System.Text.Encodings.Web;
using System.Text.Json;
using CrnTimescales.Algebra;

namespace CrnTimescales.Reports.Json;

/// <summary>JSON that is written as it is made, since a report of high order runs to hundreds of megabytes.</summary>
internal static class StreamedJson
{
    private const int MostPending = 1 << 16;

    // The text is a file of its own and never part of a page, so '+' and Greek letters need no escapes.
    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Writes one object with these fields, and a line feed.</summary>
    public static void WriteObject(Stream output, Action<Utf8JsonWriter> writeFields)
    {
        var json = new Utf8JsonWriter(output, Options);
        json.WriteStartObject();
        writeFields(json);
        json.WriteEndObject();

        // Not in a finally block: after a failure, a report that is still short leaves nothing behind.
        json.Dispose();
        output.Write("\n"u8);
    }

    /// <summary>Writes a formula as the next string: the expanded numerator over the factored denominator.</summary>
    public static void WriteFormula(this Utf8JsonWriter json, RationalFunction f, Func<int, string> spell)
    {
        new InfixWriter(WritePiece, spell).Write(f);
        json.WriteStringValueSegment(ReadOnlySpan<char>.Empty, isFinalSegment: true);

        void WritePiece(ReadOnlySpan<char> piece)
        {
            json.WriteStringValueSegment(piece, isFinalSegment: false);
            if (json.BytesPending > MostPending)
            {
                json.Flush();
            }
        }
    }
}
