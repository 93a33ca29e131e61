const vscode = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');
const { ReportPanel } = require('./report');
const { find } = require('./tool');

const panels = new Map();
let tool;
let client;
let restarting = Promise.resolve();

async function stop() {
  const old = client;
  client = undefined;

  // One that has failed to start, or has died, has nothing left to stop.
  await old?.dispose().catch(() => {});
}

async function start() {
  await stop();
  tool = find(vscode.workspace.getConfiguration('crn').get('path'));
  try {
    const { command, args } = await tool;
    const server = { command, args: [...args, 'lsp'] };
    client = new LanguageClient('crn', 'Reaction networks', server, { documentSelector: [{ language: 'crn' }] });
    await client.start();
  } catch (failure) {
    vscode.window
      .showErrorMessage(failure.message, 'Open the setting')
      .then(chosen => chosen && vscode.commands.executeCommand('workbench.action.openSettings', 'crn.path'));
  }
}

// One after another, so that two never leave a server behind.
function restart() {
  return (restarting = restarting.then(start));
}

/** Shows a report of the file that the command was given, or of the active one. */
async function show(uri, choose) {
  const document = uri ? await vscode.workspace.openTextDocument(uri) : vscode.window.activeTextEditor?.document;
  if (document?.languageId !== 'crn') {
    vscode.window.showInformationMessage('Open a .crn file first.');
    return;
  }

  // The tool may have been installed since.
  await restarting;
  await (client ? undefined : restart());
  const words = client && (await choose(document));
  if (words) {
    if (!panels.has(document)) {
      panels.set(document, new ReportPanel(document, () => tool, () => panels.delete(document)));
    }

    await panels.get(document).show(words);
  }
}

function configuredReport(document) {
  return vscode.workspace.getConfiguration('crn', document).get('report');
}

// The server lists them, so a new command of the tool is offered too.
async function chosenReport() {
  const reports = client.initializeResult.capabilities.experimental.reports;
  const chosen = await vscode.window.showQuickPick(reports.map(({ name, description }) => ({ label: name, description })));
  return chosen && [chosen.label];
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand('crn.showReport', uri => show(uri, configuredReport)),
    vscode.commands.registerCommand('crn.chooseReport', uri => show(uri, chosenReport)),
    vscode.commands.registerCommand('crn.restart', restart),
    vscode.workspace.onDidChangeConfiguration(change => change.affectsConfiguration('crn.path') && restart()),
  );
  return restart();
}

function deactivate() {
  panels.forEach(panel => panel.dispose());
  return restarting.then(stop);
}

module.exports = { activate, deactivate };
