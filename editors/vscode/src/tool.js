// Finds the crn tool, and runs it. Nothing here needs VS Code.
const { spawn } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');

/** Runs the tool on a text. An abort ends the process, and rejects. */
function run(tool, args, text, { signal } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(tool.command, [...tool.args, ...args], { signal, windowsHide: true });
    let [output, errors] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', data => (output += data));
    child.stderr.setEncoding('utf8').on('data', data => (errors += data));
    child.on('error', reject);
    child.on('close', code => resolve({ code, output, errors }));

    // A tool that refuses its options ends without reading, and says why on standard error.
    child.stdin.on('error', () => {});
    child.stdin.end(text);
  });
}

/** How to start the tool that the setting names. If there is none, the error says what to do. */
async function find(setting) {
  const given = (setting.trim() || 'crn').replace(/^~(?=[\\/])/, () => os.homedir());

  // An editor that is started from the desktop often lacks the folder of .NET's tools in its PATH.
  const places = given === 'crn' ? [given, path.join(os.homedir(), '.dotnet', 'tools', given)] : [given];
  let cause = 'was not found';
  for (const place of places) {
    const tool = place.endsWith('.dll') ? { command: 'dotnet', args: [place] } : { command: place, args: [] };
    const result = await run(tool, ['lsp', '--help'], '', { signal: AbortSignal.timeout(30_000) }).catch(() => null);
    if (result?.output.includes('crn lsp')) {
      return tool;
    }

    cause = result ? 'does not start, or is too old to have the command lsp' : cause;
  }

  throw new Error(`The tool "${given}" ${cause}. Install CrnTimescales, or give the path of crn in the setting crn.path.`);
}

module.exports = { find, run };
