using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Lsp;

/// <summary>The codes of JSON-RPC and of the Language Server Protocol.</summary>
internal enum RpcError
{
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    Cancelled = -32800,
    ContentModified = -32801,
    Failed = -32803,
}

internal sealed class RpcException(RpcError code, string message) : Exception(message)
{
    public RpcError Code { get; } = code;
}

/// <summary>
/// JSON-RPC messages, each after a Content-Length header. StreamJsonRpc would do this, but it calls methods by
/// reflection, which the native tool must not, and it hangs up at the first message that is no JSON.
/// </summary>
internal sealed class RpcChannel(Stream input, Stream output)
{
    /// <summary>Room for the longest .crn file, with every character escaped.</summary>
    public const int MostBytes = 40_000_000;

    private const int LongestHeader = 1_000;
    private const string Length = "Content-Length:";

    private readonly Lock gate = new();

    /// <summary>The next message, or null at the end of the input.</summary>
    /// <exception cref="RpcException">This message is lost, and the next can be read.</exception>
    /// <exception cref="InputException">There is no telling where the next one starts.</exception>
    public JsonElement? Read()
    {
        if (ReadHeader() is not { } length)
        {
            return null;
        }

        var body = new byte[length > MostBytes ? 1 << 16 : length];
        for (var left = length; left > 0; left -= body.Length)
        {
            var part = body.AsSpan(0, (int)Math.Min(left, body.Length));
            if (input.ReadAtLeast(part, part.Length, throwOnEndOfStream: false) < part.Length)
            {
                return null;
            }
        }

        try
        {
            return length <= MostBytes
                ? JsonElement.Parse(Encoding.UTF8.GetString(body))
                : throw new RpcException(RpcError.InvalidRequest, $"a message is over {MostBytes / 1_000_000} MB");
        }
        catch (JsonException failure)
        {
            throw new RpcException(RpcError.Parse, "a message is no JSON: " + failure.Message);
        }
    }

    public void Notify(string method, JsonNode parameters) =>
        Write(new() { ["method"] = method, ["params"] = parameters });

    public void Answer(JsonElement id, JsonNode? result) =>
        Write(new() { ["id"] = JsonValue.Create(id), ["result"] = result });

    public void Refuse(JsonElement? id, RpcError code, string message) =>
        Write(
            new()
            {
                ["id"] = JsonValue.Create(id),
                ["error"] = new JsonObject { ["code"] = (int)code, ["message"] = message },
            }
        );

    private void Write(JsonObject message)
    {
        // Whatever is not ASCII is escaped, so characters are bytes.
        message.Insert(0, "jsonrpc", "2.0");
        var body = message.ToJsonString();
        var bytes = Encoding.ASCII.GetBytes($"{Length} {body.Length}\r\n\r\n{body}");
        lock (gate)
        {
            output.Write(bytes);
            output.Flush();
        }
    }

    private long? ReadHeader()
    {
        var (line, length) = (new StringBuilder(), (long?)null);
        for (var count = 0; count < LongestHeader; count++)
        {
            var next = input.ReadByte();
            if (next != '\n')
            {
                line.Append((char)next);
                if (next < 0)
                {
                    return null;
                }

                continue;
            }

            var field = line.ToString().Trim();
            line.Clear();
            if (field.Length == 0 && length is not null)
            {
                return length;
            }

            if (field.StartsWith(Length, StringComparison.OrdinalIgnoreCase))
            {
                var digits = field.AsSpan(Length.Length).Trim();
                length = long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var bytes)
                    ? bytes
                    : throw Unframed();
            }
        }

        throw Unframed();
    }

    private static InputException Unframed() =>
        new("a message has no valid Content-Length header", "'crn lsp' is for an editor to start");
}
