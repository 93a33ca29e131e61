import type { OptionInfo } from "../../engine";
import { fill, h } from "../dom";
import { isChoosable, itemsOf, scopeOf, type Command } from "../requests";
import type { Store } from "../work/store";
import type { OptionValue } from "../work/work";

/** A labelled input for any option of the tool. */
export function optionField(option: OptionInfo, onChange: (value: OptionValue | undefined) => void) {
  const input =
    option.kind === "choice"
      ? h("select", {}, new Option("", ""), ...option.choices.map((choice) => new Option(choice)))
      : h("input", { type: option.kind === "switch" ? "checkbox" : "text", spellcheck: false, autocapitalize: "off" });
  const box = option.kind === "switch" ? (input as HTMLInputElement) : null;
  input.name = option.name;
  input.setAttribute("placeholder", option.placeholder ?? "");
  input.onchange = () => onChange((box ? box.checked : input.value.trim()) || undefined);
  return {
    element: h("label", { className: "option" }, h("code", {}, option.name), input, h("span", {}, option.description)),
    set(value: OptionValue | undefined) {
      if (box) box.checked = value === true;
      else input.value = itemsOf(value).join(",");
    },
  };
}

/** The options of a command, made from the tool's own list of them. */
export class OptionsForm {
  readonly element = h("details", { className: "options authoring", hidden: true });
  private command: Command | undefined;
  private refreshers: (() => void)[] = [];

  constructor(private readonly store: Store) {
    store.subscribe((work, before) => work.options !== before?.options && this.refresh());
  }

  show(command: Command, leftOut: string[] = []): void {
    if (command === this.command) return;
    this.command = command;
    this.refreshers = [];
    const options = command.options.filter((option) => isChoosable(option) && !leftOut.includes(option.name));
    const fields = options.map((option) => {
      const scope = scopeOf(command, option);
      const field = optionField(option, (value) => this.store.choose(scope, { [option.name]: value }));
      this.refreshers.push(() => field.set(this.store.work.options[scope]?.[option.name]));
      return field.element;
    });
    fill(this.element, h("summary", {}, "Options"), h("div", {}, ...fields));
    this.element.hidden = false;
    this.refresh();
  }

  private refresh(): void {
    for (const refresh of this.refreshers) refresh();
  }
}
