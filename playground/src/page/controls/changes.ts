import { button, byId, fill, h } from "../dom";
import { itemsOf } from "../requests";
import type { Store } from "../work/store";
import { SHARED } from "../work/work";

const WORDS = new Map([
  ["--intermediates", "In steady state:"],
  ["--fast", "Fast:"],
  ["--set", ""],
]);

/** Lists the options that change the network, so that no result differs from the text unseen. */
export function setUpChanges(store: Store): void {
  store.subscribe((work, before) => {
    if (work.options === before?.options) return;
    const pills = Object.entries(work.options[SHARED] ?? {}).flatMap(([name, value]) => {
      if (value !== true && itemsOf(value).length === 0) return [];
      const words = [WORDS.get(name) ?? name, itemsOf(value).join(", ")].join(" ").trim();
      const remove = () => {
        store.choose(SHARED, { [name]: undefined });
        byId("result").focus({ preventScroll: true });
      };
      return [Object.assign(button(words, remove, "pill"), { ariaLabel: `Undo ${words}`, title: `Undo ${words}` })];
    });
    fill(byId("changes"), pills.length > 0 && h("span", {}, "Your changes"), ...pills);
  });
}
