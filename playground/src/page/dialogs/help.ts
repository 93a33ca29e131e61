import type { App } from "../app";
import { button, byId, h } from "../dom";
import { showDialog } from "./dialog";

export function showHelp({ engine, store }: App): void {
  const page = (label: string, page: string) =>
    button(label, () => {
      dialog.close();
      store.change({ view: "lessons", page });
      byId("result").focus();
    });
  const offline = h("span");
  void engine.offline.then((isSaved) => (offline.textContent = isSaved ? "The page is saved for use offline. " : ""));
  const dialog = showDialog(
    "Help",
    byId<HTMLTemplateElement>("help").content.cloneNode(true),
    h("h3", {}, "The manual"),
    h(
      "div",
      { className: "row" },
      page("The language", "language"),
      page("Rate laws", "rate-laws"),
      page("This page", "playground"),
    ),
    h("p", { className: "hint" }, offline, h("a", { href: "notices.txt", target: "_blank" }, "Licences")),
  );
}
