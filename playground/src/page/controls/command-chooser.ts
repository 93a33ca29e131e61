import type { Engine } from "../../engine";
import { fill, h } from "../dom";
import { commandOf } from "../requests";

/** A list of all the tool's commands, which is filled when one is first selected. */
export function commandChooser(engine: Engine, onChoice: (command: string) => void) {
  const list = h("select", { name: "command", onchange: () => onChoice(list.value) });
  return {
    element: h("label", { className: "field chooser" }, h("span", {}, "Command"), list),
    async select(command: string) {
      // If there is no catalogue, the open view says why.
      const catalogue = await engine.catalogue().catch(() => undefined);
      if (!catalogue) return;
      const entries = catalogue.commands.map((one) => new Option(`${one.name}: ${one.description}`, one.name));
      if (list.length === 0) fill(list, ...entries);
      list.value = commandOf(catalogue, command).name;
    },
  };
}
