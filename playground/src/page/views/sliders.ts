import type { Control, NetworkSummary, Run } from "../../engine";
import type { App } from "../app";
import { quantitiesOf, settingsOf, type Quantity } from "../controls/quantities";
import { Slider } from "../controls/slider";
import { fill, h } from "../dom";
import { failureOf, hasFailed, message, notesOf, warningsOf } from "../messages";
import { chosenFor, commandOf, fileOf, itemsOf } from "../requests";
import { SHARED, type Work } from "../work/work";
import type { Plot } from "./plot";
import type { Shown, View } from "./view";

const SCOPE = "plot";
const ROWS = 150;
// Finer than a plot can show, and quicker than the default.
const TOLERANCE = 1e-5;
const MOST_SLIDERS = 120;
const ORDERS = ["1: leading order", "2: corrected once", "3: corrected twice"];

/** The full and the reduced run in one plot, over a slider for each value. */
export class SlidersView implements View {
  readonly label = "Sliders";
  readonly element: HTMLElement;
  private readonly figure = h("div", { className: "plot" });
  private readonly remarks = h("p", { className: "remarks" });
  private readonly panel = h("div", { className: "sliders" });
  private readonly logTime = h("input", { type: "checkbox" });
  private readonly logValues = h("input", { type: "checkbox" });
  private readonly until = h("input", { size: 7, spellcheck: false });
  private readonly order = h("select", {}, ...ORDERS.map((words, i) => new Option(words, `${i + 1}`)));
  private plot: Plot | undefined;
  private sliders: Slider[] = [];

  /** What holds while sliders move: the values that they start from, and the end of the run. */
  private basis: { key: string; network: NetworkSummary; quantities: Quantity[]; until?: number } | undefined;

  constructor(private readonly app: App) {
    const { store } = app;
    this.logTime.onchange = () => store.choose(SCOPE, { log: this.logTime.checked || undefined });
    this.logValues.onchange = () => store.choose(SCOPE, { logValues: this.logValues.checked || undefined });
    this.until.onchange = () => store.choose(SHARED, { "--until": this.until.value.trim() || undefined });
    this.order.onchange = () => store.choose(SCOPE, { order: this.order.value });
    store.subscribe((work, before) => work.options !== before?.options && this.showChoices(work));
    const settings = h(
      "div",
      { className: "row settings" },
      h("label", {}, this.logTime, "Log time"),
      h("label", {}, this.logValues, "Log values"),
      h("label", {}, "Until", this.until),
      h("label", {}, "Order", this.order),
    );
    this.element = h("div", { className: "view runs" }, this.figure, settings, this.panel, this.remarks);
  }

  async show(work: Work, control: Required<Control>): Promise<Shown> {
    const { engine } = this.app;
    const { log, logValues, order = 1 } = work.options[SCOPE] ?? {};
    const command = commandOf(await engine.catalogue(), "simulate");
    const { "--set": set, ...shared } = chosenFor(work, command, SHARED);
    const key = JSON.stringify([work.text, shared]);
    if (this.basis?.key !== key) {
      const outcome = await engine.describe(fileOf(work), shared, control);
      control.signal.throwIfAborted();
      if (!outcome.network) return { isCurrent: false, messages: [failureOf(outcome)] };
      this.basis = { key, network: outcome.network, quantities: quantitiesOf(outcome.network) };
      this.makeSliders(this.basis.quantities);
    }

    const { basis } = this;
    const given = settingsOf(set);
    const samples = basis.quantities.filter((one) => one.isSample && !given.has(one.name));
    const full = {
      ...shared,
      "--set": [...samples.map((one) => `"${one.name}"=${one.value}`), ...itemsOf(set)],
      "--until": shared["--until"] ?? basis.until,
      "--log": log === true,
      "--steps": ROWS,
      "--rtol": TOLERANCE,
    };
    const fullRun = await engine.simulate(fileOf(work), full, control);
    if (fullRun.times.length < 2) return { isCurrent: false, messages: [failureOf(fullRun)] };
    const until = full["--until"] ?? (basis.until = fullRun.until);
    const reduced = { ...full, "--until": until, "--reduced": true, "--order": order };
    const reducedRun = await engine.simulate(fileOf(work), reduced, control);
    const plot = (this.plot ??= new (await import("./plot")).Plot(this.figure));
    control.signal.throwIfAborted();

    this.until.placeholder = `${basis.until ?? ""}`;
    const scales = { logTime: log === true, logValues: logValues === true };
    plot.draw(fullRun, reducedRun, basis.network, scales);
    const sampled = samples.map((one) => `${one.name} = ${one.value}`).join(", ");
    const notes = [sampled && `The text leaves values open, so these are samples: ${sampled}.`, ...notesOf(reducedRun)];
    this.remarks.textContent = notes.join(" ");
    return { isCurrent: true, messages: [failureOf(fullRun) ?? this.whyNot(reducedRun), ...warningsOf(reducedRun)] };
  }

  clear(): void {
    this.basis = undefined;
    this.plot?.clear();
    this.makeSliders([]);
    fill(this.remarks);
  }

  private whyNot(reduced: Run): HTMLElement | undefined {
    if (!hasFailed(reduced) || reduced.times.length > 0) return failureOf(reduced);
    const hint =
      reduced.failure?.kind === "noReduction"
        ? "Pick intermediates or fast steps under Assumptions"
        : reduced.failure?.remedy;
    return message("warning", "Only the full run is drawn.", reduced.failure?.message, hint);
  }

  private makeSliders(quantities: Quantity[]): void {
    const { store } = this.app;
    this.sliders = quantities.slice(0, MOST_SLIDERS).map(
      (quantity) =>
        new Slider(quantity, (value) => {
          const settings = settingsOf(store.work.options[SHARED]?.["--set"]);
          if (value === undefined) settings.delete(quantity.name);
          else settings.set(quantity.name, value);
          const set = [...settings].map(([name, one]) => `${/^[\w-]+$/.test(name) ? name : `"${name}"`}=${one}`);
          store.choose(SHARED, { "--set": set.length > 0 ? set : undefined });
        }),
    );
    const more = quantities.length > MOST_SLIDERS && h("p", {}, `These are the first ${MOST_SLIDERS} values.`);
    fill(this.panel, ...this.sliders.map((slider) => slider.element), more);
    this.showChoices(store.work);
  }

  private showChoices({ options }: Work): void {
    this.logTime.checked = options[SCOPE]?.log === true;
    this.logValues.checked = options[SCOPE]?.logValues === true;
    this.until.value = `${options[SHARED]?.["--until"] ?? ""}`;
    this.order.value = `${options[SCOPE]?.order ?? 1}`;
    const settings = settingsOf(options[SHARED]?.["--set"]);
    for (const slider of this.sliders) slider.show(settings.get(slider.quantity.name));
  }
}
