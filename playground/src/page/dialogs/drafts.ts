import type { App } from "../app";
import { button, fill, h } from "../dom";
import { allDrafts, deleteDraft, type Draft } from "../work/drafts";
import { newWork, titleOf } from "../work/work";
import { showDialog } from "./dialog";
import { openFiles } from "./files";

const when = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** Offers a file, an empty network, or any draft. */
export function showDrafts(app: App): void {
  const { store } = app;
  const list = h("ul", { className: "drafts" });
  const chooser = h("input", { type: "file", multiple: true, hidden: true });
  chooser.onchange = () => {
    dialog.close();
    void openFiles(app, [...chooser.files!]);
  };
  const start = () => {
    store.open(newWork("network.crn", ""));
    dialog.close();
    document.querySelector<HTMLElement>(".cm-content")?.focus();
  };
  const choose = button("Choose a file…", () => chooser.click(), "primary");
  choose.autofocus = true;
  const dialog = showDialog(
    "Open",
    h("div", { className: "row" }, choose, button("New network", start), chooser),
    h(
      "p",
      { className: "hint" },
      "You can also drop a file on the page: .crn, SBML, Chemkin, or any other that the tool reads.",
    ),
    h("h3", {}, "Your drafts"),
    list,
  );

  function entry(draft: Draft): HTMLElement {
    const { name, text } = draft.work;
    const isOpen = draft.id === store.draftId;
    const onclick = () => {
      if (!isOpen) store.openDraft(draft);
      dialog.close();
    };
    const remove = () => {
      if (!confirm(`Delete the draft ${name}? That cannot be undone.`)) return;
      deleteDraft(draft.id);
      if (isOpen) store.open(newWork("network.crn", ""));
      showList();
      choose.focus();
    };
    const details = `${name}, changed ${when.format(draft.changed)}${isOpen ? ", open now" : ""}`;
    const title = titleOf(text) ?? /^\s*([^#\s].*)/m.exec(text)?.[1] ?? name;
    const card = h(
      "button",
      { className: "card", onclick },
      h("strong", {}, title.slice(0, 100)),
      h("span", {}, details),
    );
    return h("li", {}, card, Object.assign(button("Delete", remove, "quiet"), { ariaLabel: `Delete ${name}` }));
  }

  function showList(): void {
    const drafts = allDrafts().map(entry);
    const none = h("li", { className: "hint" }, "Whatever you edit is kept here, in this browser.");
    fill(list, ...drafts, drafts.length === 0 && none);
  }
  showList();
}
