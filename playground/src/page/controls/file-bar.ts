import { alert } from "../alerts";
import { byId } from "../dom";
import { hasUnstoredDrafts } from "../work/drafts";
import type { Store } from "../work/store";
import { fileName, titleOf } from "../work/work";

const UNSTORED =
  "This browser's storage is full or switched off, so your drafts last only as long as this tab. " +
  "Download what you want to keep, or make a link with Share.";

/** The file's name, and whether its draft is safe. */
export function setUpFileBar(store: Store): void {
  const name = byId<HTMLInputElement>("file-name");
  name.onchange = () => store.change({ name: (name.value = fileName(name.value)) });
  store.subscribe((work, before) => {
    if (work.name !== before?.name) name.value = work.name;
    document.title = `${titleOf(work.text) ?? work.name} · CrnTimescales`;
    byId("kept").textContent = store.draftId === null ? "" : hasUnstoredDrafts() ? "Not saved" : "Draft saved";
    alert("storage", hasUnstoredDrafts() ? UNSTORED : null);
  });
  addEventListener("beforeunload", (event) => hasUnstoredDrafts() && event.preventDefault());
}
