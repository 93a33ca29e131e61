using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CrnTimescales.Editing;

namespace CrnTimescales.Cli.Lsp;

internal delegate JsonNode? Feature(OpenFile file, JsonElement parameters, CancellationToken cancellation);

/// <summary>The language service's answers in the protocol's terms, as far as a client understands them.</summary>
/// <param name="client">Its capabilities for text documents.</param>
internal sealed class Features(JsonElement client)
{
    private static readonly string[] TokenTypes =
    [
        .. Enum.GetValues<SyntaxKind>().Select(kind => Kinds(kind).Token).Distinct(),
    ];

    private bool TakesFixes => client.At("codeAction.codeActionLiteralSupport").ValueKind == JsonValueKind.Object;

    public JsonObject Capabilities() =>
        new()
        {
            ["positionEncoding"] = "utf-16",
            ["textDocumentSync"] = new JsonObject { ["openClose"] = true, ["change"] = 1 },
            ["completionProvider"] = new JsonObject { ["triggerCharacters"] = new JsonArray("[") },
            ["hoverProvider"] = true,
            ["definitionProvider"] = true,
            ["referencesProvider"] = true,
            ["documentHighlightProvider"] = true,
            ["documentSymbolProvider"] = true,
            ["documentFormattingProvider"] = true,
            ["documentRangeFormattingProvider"] = true,
            ["codeActionProvider"] = TakesFixes
                ? new JsonObject { ["codeActionKinds"] = new JsonArray("quickfix") }
                : false,
            ["renameProvider"] = client.IsTrue("rename.prepareSupport")
                ? new JsonObject { ["prepareProvider"] = true }
                : true,
            ["semanticTokensProvider"] = new JsonObject
            {
                ["legend"] = new JsonObject
                {
                    ["tokenTypes"] = TokenTypes.ToJson(type => type),
                    ["tokenModifiers"] = new JsonArray(),
                },
                ["full"] = true,
            },
        };

    public Feature? Find(string method) =>
        method switch
        {
            "textDocument/completion" => Complete,
            "textDocument/hover" => Describe,
            "textDocument/definition" => (file, at, _) =>
                file.Document.FindDefinition(file.Offset(at)) is { } site ? file.Location(site) : null,
            "textDocument/references" => References,
            "textDocument/documentHighlight" => (file, at, _) =>
                file
                    .Document.FindReferences(file.Offset(at))
                    .ToJson(site => new JsonObject { ["range"] = file.Range(site) }),
            "textDocument/prepareRename" => (file, at, _) =>
                file.Document.FindName(file.Offset(at)) is { } name ? file.Range(name) : null,
            "textDocument/rename" => Rename,
            "textDocument/formatting" => (file, _, cancellation) =>
                file.Document.Format(cancellation).ToJson(file.Edit),
            "textDocument/rangeFormatting" => FormatLines,
            "textDocument/codeAction" => Fixes,
            "textDocument/documentSymbol" => (file, _, _) => file.Document.Outline.ToJson(entry => Symbol(file, entry)),
            "textDocument/semanticTokens/full" => (file, _, _) => Tokens(file),
            _ => null,
        };

    // Standard types, which every theme colours, and the kinds of item and of symbol that every client knows.
    private static (string Token, int Item, int Symbol) Kinds(SyntaxKind kind) =>
        kind switch
        {
            SyntaxKind.Species => ("type", 7, 5),
            SyntaxKind.Constant => ("variable", 6, 14),
            SyntaxKind.Definition => ("enumMember", 10, 7),
            SyntaxKind.Function => ("function", 3, 12),
            SyntaxKind.Label => ("decorator", 18, 6),
            SyntaxKind.Speed => ("macro", 14, 13),
            SyntaxKind.Keyword or SyntaxKind.Arrow => ("keyword", 14, 13),
            SyntaxKind.Comment => ("comment", 1, 15),
            SyntaxKind.Number => ("number", 12, 16),
            SyntaxKind.Operator => ("operator", 1, 15),
            _ => ("string", 1, 15),
        };

    private static JsonArray Complete(OpenFile file, JsonElement at, CancellationToken cancellation)
    {
        var offset = file.Offset(at);
        return file
            .Document.Complete(offset)
            .ToJson(one => new JsonObject
            {
                ["label"] = one.Label,
                ["kind"] = Kinds(one.Kind).Item,
                ["detail"] = one.Detail,

                // Either N2 or N₂ finds N₂O₂.
                ["filterText"] = Ascii.IsValid(file.Document.Text.AsSpan(one.Change.Range.Start..offset))
                    ? one.Label
                    : one.Change.NewText,
                ["textEdit"] = file.Edit(one.Change),
            });
    }

    private static JsonArray References(OpenFile file, JsonElement at, CancellationToken cancellation)
    {
        var offset = file.Offset(at);
        var omitted = at.IsTrue("context.includeDeclaration") ? null : file.Document.FindDefinition(offset);
        return file.Document.FindReferences(offset).Where(site => site != omitted).ToJson(file.Location);
    }

    private static JsonObject Rename(OpenFile file, JsonElement at, CancellationToken cancellation)
    {
        var (changes, refusal) = file.Document.Rename(file.Offset(at), at.Text("newName"), cancellation);
        return refusal is null ? file.WorkspaceEdit(changes) : throw new RpcException(RpcError.Failed, refusal);
    }

    // Whole lines, since only those were read again.
    private static JsonArray FormatLines(OpenFile file, JsonElement at, CancellationToken cancellation)
    {
        var (start, end) = (file.Offset(at, "range.start"), file.Offset(at, "range.end"));
        var (first, last) = (file.Position(start).Line, file.Position(Math.Max(start, end - 1)).Line);
        return file
            .Document.Format(cancellation)
            .Where(change => file.Position(change.Range.Start).Line is var line && first <= line && line <= last)
            .ToJson(file.Edit);
    }

    private static JsonObject Tokens(OpenFile file)
    {
        // A node for each of millions of numbers would take many times their text.
        var (data, last) = (new StringBuilder(), (Line: 0, Column: 0));
        foreach (var (range, kind) in file.Document.Colours)
        {
            var (line, column) = file.Position(range.Start);
            var (step, type) = (
                line == last.Line ? column - last.Column : column,
                Array.IndexOf(TokenTypes, Kinds(kind).Token)
            );
            data.Append(CultureInfo.InvariantCulture, $"{line - last.Line},{step},{range.End - range.Start},{type},0,");
            last = (line, column);
        }

        return new() { ["data"] = JsonNode.Parse($"[{data.ToString().TrimEnd(',')}]") };
    }

    private JsonObject? Describe(OpenFile file, JsonElement at, CancellationToken cancellation)
    {
        if (file.Document.Describe(file.Offset(at), cancellation) is not { } hover)
        {
            return null;
        }

        // All of it is code, within a fence that no name can close, so that none is taken for markup.
        var isMarkdown = client.Lists("hover.contentFormat", "markdown");
        var text = string.Join('\n', hover.Lines.Prepend(hover.Heading));
        var fence = new string('`', 3 + text.AsSpan().Count('`'));
        return new()
        {
            ["contents"] = new JsonObject
            {
                ["kind"] = isMarkdown ? "markdown" : "plaintext",
                ["value"] = isMarkdown ? $"{fence}text\n{text}\n{fence}" : text,
            },
            ["range"] = file.Range(hover.Range),
        };
    }

    private JsonArray Fixes(OpenFile file, JsonElement at, CancellationToken cancellation)
    {
        var (start, end) = (file.Offset(at, "range.start"), file.Offset(at, "range.end"));
        var isWanted = TakesFixes && (!at.Items("context.only").Any() || at.Lists("context.only", "quickfix"));
        return file
            .Document.Problems.Where(one =>
                isWanted && one.Fix is not null && one.Range.Start <= end && start <= one.Range.End
            )
            .ToJson(problem => new JsonObject
            {
                ["title"] = char.ToUpperInvariant(problem.Remedy[0]) + problem.Remedy[1..],
                ["kind"] = "quickfix",
                ["isPreferred"] = true,
                ["diagnostics"] = new JsonArray(file.Diagnostic(problem)),
                ["edit"] = file.WorkspaceEdit([problem.Fix!]),
            });
    }

    private JsonObject Symbol(OpenFile file, OutlineEntry entry) =>
        client.IsTrue("documentSymbol.hierarchicalDocumentSymbolSupport")
            ? new()
            {
                ["name"] = entry.Name,
                ["kind"] = Kinds(entry.Kind).Symbol,
                ["detail"] = entry.Detail,
                ["range"] = file.Range(entry.Range),
                ["selectionRange"] = file.Range(entry.NameRange),
            }
            : new()
            {
                ["name"] = entry.Name,
                ["kind"] = Kinds(entry.Kind).Symbol,
                ["location"] = file.Location(entry.Range),
            };
}
