using System.Buffers;
using System.Text;
using System.Text.Json;
using CrnTimescales.Algebra;

namespace CrnTimescales.Reports.Json;

/// <summary>JSON that is written as it is made. A report of high order runs to hundreds of megabytes, and holding it costs more than finding it.</summary>
internal static class StreamedJson
{
    /// <summary>Writes one object with these fields, and a line feed.</summary>
    public static void WriteObject(TextWriter output, Action<Utf8JsonWriter> writeFields)
    {
        var json = new Utf8JsonWriter(new Relay(output), NetworkJson.Options);
        json.WriteStartObject();
        writeFields(json);
        json.WriteEndObject();

        // Not in a finally block: after a failure, a report that is still short leaves nothing behind.
        json.Dispose();
        output.Write('\n');
    }

    /// <summary>Writes a formula as the next string: the expanded numerator over the factored denominator.</summary>
    public static void WriteFormula(this Utf8JsonWriter json, RationalFunction f, Func<int, string> spell)
    {
        new InfixWriter(piece => json.WriteStringValueSegment(piece, isFinalSegment: false), spell).Write(f);
        json.WriteStringValueSegment(ReadOnlySpan<char>.Empty, isFinalSegment: true);
    }

    /// <summary>One reused buffer, whose contents go to the output whenever it is full.</summary>
    private sealed class Relay(TextWriter output) : IBufferWriter<byte>
    {
        private const int Size = 1 << 17;

        private readonly Decoder decoder = Encoding.UTF8.GetDecoder();
        private byte[] bytes = [];
        private char[] characters = [];

        public void Advance(int count)
        {
            if (characters.Length < count + 2)
            {
                characters = GC.AllocateUninitializedArray<char>(bytes.Length + 2);
            }

            output.Write(characters, 0, decoder.GetChars(bytes, 0, count, characters, 0));
        }

        public Memory<byte> GetMemory(int sizeHint = 0) =>
            bytes.Length > sizeHint ? bytes : bytes = GC.AllocateUninitializedArray<byte>(Math.Max(Size, sizeHint));

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
