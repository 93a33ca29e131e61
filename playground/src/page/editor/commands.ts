import { EditorView, keymap, showDialog } from "@codemirror/view";
import type { Language } from "../../engine";
import { sentence } from "../dom";
import { applyChanges, askAbout } from "./changes";

const cursorOf = (view: EditorView) => view.state.selection.main.head;

function tell(view: EditorView, words: string): void {
  showDialog(view, { label: words, focus: true });
}

/** Formatting, renaming and going to a definition, from the language service. */
export function editingCommands(language: Language) {
  async function format(view: EditorView): Promise<void> {
    const changes = await askAbout(view, (text) => language.format(text));
    if (changes) applyChanges(view, changes);
  }

  async function rename(view: EditorView): Promise<void> {
    const name = await askAbout(view, (text) => language.findName(text, cursorOf(view)));
    if (name === undefined) return;
    if (name === null) return tell(view, "Put the cursor on a name to rename it.");
    const { doc } = view.state;
    const old = doc.sliceString(name.start, name.end);
    const input = { name: "name", value: old, spellcheck: "false", autocapitalize: "off" };
    const dialog = showDialog(view, { label: `Rename ${old} to`, input, submitLabel: "Rename", focus: true });
    const form = await dialog.result;
    view.dispatch({ effects: dialog.close });
    if (form === null || view.state.doc !== doc) return;
    const typed = `${new FormData(form).get("name")}`.trim();
    const renaming = await askAbout(view, (text) => language.rename(text, name.start, typed));
    if (renaming?.refusal) tell(view, sentence(renaming.refusal));
    else if (renaming) applyChanges(view, renaming.changes);
  }

  async function goToDefinition(view: EditorView, at = cursorOf(view)): Promise<void> {
    const range = await askAbout(view, (text) => language.findDefinition(text, at));
    if (range) view.dispatch({ selection: { anchor: range.start, head: range.end }, scrollIntoView: true });
  }

  const bind = (key: string, command: (view: EditorView) => unknown) => ({
    key,
    run: (view: EditorView) => (command(view), true),
  });
  const extension = [
    keymap.of([
      bind("Shift-Alt-f", format),
      bind("F2", rename),
      bind("F12", goToDefinition),
      bind("Mod-b", goToDefinition),
    ]),
    EditorView.domEventHandlers({
      click(event, view) {
        const at = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
        if (at !== null) void goToDefinition(view, at);
      },
    }),
  ];
  return { extension, format, rename };
}
