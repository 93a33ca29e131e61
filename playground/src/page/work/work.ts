export const VIEWS = ["law", "derivation", "timescales", "sliders", "exercise", "more", "lessons"] as const;
export type ViewName = (typeof VIEWS)[number];

export type OptionValue = string | true | string[];
export type Chosen = Record<string, OptionValue>;

/** The scope of the options that every command takes. Any other scope is a command's name, or "plot". */
export const SHARED = "all";

/** All that a link or a draft holds. */
export interface Work {
  name: string;
  text: string;
  view: ViewName;
  /** The command of the view "more". */
  command: string;
  /** The page of the view "lessons", as its path in the documentation. */
  page: string;
  options: Record<string, Chosen>;
  answer: string;
  /** Only the exercise is shown. */
  isHandout: boolean;
}

export function newWork(name: string, text: string, rest: Partial<Work> = {}): Work {
  return {
    name,
    // The editor counts a line's end as one character.
    text: text.replace(/\r\n?/g, "\n"),
    view: "law",
    command: "check",
    page: "lessons/README",
    options: {},
    answer: "",
    isHandout: false,
    ...rest,
  };
}

const isText = (value: unknown): value is string => typeof value === "string";
const entries = (value: unknown) => Object.entries<unknown>(Object(value));
const isOption = (entry: [string, unknown]): entry is [string, OptionValue] =>
  entry[1] === true || isText(entry[1]) || (Array.isArray(entry[1]) && entry[1].every(isText));

/** Reads what came from a link or from storage, which may be anything. */
export function readWork(value: unknown): Work | null {
  const given: Record<string, unknown> = Object(value);
  if (!isText(given.text)) return null;
  const work = newWork(isText(given.name) ? fileName(given.name) : "network.crn", given.text);
  for (const field of ["command", "page", "answer"] as const) {
    if (isText(given[field])) work[field] = given[field];
  }
  work.isHandout = given.isHandout === true;
  work.view = work.isHandout ? "exercise" : (VIEWS.find((view) => view === given.view) ?? work.view);
  work.options = Object.fromEntries(
    entries(given.options).map(([scope, chosen]) => [scope, Object.fromEntries(entries(chosen).filter(isOption))]),
  );
  return work;
}

/** A name that neither the tool nor a file system takes for an option or a path. */
export function fileName(typed: string): string {
  const name = typed.replace(/[\\/:*?"<>|\p{Cc}]/gu, "_").replace(/^[-.\s]+/, "");
  return name.trim().slice(0, 100) || "network.crn";
}

/** A mechanism with intermediates was written for its rate law. Other ready-made models are for their timescales. */
export const viewFor = (text: string): ViewName => (/^intermediates? /m.test(text) ? "law" : "timescales");

export const stemOf = (name: string) => name.replace(/\.[^.]*$/, "");

/** The network's title as a list shows it, without waiting for the engine. */
export const titleOf = (text: string) => /^title[ \t]+"?(.*?)"?[ \t]*$/im.exec(text)?.[1];
