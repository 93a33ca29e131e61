import type { EditorView } from "@codemirror/view";
import type { TextChange } from "../../engine";

export const specOf = ({ range, newText }: TextChange) => ({ from: range.start, to: range.end, insert: newText });

export function applyChanges(view: EditorView, changes: TextChange[]): void {
  view.dispatch({ changes: changes.map(specOf), userEvent: "edit", scrollIntoView: true });
  view.focus();
}

/** Asks about the present text. The answer is dropped if the text has changed by then, as its offsets would be wrong. */
export async function askAbout<T>(view: EditorView, ask: (text: string) => Promise<T>): Promise<T | undefined> {
  const { doc } = view.state;
  const answer = await ask(doc.toString());
  return view.state.doc === doc ? answer : undefined;
}
