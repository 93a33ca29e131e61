import type { Task } from "./messages";
import type { Options, Outcome, Request, Run } from "./protocol";

export function taskOf(request: Request, { onlyReads = false, preview = false } = {}): Task {
  const files = [request.file, ...(request.beside ?? [])].map((file) => ({ ...file, name: plainName(file.name) }));
  const options = [...wordsOf(request.options ?? {}), ...(request.args ?? [])];
  const args = [request.command, ...options, "--", files[0]!.name];
  return { kind: "run", args, files, html: !!request.view, json: !!request.json, preview, onlyReads };
}

function wordsOf(options: Options): string[] {
  return Object.entries(options).flatMap(([name, value]) =>
    [value]
      .flat()
      .filter((one) => one !== undefined && one !== false && one !== "")
      .map((one) => (one === true ? name : `${name}=${one}`)),
  );
}

// A name from a link may be anything. The tool takes "-" for standard input.
function plainName(name: string): string {
  const plain = name.replace(/[/\\\0]/g, "_").slice(-200);
  return /^(-|\.*)$/.test(plain) ? "network.crn" : plain;
}

/** Reads the CSV of `simulate`, in which only the heading can hold quotes. */
export function runOf(outcome: Outcome): Run {
  const [heading = "", ...lines] = outcome.output.trimEnd().split("\n");
  const columns = [...heading.matchAll(/,(?:"((?:[^"]|"")*)"|([^,]*))/g)].map(([, quoted, plain]) =>
    (plain ?? quoted!.replaceAll('""', '"')).replace(/^'(?=\s*[-+=@])/, ""),
  );
  const rows = lines.map((line) => line.split(",").map((cell) => (cell === "Inf" ? Infinity : Number(cell))));
  const column = (index: number) => rows.map((row) => row[index]!);
  return { ...outcome, times: column(0), columns, values: columns.map((_, index) => column(index + 1)) };
}
