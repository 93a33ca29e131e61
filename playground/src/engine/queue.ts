import type { Call, PartName, Reply, Task } from "./messages";
import { loadPart } from "./parts";
import type { Control, Failure } from "./protocol";

/** A task that has been told to stop gets this long, which is less than a new worker takes to reach full speed. */
const graceInMilliseconds = 1000;

export type Result<T> = { value: T; failure?: undefined } | { failure: Failure };

type Ending = Exclude<Reply, { kind: "started" | "progress" }>;

/** One worker, which does one task at a time and is replaced if it crashes or will not stop. */
export class WorkQueue {
  private worker?: Worker;
  private given = new Set<PartName>();
  private last: Promise<unknown> = Promise.resolve();
  private usesPermits = true;

  /** Starts to download what a first task needs. */
  prepare(): void {
    this.worker ??= new Worker(SITE.worker, { type: "module" });
    loadPart("core").catch(() => {}); // The first task reports it.
  }

  /** It is rejected as soon as the signal is aborted, and for nothing else. */
  add<T>(task: Task, needs: PartName[] = [], control: Control = {}): Promise<Result<T>> {
    const { signal } = control;
    const result = this.last.then(() => this.perform<T>(task, needs, control));
    this.last = result.catch(() => {});
    return new Promise((resolve, reject) => {
      const abort = () => reject(signal?.reason);
      if (signal?.aborted) abort();
      signal?.addEventListener("abort", abort);
      result.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
    });
  }

  private async perform<T>(task: Task, needs: PartName[], control: Control): Promise<Result<T>> {
    control.signal?.throwIfAborted();
    const lacking = (["core", ...needs] as const).filter((name) => !this.given.has(name));
    let parts: Call["parts"];
    try {
      if (lacking.length > 0) control.onProgress?.("loading");
      this.prepare();
      parts = Object.fromEntries(await Promise.all(lacking.map(async (name) => [name, await loadPart(name)])));
    } catch (thrown) {
      this.discard();
      return { failure: unavailable(thrown) };
    }

    control.signal?.throwIfAborted();
    lacking.forEach((name) => this.given.add(name));
    const ending = await this.exchange(this.worker!, { task, parts }, control);
    if (ending.kind === "crashed") this.discard();
    control.signal?.throwIfAborted();
    if (ending.kind === "stopped") {
      // Nobody asked for that, so this browser's workers cannot read a blob. They can still be ended.
      this.usesPermits = false;
      return this.perform(task, needs, control);
    }
    return ending.kind === "done" ? { value: ending.value as T } : { failure: crash(ending.cause) };
  }

  private exchange(worker: Worker, call: Call, { signal, onProgress }: Control): Promise<Ending> {
    // A busy worker reads no message, and shared memory needs headers that a static host may not send.
    const permit = this.usesPermits ? URL.createObjectURL(new Blob()) : undefined;
    let hasStarted = false;
    let deadline: number | undefined;
    return new Promise((resolve) => {
      const stop = () => {
        if (permit) URL.revokeObjectURL(permit);
        if (hasStarted) deadline = setTimeout(() => end({ kind: "crashed", cause: "" }), graceInMilliseconds);
      };
      const end = (ending: Ending) => {
        clearTimeout(deadline);
        if (permit) URL.revokeObjectURL(permit);
        signal?.removeEventListener("abort", stop);
        resolve(ending);
      };
      signal?.addEventListener("abort", stop);
      worker.onerror = (event) => {
        event.preventDefault();
        end({ kind: "crashed", cause: event.message || "its script could not be loaded" });
      };
      worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if (reply.kind === "started") {
          hasStarted = true;
          if (signal?.aborted) stop();
          else onProgress?.("working");
        } else if (reply.kind !== "progress") end(reply);
        else if (!signal?.aborted) onProgress?.(reply.stage);
      };
      worker.postMessage({ ...call, permit } satisfies Call);
    });
  }

  private discard(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.given.clear();
  }
}

function unavailable(thrown: unknown): Failure {
  return typeof WebAssembly === "undefined" || typeof DecompressionStream === "undefined"
    ? { kind: "unavailable", message: "this browser is too old to run the playground", remedy: "use a newer one" }
    : {
        kind: "unavailable",
        message: `a part of the playground could not be loaded (${thrown instanceof Error ? thrown.message : thrown})`,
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
