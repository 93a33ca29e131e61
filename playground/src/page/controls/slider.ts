import { h } from "../dom";
import { setName } from "./names";
import type { Quantity } from "./quantities";

const DECADES = 2;
const STEPS_PER_DECADE = 20;

export function shortNumber(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5);
  return isPlain ? `${rounded}` : rounded.toExponential().replace("+", "");
}

/** A slider with the file's value in its middle, beside a box that takes any value. */
export class Slider {
  readonly element: HTMLElement;
  private readonly range: HTMLInputElement;
  private readonly box: HTMLInputElement;

  /** `onChange` gets undefined for the file's own value. */
  constructor(
    readonly quantity: Quantity,
    onChange: (value: string | undefined) => void,
  ) {
    const { name, kind, unit } = quantity;
    const label = kind === "species" ? `${name} at the start` : name;
    const most = DECADES * STEPS_PER_DECADE;
    this.range = h("input", { type: "range", min: `${-most}`, max: `${most}`, ariaLabel: label });
    this.range.oninput = () => {
      const step = this.range.valueAsNumber;
      onChange(step === 0 ? undefined : shortNumber(this.valueAt(step)));
    };
    this.box = h("input", { ariaLabel: `Value of ${label}`, spellcheck: false });
    this.box.onchange = () => onChange(this.box.value.trim() || undefined);
    const symbol = kind === "species" ? ["[", ...setName(name, kind), "]", h("sub", {}, "0")] : setName(name, kind);
    const parts = [h("span", { title: label }, ...symbol), this.range, this.box, h("small", {}, unit)];
    this.element = h("div", { className: "slider" }, ...parts);
  }

  show(typed: string | undefined): void {
    this.box.value = this.range.ariaValueText = typed ?? shortNumber(this.quantity.value);
    this.range.value = `${typed === undefined ? 0 : Math.round(this.stepOf(Number(typed))) || 0}`;
    this.element.classList.toggle("is-changed", typed !== undefined);
  }

  // No factor moves a value of 0, so its slider adds.
  private valueAt(step: number): number {
    const { value } = this.quantity;
    return value === 0 ? step / STEPS_PER_DECADE : value * 10 ** (step / STEPS_PER_DECADE);
  }

  private stepOf(given: number): number {
    const { value } = this.quantity;
    return STEPS_PER_DECADE * (value === 0 ? given : Math.max(-DECADES, Math.log10(given / value)));
  }
}
