using System.Collections.Concurrent;
using System.CommandLine;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Lsp;

/// <summary>
/// One session with an editor. Its own thread only takes messages, in their order. Texts are read and requests are
/// answered on others, so that a cancellation or the next keystroke is heard at once.
/// </summary>
/// <param name="channel">To the editor.</param>
/// <param name="messages">For what no request can be told.</param>
/// <param name="reports">The commands that write HTML, which an editor may offer.</param>
internal sealed class LanguageServer(RpcChannel channel, Messages messages, IReadOnlyList<Command> reports)
{
    // By their URIs, under the gate, so that an old version's diagnostics never follow a newer one's.
    private readonly Dictionary<string, Reading> files = [];
    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<string, CancellationTokenSource> requests = [];
    private readonly List<Task> running = [];
    private Features? features;
    private bool isShutDown;

    /// <summary>Gives the exit code, which the protocol wants to be 0 only after a shutdown.</summary>
    public int Run()
    {
        for (var isOpen = true; isOpen;)
        {
            try
            {
                isOpen = channel.Read() is { } message && Take(message);
            }
            catch (RpcException refusal)
            {
                channel.Refuse(null, refusal.Code, refusal.Message);
            }

            running.RemoveAll(task => task.IsCompleted);
        }

        return isShutDown ? ExitCode.Done : ExitCode.Fault;
    }

    // False at the last message.
    private bool Take(JsonElement message)
    {
        var (id, parameters) = (message.At("id"), message.At("params"));

        // An id is sent back, which half a surrogate pair cannot be.
        var isRequest =
            id.ValueKind == JsonValueKind.Number
            || (
                id.ValueKind == JsonValueKind.String
                && !message.Text("id").EnumerateRunes().Contains(Rune.ReplacementChar)
            );
        if (
            message.At("method").ValueKind != JsonValueKind.String
            || (!isRequest && id.ValueKind != JsonValueKind.Undefined)
        )
        {
            channel.Refuse(
                isRequest ? id : null,
                RpcError.InvalidRequest,
                "a message needs a method, and a number or a string for an id"
            );
            return true;
        }

        var method = message.Text("method");
        try
        {
            if (isRequest)
            {
                Request(id, method, parameters);
            }
            else if (features is not null && !isShutDown)
            {
                Notification(method, parameters);
            }
        }
        catch (RpcException refusal) when (isRequest)
        {
            channel.Refuse(id, refusal.Code, refusal.Message);
        }
        catch (RpcException refusal)
        {
            messages.Note($"{method} was ignored: {refusal.Message}");
        }

        return method != "exit";
    }

    private void Request(JsonElement id, string method, JsonElement parameters)
    {
        switch (method)
        {
            case var _ when isShutDown:
                throw new RpcException(RpcError.InvalidRequest, "the server has been shut down");
            case "initialize" when features is not null:
                throw new RpcException(RpcError.InvalidRequest, "the server is initialized already");
            case "initialize":
                features = new(parameters.At("capabilities.textDocument"));
                channel.Answer(id, Introduction(features.Capabilities()));
                break;
            case var _ when features is null:
                throw new RpcException(RpcError.NotInitialized, "the first request must be 'initialize'");
            case "shutdown":
                isShutDown = true;
                Task.WaitAll(running);
                channel.Answer(id, null);
                break;
            default:
                var feature =
                    features.Find(method)
                    ?? throw new RpcException(RpcError.MethodNotFound, $"there is no method '{method}'");
                var uri = parameters.Text("textDocument.uri");
                var reading =
                    files.GetValueOrDefault(uri)
                    ?? throw new RpcException(RpcError.InvalidParams, $"'{uri}' is not open");
                var cancellation = (requests[id.GetRawText()] = new()).Token;
                running.Add(
                    Task.Run(() => Answer(id, reading, file => feature(file, parameters, cancellation), cancellation))
                );
                break;
        }
    }

    private JsonObject Introduction(JsonObject capabilities)
    {
        var offered = reports.ToJson(one => new JsonObject { ["name"] = one.Name, ["description"] = one.Description });
        capabilities["experimental"] = new JsonObject { ["reports"] = offered };
        return new()
        {
            ["capabilities"] = capabilities,
            ["serverInfo"] = new JsonObject { ["name"] = "crn" },
        };
    }

    private async Task Answer(
        JsonElement id,
        Reading reading,
        Func<OpenFile, JsonNode?> work,
        CancellationToken cancellation
    )
    {
        try
        {
            channel.Answer(id, work(await reading.File.WaitAsync(cancellation)));
        }
        catch (Exception failure)
        {
            var (code, message) = failure switch
            {
                RpcException known => (known.Code, known.Message),
                CrnException known => (RpcError.Failed, known.Message),
                OperationCanceledException when cancellation.IsCancellationRequested => (
                    RpcError.Cancelled,
                    "it was cancelled"
                ),
                OperationCanceledException => (RpcError.ContentModified, "the text has changed"),
                _ => (RpcError.Internal, $"this is a fault of crn: {failure.GetType().Name}: {failure.Message}"),
            };
            channel.Refuse(id, code, message);
        }
        finally
        {
            requests.TryRemove(id.GetRawText(), out _);
        }
    }

    private void Notification(string method, JsonElement parameters)
    {
        switch (method)
        {
            case "$/cancelRequest" when parameters.At("id") is { ValueKind: not JsonValueKind.Undefined } id:
                requests.GetValueOrDefault(id.GetRawText())?.Cancel();
                break;
            case "textDocument/didOpen":
                Replace(parameters.At("textDocument"), parameters.Text("textDocument.text"));
                break;
            case "textDocument/didChange":
                var change = parameters.Items("contentChanges").LastOrDefault();
                Replace(
                    parameters.At("textDocument"),
                    change.At("range").ValueKind == JsonValueKind.Object
                        ? throw new RpcException(RpcError.InvalidParams, "the server has asked for whole texts")
                        : change.Text("text")
                );
                break;
            case "textDocument/didClose":
                Replace(parameters.At("textDocument"), null);
                break;
        }
    }

    // Null closes the file.
    private void Replace(JsonElement document, string? text)
    {
        var uri = document.Text("uri");
        lock (gate)
        {
            files.Remove(uri, out var old);
            old?.Outdated.Cancel();
            if (text is null)
            {
                Publish(uri, default, []);
                return;
            }

            var outdated = new CancellationTokenSource();
            var file = Task.Run(() => new OpenFile(uri, SourceDocument.Parse(text, cancellation: outdated.Token)));
            files[uri] = new(file, outdated);
            running.Add(Diagnose(files[uri], document.At("version")));
        }
    }

    private async Task Diagnose(Reading reading, JsonElement version)
    {
        try
        {
            var file = await reading.File;
            lock (gate)
            {
                reading.Outdated.Token.ThrowIfCancellationRequested();
                Publish(file.Uri, version, file.Document.Problems.ToJson(file.Diagnostic));
            }
        }
        catch (OperationCanceledException)
        {
            // A newer version is being read.
        }
        catch (Exception failure)
        {
            messages.Fail(failure);
        }
    }

    private void Publish(string uri, JsonElement version, JsonArray diagnostics)
    {
        var parameters = new JsonObject { ["uri"] = uri, ["diagnostics"] = diagnostics };
        if (version.ValueKind == JsonValueKind.Number)
        {
            parameters["version"] = JsonValue.Create(version);
        }

        channel.Notify("textDocument/publishDiagnostics", parameters);
    }

    private sealed record Reading(Task<OpenFile> File, CancellationTokenSource Outdated);
}
