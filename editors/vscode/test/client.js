// Starts the server as a process, and speaks to it through the library that VS Code itself uses.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const lsp = require('vscode-languageserver-protocol/node');

/** The path of crn.dll, which the .NET tests give. */
const dll = process.argv[2];

async function connect(command, args, capabilities) {
  const server = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(server, 'exit').then(([code]) => code);
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  const faults = [];
  connection.onError(([fault]) => faults.push(fault));
  connection.onClose(() => connection.dispose());
  connection.listen();
  const initialized = await connection.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri: null, capabilities });
  await connection.sendNotification(lsp.InitializedNotification.type, {});

  async function stop() {
    await connection.sendRequest(lsp.ShutdownRequest.type);
    await connection.sendNotification(lsp.ExitNotification.type);
    return exited;
  }

  return { server, exited, connection, initialized, faults, stop };
}

module.exports = { connect, dll };
