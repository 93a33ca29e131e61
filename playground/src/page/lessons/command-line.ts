import type { Catalogue } from "../../engine";
import { commandOf, optionOf } from "../requests";
import { newWork, SHARED, type ViewName, type Work } from "../work/work";

const LINE =
  /^(?:crn examples (?<example>[\w/-]+)(?: \| |$))?(?:crn (?<command>[\w-]+) (?<file>\S+)(?<rest>[^|>#]*)(?:#.*)?)?$/;

/**
 * Reads `crn COMMAND FILE …` or `crn examples NAME | crn COMMAND - …` from a lesson, whose own networks are `files`.
 * Gives what makes the work that shows the same, or null for any other line.
 */
export function readCommandLine(line: string, files: Map<string, string>): ((catalogue: Catalogue) => Work) | null {
  const { example, command = "analyse", file = "", rest = "" } = LINE.exec(line)?.groups ?? {};
  const own = files.get(file);
  if (example === undefined && own === undefined) return null;
  return (catalogue) => {
    const found = catalogue.examples.find((one) => one.shortName === example);
    const work = found ? newWork(`${found.name}.crn`, found.text) : newWork(file, own ?? "");
    const words = (rest.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^"(.*)"$/, "$1"));
    for (let word; (word = words.shift());) {
      const option = optionOf(commandOf(catalogue, command), word);
      if (option)
        (work.options[option.isShared ? SHARED : command] ??= {})[word] = option.kind === "switch" || words.shift()!;
    }
    const { "--check": answer, "--explain": explains, ...others } = work.options["rate-law"] ?? {};
    const lawView = answer ? "exercise" : explains ? "derivation" : "law";
    const view: ViewName = command === "rate-law" ? lawView : command === "analyse" ? "timescales" : "more";
    return { ...work, view, command, answer: `${answer ?? ""}`, options: { ...work.options, "rate-law": others } };
  };
}
