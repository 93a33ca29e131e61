const assert = require('node:assert/strict');
const { after, before, test } = require('node:test');
const lsp = require('vscode-languageserver-protocol/node');
const { TextDocument } = require('vscode-languageserver-textdocument');
const { connect, dll } = require('./client');

const CAPABLE = {
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    rename: { prepareSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
};

// U+2028 ends a line for the reader, and not for the protocol. 𝑘 is two UTF-16 units.
const TEXT = '\uFEFF# 😀\u20282NO ⇌ N₂O₂ @ 𝑘1, k₋₁ fast\r\nN2O2+O₂ \\to 2NO₂ @ k2 slow # a @ b\r\nparam k1 = 2 /M/s\r\n';

let client;
let files = 0;
before(async () => (client = await connect('dotnet', [dll, 'lsp', '--stdio'], CAPABLE)));
after(() => client.server.kill());

/** An open document. Its positions are worked out by the client's library, and not by our code. */
function open(text, { connection } = client) {
  const uri = `untitled:${++files}.crn`;
  let document = TextDocument.create(uri, 'crn', 1, text);
  connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument: { uri, languageId: 'crn', version: 1, text } });
  return {
    uri,
    at: word => ({ position: document.positionAt(document.getText().indexOf(word)) }),
    textOf: range => document.getText(range),
    after: edits => TextDocument.applyEdits(document, edits),
    ask: (request, more, ...token) => connection.sendRequest(request.type, { textDocument: { uri }, ...more }, ...token),
    change(text) {
      document = TextDocument.create(uri, 'crn', document.version + 1, text);
      const textDocument = { uri, version: document.version };
      connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, { textDocument, contentChanges: [{ text }] });
    },
    diagnostics: () =>
      new Promise(resolve =>
        connection.onNotification(lsp.PublishDiagnosticsNotification.type, published => {
          if (published.uri === uri && (published.version ?? document.version) === document.version) {
            resolve(published.diagnostics);
          }
        }),
      ),
  };
}

test('a mistake is shown as it is typed, its quick fix mends it, and closing clears it', async () => {
  const file = open(TEXT);
  assert.deepEqual(await file.diagnostics(), []);
  file.change(TEXT.replace('fast', 'fats'));
  const [mistake] = await file.diagnostics();
  assert.deepEqual([file.textOf(mistake.range), mistake.code, mistake.severity], ['fats', 'CRN011', 1]);
  const [fix] = await file.ask(lsp.CodeActionRequest, { range: mistake.range, context: { diagnostics: [mistake] } });
  assert.equal(file.after(fix.edit.changes[file.uri]), TEXT);
  assert.deepEqual(await file.ask(lsp.CodeActionRequest, { range: mistake.range, context: { diagnostics: [], only: ['refactor'] } }), []);
  client.connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument: { uri: file.uri } });
  assert.deepEqual(await file.diagnostics(), []);
});

test('hover, definition, references, completion and symbols', async () => {
  const file = open(TEXT);
  const hover = await file.ask(lsp.HoverRequest, file.at('NO₂'));
  assert.match(hover.contents.value, /^```text\nNO2: species\ndNO2\/dt = 2\*eps\*k2\*N2O2\*O2\n/);
  assert.match((await file.ask(lsp.HoverRequest, file.at('k2'))).contents.value, /unit: \/M\/s/);
  assert.deepEqual((await file.ask(lsp.DefinitionRequest, file.at('𝑘1'))).range.start, file.at('k1 =').position);
  const references = await file.ask(lsp.ReferencesRequest, { ...file.at('N2O2'), context: { includeDeclaration: true } });
  assert.deepEqual(references.map(one => file.textOf(one.range)), ['N₂O₂', 'N2O2']);
  assert.equal((await file.ask(lsp.DocumentHighlightRequest, file.at('k1 ='))).length, 2);
  const symbols = await file.ask(lsp.DocumentSymbolRequest);
  assert.equal(file.textOf(symbols.find(one => one.name === 'k-1').selectionRange), 'k₋₁');

  file.change(TEXT + 'init N');
  const offers = await file.ask(lsp.CompletionRequest, { position: { line: 3, character: 999 } });
  assert.equal(file.after([offers.find(one => one.label === 'N2O2').textEdit]), TEXT + 'init N₂O₂');
});

test('renaming and formatting', async () => {
  const file = open(TEXT);
  assert.equal(file.textOf(await file.ask(lsp.PrepareRenameRequest, file.at('𝑘1'))), '𝑘1');
  const edit = await file.ask(lsp.RenameRequest, { ...file.at('𝑘1'), newName: 'k_on' });
  assert.equal(file.after(edit.changes[file.uri]), TEXT.replace(/𝑘1|k1/gu, 'k_on'));
  await assert.rejects(file.ask(lsp.RenameRequest, { ...file.at('𝑘1'), newName: 'k₂' }), /'k2' is in use/);
  const edits = await file.ask(lsp.DocumentFormattingRequest, { options: { tabSize: 4, insertSpaces: true } });
  assert.equal(file.after(edits), TEXT.replace('+', ' + '));
  file.change('A->B\nB->C\nC->D\n');
  const range = lsp.Range.create(1, 2, 2, 0);
  assert.equal(file.after(await file.ask(lsp.DocumentRangeFormattingRequest, { range, options: {} })), 'A->B\nB -> C\nC->D\n');
});

test('semantic tokens, beside half a surrogate pair too', async () => {
  const file = open('𝐴 \\to B # @ \ud835\n  x₁’ = -k');
  const { data } = await file.ask(lsp.SemanticTokensRequest);
  const { tokenTypes } = client.initialized.capabilities.semanticTokensProvider.legend;
  const tokens = [];
  for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
    [line, character] = [line + data[i], (data[i] ? 0 : character) + data[i + 1]];
    tokens.push(`${tokenTypes[data[i + 3]]}:${file.textOf(lsp.Range.create(line, character, line, character + data[i + 2]))}`);
  }

  assert.equal(tokens.join(' '), 'type:𝐴 keyword:\\to type:B comment:# @ \ud835 type:x₁ operator:’ operator:= operator:- variable:k');
  assert.ok(tokenTypes.every(type => type in lsp.SemanticTokenTypes));
});

test('a long reading gives way to a cancellation and to the next keystroke, and a longer is refused', async () => {
  const long = open(Array.from({ length: 100_000 }, (_, i) => `A${i} -> A${i + 1} @ k`).join('\n'));
  const cancellation = new lsp.CancellationTokenSource();
  const cancelled = long.ask(lsp.DocumentSymbolRequest, {}, cancellation.token);
  const outdated = long.ask(lsp.DocumentSymbolRequest);
  cancellation.cancel();
  long.change('A -> B');
  await Promise.all([
    assert.rejects(cancelled, { code: lsp.LSPErrorCodes.RequestCancelled }),
    assert.rejects(outdated, { code: lsp.LSPErrorCodes.ContentModified }),
  ]);
  assert.equal((await long.ask(lsp.DocumentSymbolRequest)).length, 3);
  long.change('#'.repeat(5_000_001));
  assert.equal((await long.diagnostics())[0].code, 'CRN040');
});

test('nothing but the protocol was written, and a shutdown ends with 0', async () => {
  assert.equal(await client.stop(), 0);
  assert.deepEqual(client.faults, []);
});

test('a client without capabilities gets plain answers, and a signal ends its server', async t => {
  const plain = await connect('dotnet', [dll, 'lsp'], {});
  t.after(() => plain.server.kill('SIGKILL'));
  const { renameProvider, codeActionProvider } = plain.initialized.capabilities;
  assert.deepEqual([renameProvider, codeActionProvider], [true, false]);
  const file = open('A -> B', plain);
  assert.deepEqual((await file.ask(lsp.HoverRequest, file.at('>'))).contents, { kind: 'plaintext', value: 'reaction\nR1: A -> B\n  rate = k1*A' });
  assert.equal((await file.ask(lsp.DocumentSymbolRequest))[0].location.uri, file.uri);
  plain.server.kill('SIGTERM');
  assert.equal(await plain.exited, process.platform === 'win32' ? null : 130);
});
