import type { NetworkSummary } from "../../engine";
import { itemsOf } from "../requests";
import type { OptionValue } from "../work/work";

/** A value that `--set` can change. */
export interface Quantity {
  name: string;
  kind: "constant" | "species";
  value: number;
  unit?: string;
  /** The file gives no value, so the page has chosen one. */
  isSample: boolean;
}

/** The constants, eps where it is small, and the species that are there at the start. */
export function quantitiesOf({ constants, species, steps, eps }: NetworkSummary): Quantity[] {
  const hasStart = species.some((one) => one.initial);
  const starts = species.filter((one) => (hasStart ? one.initial : !one.isIntermediate && isReactant(one.name, steps)));
  const values =
    eps === undefined || eps === 1 ? constants : [...constants, { name: "eps", value: eps, unit: undefined }];
  return [
    ...values.map(({ name, value, unit }): Quantity => {
      return { name, kind: "constant", value: value ?? 1, unit, isSample: value === undefined };
    }),
    ...starts.map(({ name, initial, unit }): Quantity => {
      return { name, kind: "species", value: initial || 1, unit, isSample: !hasStart };
    }),
  ];
}

/** Whether the first step that names it uses it up. */
function isReactant(name: string, steps: NetworkSummary["steps"]): boolean {
  const holds = (side: string) => side.split(" ").some((word) => word.replace(/^\d+/, "") === name);
  const first = steps.find((step) => holds(step.equation));
  return first === undefined || holds(first.equation.split(/<?->/)[0]!);
}

/** The values of `--set`, as typed, by name. */
export function settingsOf(set: OptionValue | undefined): Map<string, string> {
  return new Map(
    itemsOf(set).flatMap((item) => {
      const [, name, value] = /^"?(.+?)"?\s*=\s*([^=]*)$/.exec(item) ?? [];
      return name === undefined ? [] : [[name, value!] as const];
    }),
  );
}
