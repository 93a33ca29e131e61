// Runs the extension's code and the real tool, with stand-ins for VS Code and for the client that is bound to it.
const assert = require('node:assert/strict');
const { EventEmitter, once } = require('node:events');
const Module = require('node:module');
const path = require('node:path');
const { after, test } = require('node:test');
const manifest = require('../package.json');
const { connect, dll } = require('./client');

const events = new EventEmitter();
const on = name => listener => (events.on(name, listener), { dispose: () => events.off(name, listener) });
const settings = { path: path.join(__dirname, 'no-such-crn'), report: ['check'] };
const document = { languageId: 'crn', fileName: 'a.crn', text: '', getText: () => document.text };
const [commands, errors, panels, sessions] = [{}, [], [], []];

const vscode = {
  ViewColumn: { Beside: -2 },
  ColorThemeKind: { Dark: 2, HighContrast: 3 },
  commands: { registerCommand: (name, action) => (commands[name] = action) },
  workspace: {
    getConfiguration: () => ({ get: name => settings[name] }),
    onDidChangeConfiguration: on('setting'),
    onDidChangeTextDocument: on('typed'),
    onDidCloseTextDocument: on('closed'),
  },
  window: {
    activeTextEditor: { document },
    activeColorTheme: { kind: 2 },
    onDidChangeActiveColorTheme: on('theme'),
    showErrorMessage: async message => void errors.push(message),
    showQuickPick: async items => items.find(item => item.label === 'rate-law'),
    createWebviewPanel(type, title, place, options) {
      const webview = {
        set html(html) {
          panel.html = html;
          events.emit('shown');
        },
      };
      const panel = { place, options, webview, reveal() {}, onDidDispose: on('disposed'), dispose: () => events.emit('disposed') };
      panels.push(panel);
      return panel;
    },
  },
};

class LanguageClient {
  constructor(id, name, server) {
    this.server = server;
  }

  async start() {
    sessions.push((this.session = await connect(this.server.command, this.server.args, {})));
    this.initializeResult = this.session.initialized;
  }

  dispose() {
    return this.session.stop();
  }
}

const load = Module._load;
Module._load = (name, ...rest) => ({ vscode, 'vscode-languageclient/node': { LanguageClient } })[name] ?? load(name, ...rest);
const extension = require(path.join('..', manifest.main));
after(() => sessions.forEach(session => session.server.kill()));

test('a missing tool is named, with what to do', async () => {
  await extension.activate({ subscriptions: [] });
  assert.deepEqual(Object.keys(commands), manifest.contributes.commands.map(one => one.command));
  assert.match(errors.pop(), /no-such-crn" was not found.*crn\.path/);
});

test('a new setting starts the server, and the report of the unsaved text stays text', async () => {
  settings.path = dll;
  events.emit('setting', { affectsConfiguration: name => name === 'crn.path' });
  document.text = 'title <script>alert(1)</script> $& <img src=x>\nA <-> X\nX -> B\nintermediate X';
  await commands['crn.showReport']();
  const [{ html, options, place }] = panels;
  assert.deepEqual([errors, sessions.length, place.viewColumn], [[], 1, vscode.ViewColumn.Beside]);
  assert.deepEqual([options.enableScripts, options.localResourceRoots], [false, []]);
  assert.match(html, /<head><meta http-equiv="Content-Security-Policy" content="default-src 'none';/);
  assert.match(html, /alert\(1\)[^]*Conservation laws/);
  assert.match(html, /@media screen and \(min-width: 0\) \{\s*:root/);
  assert.doesNotMatch(html, /<script|<img src=x|script-src/);
});

test('another report is chosen from those of the tool, and follows the typing', async () => {
  await commands['crn.chooseReport']();
  assert.deepEqual(panels.map(panel => panel.title), ['rate-law: a.crn']);
  assert.match(panels[0].html, /<math/);
  document.text = 'A -> <b>B';
  events.emit('typed', { document, contentChanges: [{}] });
  await once(events, 'shown');
  assert.match(panels[0].html, /a\.crn:1:\d+: error[^]*&#60;b&#62;B/);
});

test('closing the file closes its report, and the server ends with the extension', async () => {
  events.emit('closed', document);
  assert.equal(events.listenerCount('typed'), 0);
  await extension.deactivate();
  assert.equal(await sessions[0].exited, 0);
});
