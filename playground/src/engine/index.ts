import { Language } from "./language";
import type { Catalogue, Control, InputFile, Options, Outcome, Request, Run, RunControl } from "./protocol";
import { WorkQueue } from "./queue";
import { runOf, taskOf } from "./requests";

export type * from "./language";
export type * from "./protocol";

const rehearsal: Request = {
  command: "rate-law",
  file: { name: "network.crn", content: "A <-> B @ k1, k2\nB -> C @ k3\nintermediate B" },
  view: true,
};

/** The tool and the language service, in workers. Each does its requests in the order in which they are made. */
export class Engine {
  readonly language = new Language();

  /** Whether the whole site has been saved for use offline. That starts after the first result. */
  readonly offline: Promise<boolean>;

  private readonly queue = new WorkQueue(taskOf(rehearsal));
  private readonly background = new WorkQueue();
  private known?: Promise<Catalogue>;
  private noteResult = () => {};

  constructor() {
    this.queue.prepare();
    this.offline = new Promise<void>((resolve) => (this.noteResult = resolve)).then(saveSite).catch(() => false);
  }

  /** It is rejected if the engine cannot be loaded. */
  catalogue(): Promise<Catalogue> {
    return (this.known ??= this.queue.add<Catalogue>({ kind: "catalogue" }).then((result) => {
      if (!result.failure) return result.value;
      this.known = undefined;
      throw new Error(result.failure.message);
    }));
  }

  async run(request: Request, control?: RunControl): Promise<Outcome> {
    const outcome = await this.perform(request, false, control);
    this.noteResult();
    return outcome;
  }

  /** Only reads the file, for its `network` and `diagnostics`. */
  describe(file: InputFile, options?: Options, control?: Control): Promise<Outcome> {
    return this.perform({ command: "check", file, options }, true, control);
  }

  async simulate(file: InputFile, options?: Options, control?: Control): Promise<Run> {
    return runOf(await this.run({ command: "simulate", file, options }, control));
  }

  private async perform(request: Request, onlyReads: boolean, control?: RunControl): Promise<Outcome> {
    const task = taskOf(request, { onlyReads, preview: !!control?.onPreview });
    const result = await (control?.isBackground ? this.background : this.queue).add<Outcome>(task, control);
    return result.failure ? { ...result, diagnostics: [], notices: [], output: "", files: [] } : result.value;
  }
}

// There is no service worker without HTTPS, except on localhost.
async function saveSite(): Promise<boolean> {
  await new Promise((resolve) => setTimeout(resolve, 500));
  const { installing, active } = await navigator.serviceWorker.register("service-worker.js");
  return (
    !!active ||
    new Promise((resolve) =>
      installing?.addEventListener("statechange", () => {
        if (installing.state === "activated" || installing.state === "redundant") {
          resolve(installing.state === "activated");
        }
      }),
    )
  );
}
