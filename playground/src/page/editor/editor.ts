import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { searchKeymap } from "@codemirror/search";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers, placeholder, tooltips } from "@codemirror/view";
import type { App } from "../app";
import { byId } from "../dom";
import { assistance } from "./assistance";
import { editingCommands } from "./commands";
import { reading } from "./reading";

/** Tab is left to the browser, so that the keyboard can always leave the editor. */
export function setUpEditor({ engine: { language }, store, started }: App): void {
  const commands = editingCommands(language);
  const extensions = [
    lineNumbers(),
    highlightActiveLineGutter(),
    history(),
    EditorView.lineWrapping,
    tooltips({ parent: document.body }),
    placeholder("Such as A + B <-> C @ k1, k-1"),
    EditorView.contentAttributes.of({ "aria-label": "The network's text" }),
    reading(language, started),
    assistance(language),
    commands.extension,
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
    EditorView.updateListener.of((update) => update.docChanged && store.change({ text: update.state.doc.toString() })),
  ];
  let view = new EditorView();
  store.subscribe((work, before) => {
    if (before !== null) return;

    // A new editor has no history, so Undo cannot write one network over the draft of another.
    view.destroy();
    view = new EditorView({ doc: work.text, extensions, parent: byId("editor") });
  });
  byId("format").onclick = () => commands.format(view);
  byId("rename").onclick = () => commands.rename(view);
}
