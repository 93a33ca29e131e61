// Runs .NET, and the tasks that the page sends. The exports and imports are those of host/Exports.cs.
import type { Call, Core, Reply, Task } from "./messages";
import type { Outcome } from "./protocol";

interface Host {
  Catalogue(): string;
  Start(): void;
  ClearFiles(): void;
  PutFile(name: string, content: Uint8Array): void;
  Run(args: string[], html: boolean, json: boolean, preview: boolean, onlyReads: boolean): string | null;
  Ask(question: string, text: string, offset: number, name: string): string;
}

let host: Host;
let lastWords: string | undefined;
let missing: string | undefined;
let permit: string | undefined;
let lastStage = "";
let outcome: Pick<Outcome, "output" | "files" | "html" | "json">;

// Fetched while the page fetches the archive.
const loader = import(new URL(SITE.dotnet, location.href).href);

const reply = (message: Reply) => postMessage(message);

/** The library waits for the answer, so the request cannot be a `fetch`. */
function get(address: string): ArrayBuffer | undefined {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    request.responseType = "arraybuffer";
    request.send();
    return request.status === 200 ? request.response : undefined;
  } catch {
    return undefined;
  }
}

const imports = {
  goesOn(stage: string): boolean {
    if (stage !== lastStage) reply({ kind: "progress", stage: (lastStage = stage) });
    return !permit || !!get(permit);
  },
  download(name: string): Uint8Array | null {
    const address = SITE.late[name];
    const content = address && get(address);
    if (address && !content) missing = name;
    return content ? new Uint8Array(content) : null;
  },
  giveText(field: "html" | "json" | "preview", text: string) {
    if (field === "preview") reply({ kind: "preview", html: text });
    else outcome[field] = text;
  },
  giveFile(name: string | null, content: Uint8Array<ArrayBuffer>) {
    if (name === null) outcome.output = new TextDecoder().decode(content);
    else outcome.files.push({ name, content });
  },
};

async function start(core: Core): Promise<void> {
  const headers = { "content-type": "application/wasm" };
  const onConfigLoaded = ({ resources }: { resources: { assembly: { name: string }[] } }) => {
    resources.assembly = resources.assembly.filter(({ name }) => name in core);
  };
  // .NET cannot catch an overflow of its stack. It names the cause here, and exits.
  const printErr = (line: string) => (lastWords ??= /FATAL UNHANDLED EXCEPTION: (.*)/.exec(line)?.[1]);
  const { dotnet } = await loader.catch(() => Promise.reject((missing = "the loader")));
  const runtime = await dotnet
    .withModuleConfig({ onConfigLoaded, printErr })
    .withResourceLoader((_: string, name: string) => core[name] && Promise.resolve(new Response(core[name], { headers })))
    // Compiling a trace costs more than short work gains by it, so only long loops are compiled.
    .withRuntimeOptions(["--jiterpreter-minimum-trace-hit-count=50000"])
    .create();
  runtime.setModuleImports("worker", imports);
  host = (await runtime.getAssemblyExports(runtime.getConfig().mainAssemblyName)).CrnTimescales.Playground.Exports;
  host.Start();
}

function perform(task: Task): Reply {
  switch (task.kind) {
    case "catalogue":
      return { kind: "done", value: JSON.parse(host.Catalogue()) };
    case "language":
      return { kind: "done", value: JSON.parse(host.Ask(task.question, task.text, task.offset, task.name)) };
    case "run": {
      outcome = { output: "", files: [] };
      host.ClearFiles();
      for (const { name, content } of task.files) {
        host.PutFile(name, typeof content === "string" ? new TextEncoder().encode(content) : content);
      }
      const summary = host.Run(task.args, task.html, task.json, task.preview, task.onlyReads);
      return summary === null ? { kind: "stopped" } : { kind: "done", value: { ...outcome, ...JSON.parse(summary) } };
    }
  }
}

// With `onmessage`, .NET would take this worker for one of its own threads.
addEventListener("message", async ({ data: call }: MessageEvent<Call>) => {
  let ending: Reply;
  try {
    if (call.core) await start(call.core);
    [permit, lastStage] = [call.permit, ""];
    reply({ kind: "started" });
    ending = perform(call.task);
  } catch (thrown) {
    ending = { kind: "crashed", cause: lastWords ?? (thrown as Partial<Error> | null)?.message ?? String(thrown) };
  }

  // .NET remembers an assembly that it did not find, so this worker is of no more use.
  reply(missing ? { kind: "unavailable", cause: missing } : ending);
});
