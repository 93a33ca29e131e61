// What passes between the page and a worker.
import type { InputFile } from "./protocol";

/** The files that a first result needs, by their names. */
export type Core = Record<string, ArrayBuffer>;

export type Task =
  | { kind: "catalogue" }
  | { kind: "run"; args: string[]; files: InputFile[]; html: boolean; json: boolean; preview: boolean; onlyReads: boolean }
  | { kind: "language"; question: string; text: string; offset: number; name: string };

export interface Call {
  task: Task;
  /** Sent with a worker's first task. */
  core?: Core;
  /** The address of a blob, which the page revokes to end the task. */
  permit?: string;
}

export type Reply =
  | { kind: "started" }
  | { kind: "progress"; stage: string }
  | { kind: "preview"; html: string }
  | { kind: "done"; value: unknown }
  | { kind: "stopped" }
  | { kind: "crashed" | "unavailable"; cause: string };
