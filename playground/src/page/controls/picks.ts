import type { NetworkSummary } from "../../engine";
import type { App } from "../app";
import { byId, fill, h } from "../dom";
import { fileOf, itemsOf } from "../requests";
import { SHARED } from "../work/work";
import { setEquation, setName } from "./names";

const PAUSE_AFTER_KEY = 200;
const MOST_CHIPS = 200;

type Kind = "--intermediates" | "--fast";

/** Species and steps to click. A click sets the option that the tool has for it, and leaves the text alone. */
export class Picks {
  private readonly element = byId("picks").appendChild(h("div"));
  private network: NetworkSummary | undefined;
  private controller = new AbortController();
  private timer = 0;

  constructor(private readonly app: App) {
    app.store.subscribe((work, before) => {
      if (before === null) this.network = undefined;
      if (work.options !== before?.options) this.render();
      if (work.text !== before?.text) this.readSoon();
    });
  }

  private readSoon(): void {
    clearTimeout(this.timer);
    this.controller.abort();
    const { signal } = (this.controller = new AbortController());
    this.timer = setTimeout(async () => {
      await this.app.started;
      const outcome = await this.app.engine
        .describe(fileOf(this.app.store.work), {}, { signal })
        .catch(() => undefined);
      if (signal.aborted) return;
      this.network = outcome?.network ?? this.network;
      this.render();
    }, PAUSE_AFTER_KEY);
  }

  private chosen(kind: Kind): string[] | undefined {
    const value = this.app.store.work.options[SHARED]?.[kind];
    return value === undefined ? undefined : itemsOf(value);
  }

  private inFile(kind: Kind): string[] {
    const { species = [], steps = [] } = this.network ?? {};
    const marked =
      kind === "--fast"
        ? steps.flatMap((step) => (step.isFast ? [step] : step.directions.filter((one) => one.isFast)))
        : species.filter((one) => one.isIntermediate);
    return marked.map((one) => one.name);
  }

  /** What the tool will take: an empty choice leaves the file's, but fast steps set its intermediates aside. */
  private inForce(kind: Kind): string[] {
    const isSetAside = kind === "--intermediates" && this.chosen("--fast")?.length;
    return this.chosen(kind)?.length ? this.chosen(kind)! : isSetAside ? [] : this.inFile(kind);
  }

  private toggle(kind: Kind, name: string): void {
    const present = this.inForce(kind);
    const others = present.filter((one) => one !== `${name}+` && one !== `${name}-`);
    const next = present.includes(name) ? others.filter((one) => one !== name) : [...others, name];
    const intermediates = this.chosen("--intermediates") ?? this.inForce("--intermediates");
    const picks = { "--intermediates": intermediates, "--fast": this.chosen("--fast"), [kind]: next };
    const isAsInFile = (one: Kind) => `${picks[one]?.toSorted()}` === `${this.inFile(one).toSorted()}`;
    const keepsFast = picks["--fast"] === undefined || isAsInFile("--fast");
    this.app.store.choose(SHARED, {
      "--intermediates": keepsFast && isAsInFile("--intermediates") ? undefined : picks["--intermediates"],
      "--fast": keepsFast && isAsInFile("--intermediates") ? undefined : picks["--fast"],
    });
  }

  private render(): void {
    const focused = this.element.contains(document.activeElement) ? document.activeElement!.id : "";
    const { species = [], steps = [] } = this.network ?? {};
    const speciesChips = species.map(({ name }) => ({ name, label: name, content: setName(name, "species") }));
    const stepChips = steps.map(({ name, equation }) => ({ name, label: equation, content: setEquation(equation) }));
    fill(
      this.element,
      ...this.group("--intermediates", "In steady state", speciesChips, "pick a fast step, or delete its line"),
      ...this.group("--fast", "Fast steps", stepChips, "pick another step first, or delete its marks"),
    );
    if (focused) document.getElementById(focused)?.focus();
  }

  private group(
    kind: Kind,
    title: string,
    all: { name: string; label: string; content: (Node | string)[] }[],
    how: string,
  ) {
    const picked = this.inForce(kind);
    const chips = all.slice(0, MOST_CHIPS).map(({ name, label, content }) => {
      const isHalf = kind === "--fast" && (picked.includes(`${name}+`) || picked.includes(`${name}-`));
      const ariaPressed = picked.includes(name) ? "true" : isHalf ? "mixed" : "false";
      const onclick = () => this.toggle(kind, name);
      return h(
        "button",
        { id: `pick${kind}-${name}`, className: "chip", ariaLabel: label, title: name, ariaPressed, onclick },
        ...content,
      );
    });
    const remark =
      this.chosen(kind)?.length === 0 && picked.length > 0
        ? `With none picked, the text's own choice holds. To drop it, ${how}.`
        : all.length > MOST_CHIPS && `These are the first ${MOST_CHIPS}. Name any others under Options.`;
    const list = h("div", { role: "group", ariaLabel: title }, ...chips, remark && h("p", { role: "status" }, remark));
    return chips.length > 0 ? [h("span", {}, title), list] : [];
  }
}
