import type { Call, Core, Reply, Task } from "./messages";
import { loadCore } from "./core";
import type { RunControl, Failure } from "./protocol";

/** A task that has been told to stop gets this long, which is less than a new worker takes to reach full speed. */
const graceInMilliseconds = 1000;

/** The same for a worker's first task, and for one that holds up nothing. A new worker would be no quicker. */
const longGraceInMilliseconds = 6000;

export type Result<T> = { value: T; failure?: undefined } | { failure: Failure };

type Ending = Exclude<Reply, { kind: "started" | "progress" | "preview" }>;

/** One worker, which does one task at a time and is replaced if it crashes or will not stop. */
export class WorkQueue {
  private worker?: Worker;
  private hasCore = false;
  private last: Promise<unknown> = Promise.resolve();
  private usesPermits = true;
  private waiting = 0;
  private rehearsing?: AbortController;

  /**
   * A new worker is slow at its first task. So one that replaces another is given this one, if nothing else waits.
   * Without it, the queue is for work that nobody waits for.
   */
  constructor(private readonly rehearsal?: Task) {}

  /** Starts to download what a first task needs. */
  prepare(): void {
    if (!this.worker) {
      this.worker = new Worker(SITE.worker, { type: "module" });
      this.worker.onerror = () => this.discard();
    }
    loadCore().catch(() => {}); // The first task reports it.
  }

  /** It is rejected as soon as the signal is aborted, and for nothing else. */
  add<T>(task: Task, control: RunControl = {}): Promise<Result<T>> {
    const { signal } = control;
    if (task !== this.rehearsal) this.rehearsing?.abort();
    this.waiting++;
    const result = this.last.then(() => this.perform<T>(task, control)).finally(() => this.waiting--);
    this.last = result.catch(() => {});
    return new Promise((resolve, reject) => {
      const abort = () => reject(signal?.reason);
      if (signal?.aborted) abort();
      signal?.addEventListener("abort", abort);
      result.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
    });
  }

  private async perform<T>(task: Task, control: RunControl): Promise<Result<T>> {
    control.signal?.throwIfAborted();
    let core: Core | undefined;
    try {
      if (!this.hasCore) control.onProgress?.("loading");
      this.prepare();
      core = this.hasCore ? undefined : await loadCore();
    } catch (thrown) {
      this.discard();
      return { failure: unavailable(thrown instanceof Error ? thrown.message : String(thrown)) };
    }

    control.signal?.throwIfAborted();
    this.prepare();
    this.hasCore = true;
    const ending = await this.exchange(this.worker!, { task, core }, control);
    if ("cause" in ending) this.discard();
    if (ending.kind === "crashed" && this.waiting === 1 && this.rehearsal && task !== this.rehearsal) {
      this.add(this.rehearsal, (this.rehearsing = new AbortController())).catch(() => {});
    }

    control.signal?.throwIfAborted();
    if (ending.kind === "stopped") {
      // Nobody asked for that, so this browser's workers cannot read a blob. They can still be ended.
      this.usesPermits = false;
      return this.perform(task, control);
    }
    if (ending.kind === "done") return { value: ending.value as T };
    return { failure: ending.kind === "crashed" ? crash(ending.cause) : unavailable(ending.cause) };
  }

  private exchange(worker: Worker, call: Call, { signal, onProgress, onPreview }: RunControl): Promise<Ending> {
    // A busy worker reads no message, and shared memory needs headers that a static host may not send.
    const permit = this.usesPermits ? URL.createObjectURL(new Blob()) : undefined;
    const grace = call.core || !this.rehearsal ? longGraceInMilliseconds : graceInMilliseconds;
    let hasStarted = false;
    let deadline: number | undefined;
    return new Promise((resolve) => {
      const stop = () => {
        if (permit) URL.revokeObjectURL(permit);
        if (hasStarted) deadline = setTimeout(() => end({ kind: "crashed", cause: "" }), grace);
      };
      const end = (ending: Ending) => {
        clearTimeout(deadline);
        if (permit) URL.revokeObjectURL(permit);
        signal?.removeEventListener("abort", stop);
        worker.onerror = () => this.discard();
        resolve(ending);
      };
      signal?.addEventListener("abort", stop);
      worker.onerror = (event) => {
        event.preventDefault();
        end(event.message ? { kind: "crashed", cause: event.message } : { kind: "unavailable", cause: "the worker" });
      };
      worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if (reply.kind === "started") {
          hasStarted = true;
          if (signal?.aborted) stop();
          else onProgress?.("working");
        } else if (reply.kind !== "progress" && reply.kind !== "preview") end(reply);
        else if (signal?.aborted) return;
        else if (reply.kind === "progress") onProgress?.(reply.stage);
        else onPreview?.(reply.html);
      };
      worker.postMessage({ ...call, permit } satisfies Call);
    });
  }

  private discard(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.hasCore = false;
  }
}

function unavailable(cause: string): Failure {
  return typeof WebAssembly === "undefined" || typeof DecompressionStream === "undefined"
    ? { kind: "unavailable", message: "this browser is too old to run the playground", remedy: "use a newer one" }
    : {
        kind: "unavailable",
        message: `a part of the playground could not be loaded (${cause})`,
        remedy: "check the connection and try again, or reload the page",
      };
}

function crash(cause: string): Failure {
  return /call stack|too much recursion|stack ?overflow/i.test(cause)
    ? {
        kind: "limit",
        message: "the formulas nest too deeply for a browser",
        remedy: "use the installed tool, which has a deeper stack",
      }
    : {
        kind: "crash",
        message: `the work broke off (${cause.split("\n")[0]!.slice(0, 200)})`,
        remedy: "your text is kept; try again, ask for less, or use the installed tool",
      };
}
