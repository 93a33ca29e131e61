import type { Catalogue, Engine, InputFile, OptionInfo, Options, Request } from "../engine";
import { SHARED, type Chosen, type Work } from "./work/work";

export type Command = Catalogue["commands"][number];

/** Options that the page sets itself, so that neither a form nor a link can. */
const OURS = ["--output", "--format", "--to", "--pictures", "--check", "--exercise", "--fragment", "--label-prefix"];

export const isChoosable = (option: OptionInfo) => !OURS.includes(option.name);

/** Every command lists these, but most refuse them. So a value for one command must not reach the others. */
const PER_COMMAND = ["--vary", "--weights"];

export const scopeOf = (command: Command, option: OptionInfo) =>
  option.isShared && !PER_COMMAND.includes(option.name) ? SHARED : command.name;

export const optionOf = (command: Command, name: string) => command.options.find((option) => option.name === name);

export const formatOption = (command: Command) => optionOf(command, "--format") ?? optionOf(command, "--to");

export const commandOf = (catalogue: Catalogue, name: string) =>
  catalogue.commands.find((command) => command.name === name) ?? catalogue.commands[0]!;

export const fileOf = (work: Work): InputFile => ({ name: work.name, content: work.text });

/** The user's options that this command takes. */
export function chosenFor(work: Work, command: Command, scope = command.name): Chosen {
  const all = Object.entries({ ...work.options[SHARED], ...work.options[scope] });
  return Object.fromEntries(
    all.filter(([name]) => command.options.some((one) => one.name === name && isChoosable(one))),
  );
}

/** Without options there is no need of the catalogue, and so the first result does not wait for it. */
export async function requestFor(engine: Engine, work: Work, command: string, more: Options): Promise<Request> {
  const hasOptions = Object.keys(work.options).length > 0;
  const chosen = hasOptions ? chosenFor(work, commandOf(await engine.catalogue(), command)) : {};
  return { command, file: fileOf(work), options: { ...chosen, ...more } };
}

/** The items of a list option. A comma within quotes or brackets is part of a name. */
export function itemsOf(value: Chosen[string] | undefined): string[] {
  if (Array.isArray(value)) return value;
  const items = typeof value === "string" ? value.match(/("[^"]*"|\([^)]*\)|[^,])+/g) : null;
  return (items ?? []).map((item) => item.trim()).filter(Boolean);
}
