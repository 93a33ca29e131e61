// What the page asks of the engine, and what it gets. The C# side of these shapes is in host/Protocol.cs.

/** A file as the tool would find it on disk. */
export interface InputFile {
  name: string;
  content: string | Uint8Array;
}

/** The tool's options by their own names, such as `{ "--explain": true, "--set": ["k1=2"], "--until": 100 }`. */
export type Options = Record<string, string | number | boolean | readonly string[] | undefined>;

/** One run of `crn COMMAND FILE OPTIONS`. */
export interface Request {
  command: string;
  file: InputFile;
  /** Files that the first refers to, or that an option names. */
  beside?: readonly InputFile[];
  /** Those that are undefined, false, "" or [] are left out. `--output NAME` puts the result in `files`. */
  options?: Options;
  /** Further options, as the words of a command line. */
  args?: readonly string[];
  /** Give a report as `html` and not as `output`: typeset, and without pictures unless `--pictures` is given. */
  view?: boolean;
  /** With `view`, give the report as `json` too. */
  json?: boolean;
}

export interface Notice {
  message: string;
  isWarning: boolean;
  remedy?: string;
}

/** Lines and columns count from 1, in UTF-16 units. */
export interface Diagnostic {
  code: string;
  file: string;
  line: number;
  column: number;
  length: number;
  isError: boolean;
  message: string;
  remedy: string;
}

/** Why there is no result, or only part of one. The message is a clause without a full stop. */
export interface Failure {
  /** `crash` is the end of a worker, and `unavailable` a part of the site that could not be loaded. */
  kind: "input" | "noReduction" | "limit" | "fault" | "crash" | "unavailable";
  message: string;
  remedy?: string;
}

export interface Outcome {
  failure?: Failure;
  diagnostics: Diagnostic[];
  notices: Notice[];
  /** What the tool writes to standard output. */
  output: string;
  /** The files that it wrote, such as those of `--output` and `--pictures`. */
  files: { name: string; content: Uint8Array<ArrayBuffer> }[];
  /** A report's body, with MathML and no script, for the style in report.css. All of the user's text is escaped. */
  html?: string;
  json?: string;
  /** The network that was read, after the options. */
  network?: NetworkSummary;
  /** The end of the run that was chosen, if the command needs one and `--until` gave none. */
  until?: number;
}

/** What can be clicked or given a slider. Names are as `--set`, `--fast` and `--intermediates` take them. */
export interface NetworkSummary {
  title?: string;
  species: { name: string; initial?: number; unit?: string; isIntermediate: boolean }[];
  steps: Step[];
  constants: { name: string; value?: number; unit?: string }[];
  /** Absent if no rate depends on it. */
  eps?: number;
  timeUnit?: string;
}

export interface Step {
  name: string;
  equation: string;
  isReversible: boolean;
  isFast: boolean;
  /** R1+ and R1-, if each has a law of its own. */
  directions: Step[];
}

/** A `simulate` as numbers. `values[i]` is the column `columns[i]` at each of `times`. */
export interface Run extends Outcome {
  times: number[];
  columns: string[];
  values: number[][];
}

export interface OptionInfo {
  name: string;
  description: string;
  kind: "switch" | "text" | "list" | "choice";
  placeholder?: string;
  /** `--format` and `--to` list the formats here. */
  choices: string[];
  /** Whether every command has it. */
  isShared: boolean;
}

/** Read from the tool's own definitions, so it has every command, option and format. */
export interface Catalogue {
  version: string;
  commands: { name: string; description: string; options: OptionInfo[] }[];
  /** The ending of a file in each format, such as `{ latex: ".tex" }`. */
  endings: Record<string, string>;
  examples: { name: string; folder: string; shortName: string; text: string }[];
}

export interface Control {
  /** Ends the work. The promise is then rejected with the signal's reason, and for nothing else. */
  signal?: AbortSignal;
  /** A stage of the work in a few words, such as "loading". */
  onProgress?: (stage: string) => void;
}

export interface RunControl extends Control {
  /** Gets the law itself as `html`, well before the whole report of a `rate-law`. It would give an exercise away. */
  onPreview?: (html: string) => void;
  /** Does it in a worker of its own, so that no later request waits for it to stop. */
  isBackground?: boolean;
}
