import type { Catalogue, Options } from "../../engine";
import type { App } from "../app";
import { commandChooser } from "../controls/command-chooser";
import { OptionsForm } from "../controls/options-form";
import { button, fill, h } from "../dom";
import { failureOf, warningsOf } from "../messages";
import { commandOf, formatOption, optionOf, requestFor, type Command } from "../requests";
import { originalOf } from "../work/original";
import { stemOf, type ViewName } from "../work/work";
import { showDialog } from "./dialog";

const COMMAND_OF_VIEW: Partial<Record<ViewName, string>> = { timescales: "analyse", sliders: "simulate" };
const SECONDS_TO_SAVE = 60;

function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 1000 * SECONDS_TO_SAVE);
}

/** The options for each file that the command can write, by its name in the list. */
function formatsOf(command: Command, { endings }: Catalogue, stem: string): Map<string, Options> {
  const option = formatOption(command);
  const formats = new Map<string, Options>();
  for (const format of option?.choices ?? ["csv"]) {
    const ending = endings[format] ?? `.${format}`;
    const output = { "--output": `${stem}-${command.name}${ending}` };
    formats.set(`${format} (${ending})`, option ? { ...output, [option.name]: format } : output);
    if (format === "latex" && optionOf(command, "--fragment")) {
      formats.set(`latex, to \\input (${ending})`, { ...output, "--fragment": true });
    }
  }
  if (optionOf(command, "--pictures")) formats.set("pictures (.svg)", { "--pictures": "pictures" });
  return formats;
}

/** Any command's result, in any of its formats. Both lists are the tool's own. */
export function downloadDialog({ engine, store, jobs }: App): () => Promise<void> {
  const form = new OptionsForm(store);
  const chooser = commandChooser(engine, (name) => choose(name));
  const list = h("select", { name: "format" });
  const asExercise = h("input", { type: "checkbox", name: "exercise" });
  const exercise = h(
    "label",
    { className: "row" },
    asExercise,
    "As an exercise: one file for the question, one for its solution",
  );
  const said = h("div", { role: "status" });
  let command: Command;
  let formats = new Map<string, Options>();
  let controller = new AbortController();

  async function choose(name: string): Promise<void> {
    const catalogue = await engine.catalogue();
    command = commandOf(catalogue, name);
    formats = formatsOf(command, catalogue, stemOf(store.work.name));
    fill(list, ...[...formats.keys()].map((label) => new Option(label, label, false, label.startsWith("html"))));
    exercise.hidden = !optionOf(command, "--exercise");
    form.show(command);
    fill(said);
  }

  async function download(): Promise<void> {
    controller.abort();
    const mine = (controller = new AbortController());
    fill(
      said,
      h(
        "p",
        { className: "row" },
        "Writing…",
        button("Stop", () => (mine.abort(), fill(said))),
      ),
    );
    const explains =
      store.work.view === "derivation" && command.name === "rate-law" && !/^(json|sympy)/.test(list.value);
    const options = { ...(explains && { "--explain": true }), "--exercise": !exercise.hidden && asExercise.checked };
    const request = await requestFor(engine, store.work, command.name, { ...options, ...formats.get(list.value) });
    const original = originalOf(store.work);
    const fromFile = { ...request, ...original, options: { ...original?.options, ...request.options } };
    const outcome = await jobs.run("Download", mine, (control) => engine.run(fromFile, control));
    if (outcome === undefined) return;

    // A browser may block a second file that comes unasked, so each has its button.
    const files = outcome.files.map(({ name, content }) => ({ name: name.split("/").at(-1)!, content }));
    const buttons = files.map(({ name, content }) => button(name, () => save(name, content)));
    if (files.length === 1) buttons[0]!.click();
    const words =
      files.length === 0 ? "No file was written." : files.length === 1 ? "Saved as" : "Click each to save it:";
    fill(said, failureOf(outcome), ...warningsOf(outcome), h("p", { className: "row" }, words, ...buttons));
  }

  return async () => {
    const { name, text, view } = store.work;
    const source = originalOf(store.work)?.file.name;
    const dialog = showDialog(
      "Download",
      h("h3", {}, "The network, as you typed it"),
      button(name, () => save(name, text)),
      h("h3", {}, "A report or an export"),
      source !== undefined && h("p", { className: "hint" }, `It is made from ${source} itself, and not from the text.`),
      chooser.element,
      h("label", { className: "field" }, h("span", {}, "Format"), list),
      exercise,
      h("div", { className: "row" }, button("Download", download, "primary")),
      said,
      form.element,
    );
    dialog.addEventListener("close", () => controller.abort());
    const start = view === "more" ? store.work.command : (COMMAND_OF_VIEW[view] ?? "rate-law");
    asExercise.checked = view === "exercise";
    await Promise.all([chooser.select(start), choose(start)]);
  };
}
