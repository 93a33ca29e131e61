// Runs .NET, and the tasks that the page sends. The exports and imports are those of host/Exports.cs.
import type { Call, Part, Reply, Task } from "./messages";
import type { Outcome } from "./protocol";

interface Host {
  Catalogue(): string;
  PutAsset(name: string, content: Uint8Array): void;
  ClearFiles(): void;
  PutFile(name: string, content: Uint8Array): void;
  Run(args: string[], html: boolean, json: boolean, onlyReads: boolean): string | null;
  Ask(question: string, text: string, offset: number, name: string): string;
}

const files: Part = {};
let host: Host;
let loadAssembly: (name: string) => Promise<unknown>;
let permit: string | undefined;
let lastStage = "";
let outcome: Pick<Outcome, "output" | "files" | "html" | "json">;

// Fetched while the page fetches the archive.
const loader = import(new URL(SITE.dotnet, location.href).href);

const reply = (message: Reply) => postMessage(message);

const imports = {
  goesOn(stage: string): boolean {
    if (stage !== lastStage) reply({ kind: "progress", stage: (lastStage = stage) });
    try {
      if (permit) {
        const request = new XMLHttpRequest();
        request.open("GET", permit, false);
        request.send();
      }
      return true;
    } catch {
      return false;
    }
  },
  giveText(field: "html" | "json", text: string) {
    outcome[field] = text;
  },
  giveFile(name: string | null, content: Uint8Array<ArrayBuffer>) {
    if (name === null) outcome.output = new TextDecoder().decode(content);
    else outcome.files.push({ name, content });
  },
};

async function start(): Promise<void> {
  const fromArchive = (_: string, name: string) => {
    const content = files[name];
    delete files[name];
    return content && Promise.resolve(new Response(content, { headers: { "content-type": "application/wasm" } }));
  };
  const runtime = await (await loader).dotnet.withResourceLoader(fromArchive).create();
  runtime.setModuleImports("worker", imports);
  host = (await runtime.getAssemblyExports(runtime.getConfig().mainAssemblyName)).CrnTimescales.Playground.Exports;
  loadAssembly = runtime.INTERNAL.loadLazyAssembly;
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
      const summary = host.Run(task.args, task.html, task.json, task.onlyReads);
      return summary === null ? { kind: "stopped" } : { kind: "done", value: { ...outcome, ...JSON.parse(summary) } };
    }
  }
}

// With `onmessage`, .NET would take this worker for one of its own threads.
addEventListener("message", async ({ data: call }: MessageEvent<Call>) => {
  try {
    const { core, layout = {}, plotly = {} } = call.parts;
    Object.assign(files, core, layout);
    if (core) await start();
    await Promise.all(Object.keys(layout).map((name) => loadAssembly(name)));
    Object.entries(plotly).forEach(([name, content]) => host.PutAsset(name, new Uint8Array(content)));
    [permit, lastStage] = [call.permit, ""];
    reply({ kind: "started" });
    reply(perform(call.task));
  } catch (thrown) {
    reply({ kind: "crashed", cause: (thrown as Partial<Error> | null)?.message ?? String(thrown) });
  }
});
