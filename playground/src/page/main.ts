import { Engine } from "../engine";
import { alert } from "./alerts";
import type { App } from "./app";
import { setUpChanges } from "./controls/changes";
import { setUpFileBar } from "./controls/file-bar";
import { Picks } from "./controls/picks";
import { downloadDialog } from "./dialogs/downloads";
import { showDrafts } from "./dialogs/drafts";
import { acceptDrops } from "./dialogs/files";
import { showHelp } from "./dialogs/help";
import { showLibrary } from "./dialogs/library";
import { showShare } from "./dialogs/share";
import { byId } from "./dom";
import { setUpEditor } from "./editor/editor";
import firstExample from "./enzyme.crn";
import { Jobs } from "./jobs";
import { message } from "./messages";
import "./styles/index.css";
import { setUpTheme } from "./theme";
import { makeViews } from "./views";
import { Results } from "./views/results";
import { setUpTabs } from "./views/tabs";
import { isLink, LinkError, readLink } from "./work/links";
import { Store } from "./work/store";
import { newWork } from "./work/work";

// The colours and the chips wait for the first result, but not for a slow one.
const LONGEST_WAIT = 4000;

const engine = new Engine();
const store = new Store(newWork("enzyme.crn", firstExample));
let start = () => {};
const app: App = { engine, store, jobs: new Jobs(), started: new Promise<void>((resolve) => (start = resolve)) };

async function openLink(): Promise<void> {
  if (!isLink(location.hash)) return;
  try {
    store.open(await readLink(location.hash));
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    alert("opening", error.message);
  }
}

addEventListener("unhandledrejection", ({ reason }) => {
  const words = `That did not work: ${reason?.message ?? reason}. Your text is kept.`;
  const dialog = document.querySelector("dialog .content");
  if (dialog) dialog.prepend(message("error", "", words));
  else alert("fault", words);
});
setUpTheme();
await openLink();
addEventListener("hashchange", openLink);

// The address holds a link for as long as that is what is shown. After a change, a reload must bring back the change.
let isFirst = true;
store.subscribe((work, before) => {
  document.body.classList.toggle("is-handout", work.isHandout);
  if (!isFirst && before === null) alert("opening", null);
  if (!isFirst && location.hash) history.replaceState(null, "", location.href.split("#")[0]);
  isFirst = false;
});

const views = makeViews(app);
new Results(app, views).addEventListener("shown", start);
setTimeout(start, LONGEST_WAIT);
setUpTabs(store, views);
setUpEditor(app);
setUpFileBar(store);
setUpChanges(store);
new Picks(app);
acceptDrops(app);

byId("open-library").onclick = () => showLibrary(app);
byId("open-drafts").onclick = () => showDrafts(app);
byId("open-downloads").onclick = downloadDialog(app);
byId("open-share").onclick = () => showShare(store.work);
byId("open-help").onclick = () => showHelp(app);
byId("skip").onclick = () => byId("result").focus();

// On a phone the chips would push the result off the first screen.
const phone = matchMedia("screen and (max-width: 800px)");
const foldPicks = () => (byId<HTMLDetailsElement>("picks").open = !phone.matches);
phone.addEventListener("change", foldPicks);
foldPicks();

// The editor draws only the lines that are in sight.
addEventListener("beforeprint", () => {
  const changes = [...byId("changes").querySelectorAll("button")].map((pill) => pill.textContent).join("; ");
  byId("printed-network").textContent = store.work.text + (changes && `\nWith these changes: ${changes}`);
});
