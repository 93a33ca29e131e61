// What passes between the page and a worker.
import type { InputFile } from "./protocol";

/** The compressed archives of the site. Only `core` is needed for a first result. */
export type PartName = "core" | "layout" | "plotly";

/** An archive's files by their names. */
export type Part = Record<string, ArrayBuffer>;

export type Task =
  | { kind: "catalogue" }
  | { kind: "run"; args: string[]; files: InputFile[]; html: boolean; json: boolean; onlyReads: boolean }
  | { kind: "language"; question: string; text: string; offset: number; name: string };

export interface Call {
  task: Task;
  /** Those that the task needs and the worker has not had. */
  parts: Partial<Record<PartName, Part>>;
  /** The address of a blob, which the page revokes to end the task. */
  permit?: string;
}

export type Reply =
  | { kind: "started" }
  | { kind: "progress"; stage: string }
  | { kind: "done"; value: unknown }
  | { kind: "stopped" }
  | { kind: "crashed"; cause: string };
