import { byId, fill, h } from "../dom";
import type { Store } from "../work/store";
import { VIEWS, type ViewName } from "../work/work";
import type { View } from "./view";

export function setUpTabs(store: Store, views: Record<ViewName, View>): void {
  const tabs = VIEWS.map((view) =>
    h("button", { id: `tab-${view}`, role: "tab", onclick: () => store.change({ view }) }, views[view].label),
  );
  fill(byId("tabs"), ...tabs);
  byId("tabs").onkeydown = (event) => {
    const at = VIEWS.indexOf(store.work.view);
    const place = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    if (place === undefined || event.altKey) return;
    event.preventDefault();
    tabs.at(place)!.focus();
    tabs.at(place)!.click();
  };
  store.subscribe((work) => {
    byId("result").setAttribute("aria-labelledby", `tab-${work.view}`);
    tabs.forEach((tab, i) => {
      tab.ariaSelected = String(VIEWS[i] === work.view);
      tab.tabIndex = VIEWS[i] === work.view ? 0 : -1;
    });
  });
}
