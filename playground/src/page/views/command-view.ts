import type { Control, Outcome, RunControl } from "../../engine";
import type { App } from "../app";
import { OptionsForm } from "../controls/options-form";
import { h } from "../dom";
import { failureOf, notesOf, warningsOf } from "../messages";
import { commandOf, optionOf, requestFor, type Command } from "../requests";
import type { Chosen, Work } from "../work/work";
import { Report, sectionsOf } from "./report";
import type { Shown, View } from "./view";

const MOST_CHARACTERS_SHOWN = 200_000;

interface Settings {
  label: string;
  /** By default, the one that the user has chosen. */
  command?: string;
  /** Options that the view always gives. */
  options?: Chosen;
  /** The sections to show, if not all. Such a view has no pictures. */
  select?: (sections: Element[][]) => Element[][];
  /** What stands above the options. */
  chooser?: HTMLElement;
}

/** What one of the tool's commands gives, under a form with its options. */
export class CommandView implements View {
  readonly label: string;
  readonly element: HTMLElement;
  private readonly report = new Report();
  private readonly form: OptionsForm;

  constructor(
    private readonly app: App,
    private readonly settings: Settings,
  ) {
    this.label = settings.label;
    this.form = new OptionsForm(app.store);
    this.element = h("div", { className: "view" }, settings.chooser, this.form.element, this.report.element);
  }

  async show(work: Work, control: Control): Promise<Shown> {
    const onPreview = this.settings.select ? undefined : (html: string) => this.report.showEarly(sectionsOf(html));
    this.report.element.classList.remove("is-early");
    const outcome = await this.run(work, {}, { ...control, onPreview }).finally(() => void this.showOptions());
    this.report.element.classList.remove("is-early");
    const isCurrent = outcome.html !== undefined || outcome.output !== "";
    if (isCurrent) this.report.showKeepingPictures(this.sections(outcome));
    const isInReport = outcome.html !== undefined && outcome.failure?.kind === "noReduction";
    return { isCurrent, messages: [isInReport ? undefined : failureOf(outcome), ...warningsOf(outcome)] };
  }

  async addPictures(work: Work, control: Control): Promise<Outcome | undefined> {
    const hasPictures = !this.settings.select && optionOf(await this.command(work), "--pictures");
    // The layout of a network cannot be interrupted, and the next edit must not wait for it.
    const apart = { ...control, isBackground: true };
    const outcome = hasPictures ? await this.run(work, { "--format": "html" }, apart) : undefined;
    if (outcome?.html === undefined) this.report.dropOldPictures();
    else this.report.showWithPictures(sectionsOf(outcome.html).flat());
    return outcome;
  }

  clear(): void {
    this.report.show([]);
  }

  private async showOptions(): Promise<void> {
    // If there is no catalogue, the run has said why.
    const command = await this.command(this.app.store.work).catch(() => undefined);
    if (command) this.form.show(command, Object.keys(this.settings.options ?? {}));
  }

  private async command(work: Work): Promise<Command> {
    return commandOf(await this.app.engine.catalogue(), this.settings.command ?? work.command);
  }

  private async run(work: Work, more: Chosen, control: RunControl): Promise<Outcome> {
    const chosen = this.settings.command ? undefined : await this.command(work);
    const to = chosen && optionOf(chosen, "--to")?.choices[0];
    const options = { ...this.settings.options, "--to": to, ...more };
    const request = await requestFor(this.app.engine, work, this.settings.command ?? chosen!.name, options);
    return this.app.engine.run({ ...request, view: true }, control);
  }

  private sections(outcome: Outcome): Element[][] {
    if (outcome.html !== undefined) return (this.settings.select ?? ((all) => all))(sectionsOf(outcome.html));
    const isCut = outcome.output.length > MOST_CHARACTERS_SHOWN;
    const notes = [...notesOf(outcome), ...(isCut ? ["Only the start is shown. Download gives all of it."] : [])];
    const listing = h("pre", {}, h("code", {}, outcome.output.slice(0, MOST_CHARACTERS_SHOWN)));
    return [[...notes.map((note) => h("p", {}, note)), listing]];
  }
}
