import type { App } from "../app";
import { fill, h } from "../dom";
import { newWork, titleOf, viewFor } from "../work/work";
import { showDialog } from "./dialog";

const FOLDERS: Record<string, string> = { paper: "From the paper", stiff: "Stiff test problems" };

/** The heading under which the manual lists each network of the course, and what it says that it teaches. */
async function readCourse(): Promise<Map<string, { group: string; teaches: string }>> {
  const { pageText } = await import("../lessons/pages");
  const rows = (await pageText("course")).split(/^## /m).flatMap((section) =>
    [...section.matchAll(/^\| `(.+?)` \| (.+) \|/gm)].map(([, name, teaches]) => {
      return [name!, { group: section.split(/\r?\n/)[0]!, teaches: teaches!.replaceAll("`", "") }] as const;
    }),
  );
  return new Map(rows);
}

export async function showLibrary({ engine, store }: App): Promise<void> {
  const search = h("input", {
    type: "search",
    placeholder: "Search",
    ariaLabel: "Search the examples",
    autofocus: true,
  });
  const list = h("div", {}, h("p", {}, "Loading…"));
  const dialog = showDialog("Examples", search, list);
  dialog.className = "large";

  const [{ examples }, course] = await Promise.all([engine.catalogue(), readCourse()]);
  const entries = examples.map(({ name, folder, text }) => {
    const listed = folder === "course" ? course.get(name) : undefined;
    const { group = FOLDERS[folder] ?? folder, teaches = "" } = listed ?? {};
    const title = titleOf(text) ?? name;
    const onclick = () => {
      const isKept = ["sliders", "exercise"].includes(store.work.view);
      const view = isKept ? store.work.view : viewFor(text);
      store.open(newWork(`${name}.crn`, text, { view, page: store.work.page }));
      dialog.close();
    };
    const card = h("button", { className: "card", onclick }, h("strong", {}, title), h("span", {}, teaches));
    const place = listed ? [...course.keys()].indexOf(name) : course.size;
    return { group, place, card, words: `${name} ${title} ${teaches} ${group}`.toLowerCase() };
  });
  entries.sort((one, other) => one.place - other.place);

  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const found = entries.filter((entry) => words.every((word) => entry.words.includes(word)));
    const groups = [...new Set(found.map((entry) => entry.group))].flatMap((group) => [
      h("h3", {}, group),
      h("div", { className: "cards" }, ...found.filter((entry) => entry.group === group).map((entry) => entry.card)),
    ]);
    fill(list, ...groups, found.length === 0 && h("p", { role: "status" }, "No example has those words."));
  };
  search.oninput = filter;
  filter();
}
