import type { InputFile, Options } from "../../engine";
import { alert } from "../alerts";
import type { App } from "../app";
import { optionField } from "../controls/options-form";
import { button, h } from "../dom";
import { failureOf, hasFailed, notesOf } from "../messages";
import { commandOf, isChoosable } from "../requests";
import { keepOriginal } from "../work/original";
import { fileName, newWork, stemOf, viewFor } from "../work/work";
import { showDialog } from "./dialog";

const MOST_MEGABYTES = 64;

/** The file's text, or null if it is not text. */
function decode(bytes: Uint8Array): string | null {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  let text: string;
  try {
    text = new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return /[\0-\x08]/.test(text) ? null : text;
}

/** Whether the file has this section of Chemkin's, as "THER" for THERMO. */
const hasSection = (file: { text: string | null }, start: string) =>
  new RegExp(`^[ \\t]*${start}[a-z]*(\\s|$)`, "im").test(file.text ?? "");

/** A .crn file is opened as it is, with its comments and mistakes. Any other is opened as the tool converts it. */
export async function openFiles(app: App, files: File[]): Promise<void> {
  if (files.reduce((sum, file) => sum + file.size, 0) > MOST_MEGABYTES * 2 ** 20) {
    return alert("opening", `That is more than ${MOST_MEGABYTES} MB, and so was not opened. Use the installed tool.`);
  }
  const read = async (file: File) => {
    const content = new Uint8Array(await file.arrayBuffer());
    return { name: file.name, content, text: decode(content) };
  };
  const all = await Promise.all(files.map(read)).catch(() => []);

  // A Chemkin mechanism does not name its thermodynamic data, so they are told by their content.
  const isChemkin = (one: (typeof all)[number]) => hasSection(one, "ELEM") && hasSection(one, "SPEC");
  const thermo = all.some(isChemkin) ? all.find((one) => hasSection(one, "THER") && !isChemkin(one)) : undefined;
  const rest = all.filter((one) => one !== thermo);

  // Of several files, the model is the one that no other refers to.
  const isModel = (one: InputFile) => !rest.some((other) => other !== one && other.text?.includes(one.name));
  const [file = rest[0], ...others] = rest.filter(isModel);
  if (file === undefined) return alert("opening", "That could not be read as a file. A folder cannot be opened.");
  const { name, text, content } = file;
  const openText = text === null ? undefined : () => app.store.open(newWork(fileName(name), text));
  alert("files", others.length > 0 ? `One model is open at a time, so of those files ${name} was taken.` : null);
  if (openText && /\.(crn|txt)$/i.test(name) && !/^\s*</.test(text!) && !isChemkin(file)) return openText();
  const beside = all.filter((one) => one !== file).map(({ name, content }) => ({ name, content }));
  const options: Options = thermo && isChemkin(file) ? { "--thermo": thermo.name } : {};
  await convert(app, { name, content }, beside, options, openText);
}

async function convert(app: App, file: InputFile, beside: InputFile[], options: Options, openText?: () => void) {
  const { engine, store } = app;
  const request = { command: "convert", file, beside, options: { ...options, "--to": "crn" } };
  const outcome = await app.jobs.run(`Reading ${file.name}`, new AbortController(), (control) =>
    engine.run(request, control),
  );
  if (outcome === undefined) return;
  if (!hasFailed(outcome)) {
    const stem = stemOf(fileName(file.name).replace(/\.(gz|zip)$/i, ""));
    const work = newWork(`${stem}.crn`, outcome.output, { view: viewFor(outcome.output) });
    keepOriginal(work, { file, beside, options });
    store.open(work);
    const warnings = [...outcome.diagnostics, ...outcome.notices].map((one) => ({ ...one, isWarning: false }));
    const notes = notesOf({ ...outcome, notices: warnings.slice(0, 3) });
    const kept = "Until you edit the text or reload, Download works from the file itself.";
    return alert("opening", [`${file.name} was converted to .crn.`, ...notes, kept].join(" "));
  }

  // A remedy may be an option, such as the choice of an archive's entry.
  const failure = failureOf(outcome)!;
  const offered = commandOf(await engine.catalogue(), "convert").options.filter(
    (option) => isChoosable(option) && option.name !== "--thermo" && failure.textContent!.includes(option.name),
  );
  const fields = offered.map((option) => optionField(option, (value) => (options[option.name] = value)).element);
  const then = (action: () => unknown) => () => (dialog.close(), action());
  const again =
    fields.length > 0 &&
    button(
      "Try again",
      then(() => convert(app, file, beside, options, openText)),
      "primary",
    );
  const row = h("div", { className: "row" }, again, openText && button("Open it as text", then(openText)));
  const needsData = failure.textContent!.includes("--thermo");
  const hint = needsData ? [h("p", { className: "hint" }, "Here, drop the mechanism and its data together.")] : [];
  const dialog = showDialog(`${file.name} was not opened`, failure, ...hint, ...fields, row);
}

export function acceptDrops(app: App): void {
  const holdsFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") === true;
  const mark = (isOver: boolean) => document.body.classList.toggle("is-dropping", isOver);
  addEventListener("dragover", (event) => holdsFiles(event) && (event.preventDefault(), mark(true)));
  addEventListener("dragleave", (event) => event.relatedTarget === null && mark(false));

  // The editor would put the file's text into the open draft, so it must not get the event.
  const drop = (event: DragEvent) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    mark(false);
    document.querySelector("dialog")?.close();
    void openFiles(app, [...event.dataTransfer!.files]);
  };
  addEventListener("drop", drop, { capture: true });
}
