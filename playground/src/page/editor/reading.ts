import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, ViewPlugin, type DecorationSet, type ViewUpdate } from "@codemirror/view";
import type { Language, Problem, Reading } from "../../engine";
import { button, byId, fill, h, sentence } from "../dom";
import { applyChanges } from "./changes";

const PAUSE_AFTER_KEY = 40;
// A line that is being typed is seldom right yet.
const PAUSE_BEFORE_MISTAKES = 450;
const MOST_LISTED = 20;

const setColours = StateEffect.define<DecorationSet>();

// Until the service has read a change, the old colours move with the text.
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((one) => one.is(setColours))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** Colours, underlined mistakes and their fixes, from the language service. */
export function reading(language: Language, started: Promise<unknown>): Extension {
  const reader = ViewPlugin.define((view) => new Reader(view, language, started));
  const fixHere = (view: EditorView) => (view.plugin(reader)!.fixAtCursor(), true);
  return [colours, reader, keymap.of([{ key: "Mod-.", run: fixHere }])];
}

class Reader {
  private controller = new AbortController();
  private timer = 0;

  /** Those of the present text, and so none while it is being read. */
  private problems: Problem[] = [];

  constructor(
    private readonly view: EditorView,
    private readonly language: Language,
    private readonly started: Promise<unknown>,
  ) {
    fill(byId("problems"));
    this.readSoon();
  }

  update(update: ViewUpdate): void {
    if (update.docChanged) this.readSoon();
  }

  destroy(): void {
    clearTimeout(this.timer);
    this.controller.abort();
  }

  fixAtCursor(): void {
    const line = this.view.state.doc.lineAt(this.view.state.selection.main.head);
    const problem = this.problems.find(({ range, fix }) => fix && range.start <= line.to && range.end >= line.from);
    if (problem) this.fix(problem);
  }

  private readSoon(): void {
    this.destroy();
    this.problems = [];
    const { signal } = (this.controller = new AbortController());
    this.timer = setTimeout(async () => {
      await this.started;
      const reading = await this.language.read(this.view.state.doc.toString(), { signal }).catch(() => undefined);
      if (reading && !signal.aborted) this.show(reading);
    }, PAUSE_AFTER_KEY);
  }

  private show({ colours, problems }: Reading): void {
    const marks = colours.map(({ range, kind }) =>
      Decoration.mark({ class: `is-${kind.toLowerCase()}` }).range(range.start, range.end),
    );
    this.view.dispatch({ effects: setColours.of(Decoration.set(marks)) });
    if (problems.length === 0 || this.view.state.doc.length === 0) this.showProblems([]);
    else this.timer = setTimeout(() => this.showProblems(problems), PAUSE_BEFORE_MISTAKES);
  }

  private showProblems(problems: Problem[]): void {
    this.problems = problems;
    const underlines = problems.map((one) => this.underline(one));
    this.view.dispatch(setDiagnostics(this.view.state, underlines));
    const more = problems.length > MOST_LISTED && h("li", {}, `${problems.length - MOST_LISTED} more are underlined.`);
    fill(byId("problems"), ...problems.slice(0, MOST_LISTED).map((one) => this.entry(one)), more);

    // The list takes its room from the editor, and could cover the line that is being typed.
    if (problems.length > 0 && this.view.hasFocus) this.view.dispatch({ scrollIntoView: true });
  }

  private underline(problem: Problem): Diagnostic {
    return {
      from: problem.range.start,
      to: problem.range.end,
      severity: problem.isError ? "error" : "warning",
      message: wordsOf(problem),
      actions: problem.fix && [{ name: "Fix", apply: () => this.fix(problem) }],
    };
  }

  private entry(problem: Problem): HTMLElement {
    const { view } = this;
    const line = view.state.doc.lineAt(problem.range.start).number;
    const goThere = () => {
      view.dispatch({
        selection: { anchor: Math.min(problem.range.start, view.state.doc.length) },
        scrollIntoView: true,
      });
      view.focus();
    };
    return h(
      "li",
      { className: `message is-${problem.isError ? "error" : "warning"}` },
      button(`Line ${line}`, goThere, "quiet"),
      h("span", {}, !problem.isError && "Warning. ", wordsOf(problem)),
      problem.fix && button("Fix", () => this.fix(problem)),
    );
  }

  private fix(problem: Problem): void {
    if (this.problems.includes(problem)) applyChanges(this.view, [problem.fix!]);
  }
}

const wordsOf = ({ message, remedy }: Problem) => `${sentence(message)} ${remedy && sentence(remedy)}`;
