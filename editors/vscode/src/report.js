// A report beside its file, which follows the text as it is typed.
const path = require('node:path');
const vscode = require('vscode');
const { run } = require('./tool');

const PAUSE_MS = 500;

// A report's pictures are in it as SVG, so it needs no script and loads nothing.
const POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`;
const EMPTY = '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n</head>\n<body>\n</body>\n</html>';
const NOTE_STYLE = 'white-space: pre-wrap; margin: 1rem; font: 13px/1.4 var(--vscode-editor-font-family, monospace)';

/** The report, if there is one, under what the tool has said on standard error. */
function page(report, messages) {
  const text = messages.trim().replace(/[&<>]/g, sign => `&#${sign.charCodeAt(0)};`);

  // The editor's theme decides, and not the system's.
  const { Dark, HighContrast } = vscode.ColorThemeKind;
  const isDark = [Dark, HighContrast].includes(vscode.window.activeColorTheme.kind);
  return (report.includes('<body>') ? report : EMPTY)
    .replace(/<script\b[^]*?<\/script>/g, '')
    .replace(/<meta http-equiv="Content-Security-Policy"[^>]*>/, '')
    .replace('(prefers-color-scheme: dark)', isDark ? '(min-width: 0)' : '(max-width: 0)')
    .replace('<head>', () => `<head>${POLICY}`)
    .replace('<body>', () => (text ? `<body><pre role="status" style="${NOTE_STYLE}">${text}</pre>` : '<body>'));
}

class ReportPanel {
  #document;
  #tool;
  #panel;
  #words;
  #timer;
  #running;

  constructor(document, tool, onClosed) {
    [this.#document, this.#tool] = [document, tool];
    this.#panel = vscode.window.createWebviewPanel(
      'crn.report',
      'Report',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: false, enableForms: false, enableFindWidget: true, localResourceRoots: [] },
    );
    this.#panel.webview.html = page('', 'Working…');
    const listeners = [
      vscode.workspace.onDidChangeTextDocument(change => {
        if (change.document === document && change.contentChanges.length > 0) {
          this.#stop();
          this.#timer = setTimeout(() => this.#refresh(), PAUSE_MS);
        }
      }),
      vscode.window.onDidChangeActiveColorTheme(() => this.#refresh()),
      vscode.workspace.onDidCloseTextDocument(closed => closed === document && this.dispose()),
    ];
    this.#panel.onDidDispose(() => {
      this.#stop();
      listeners.forEach(listener => listener.dispose());
      onClosed();
    });
  }

  /** The words are a command of the tool and its options. */
  show(words) {
    this.#words = words;
    this.#panel.reveal(undefined, true);
    return this.#refresh();
  }

  dispose() {
    this.#panel.dispose();
  }

  #stop() {
    clearTimeout(this.#timer);
    this.#running?.abort();
  }

  async #refresh() {
    this.#stop();
    const { signal } = (this.#running = new AbortController());
    const [command, ...options] = this.#words;
    const name = path.basename(this.#document.fileName);
    this.#panel.title = `${command}: ${name} (working)`;
    const { output, errors } = await this.#tool()
      .then(tool => run(tool, [command, '-', ...options, '--format', 'html'], this.#document.getText(), { signal }))
      .catch(failure => ({ output: '', errors: failure.message }));
    if (!signal.aborted) {
      this.#panel.title = `${command}: ${name}`;
      this.#panel.webview.html = page(output, errors.replaceAll('<stdin>', () => name));
    }
  }
}

module.exports = { ReportPanel };
