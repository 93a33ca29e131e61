import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { Prec, type Extension } from "@codemirror/state";
import {
  activateHover,
  closeHoverTooltips,
  hoverTooltip,
  keymap,
  type EditorView,
  type Tooltip,
} from "@codemirror/view";
import type { Language } from "../../engine";
import { h } from "../dom";
import { askAbout } from "./changes";

/** Completion and hover, from the language service. */
export function assistance(language: Language): Extension {
  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/\p{L}[\p{L}\d_]*/u)) return null;
    const all = await language.complete(context.state.doc.toString(), context.pos);
    const range = all[0]?.change.range;
    if (range === undefined) return null;
    const options = all.map(({ label, detail, change }) => ({ label, detail, apply: change.newText }));
    return { from: range.start, to: range.end, options };
  }

  async function describe(view: EditorView, at: number): Promise<Tooltip | null> {
    const hover = await askAbout(view, (text) => language.describe(text, at));
    if (!hover) return null;
    const lines = hover.lines.length > 0 && h("pre", {}, hover.lines.join("\n"));
    const dom = h("div", { className: "hover", role: "status" }, h("strong", {}, hover.heading), lines);
    return { pos: hover.range.start, end: hover.range.end, create: () => ({ dom }) };
  }

  // CodeMirror drops a hover that is awaited when anything changes, such as the colours. So the key's is fetched first.
  let fetched: Tooltip | null = null;
  const describeHere = (view: EditorView) => {
    const at = view.state.selection.main.head;
    void describe(view, at).then((tooltip) => {
      fetched = tooltip;
      if (tooltip) activateHover(view, at, 1, { until: (change) => change.docChanged || !!change.selection });
      fetched = null;
    });
    return true;
  };
  const close = (view: EditorView) => (view.dispatch({ effects: closeHoverTooltips }), false);
  return [
    // A new name often starts like an old one, so Enter ends the line until an entry has been chosen.
    autocompletion({ override: [complete], selectOnOpen: false, icons: false }),
    hoverTooltip((view, at) => fetched ?? describe(view, at), { hideOnChange: true }),
    Prec.high(
      keymap.of([
        { key: "Mod-i", run: describeHere },
        { key: "Escape", run: close },
      ]),
    ),
  ];
}
