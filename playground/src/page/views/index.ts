import type { App } from "../app";
import { commandChooser } from "../controls/command-chooser";
import type { ViewName } from "../work/work";
import { CommandView } from "./command-view";
import { ExerciseView } from "./exercise";
import { LessonsView } from "./lessons";
import { SlidersView } from "./sliders";
import type { View } from "./view";

/** The title, and all from the derivation on. A law that has no derivation keeps its whole report. */
function derivation(sections: Element[][]): Element[][] {
  const start = sections.findIndex(([first]) => first?.matches("h2") && first.textContent === "The derivation");
  return start < 0 ? sections : [sections[0]!.slice(0, 1), ...sections.slice(start)];
}

export function makeViews(app: App): Record<ViewName, View> {
  const chooser = commandChooser(app.engine, (command) => app.store.change({ command }));
  app.store.subscribe((work) => work.view === "more" && chooser.select(work.command));
  return {
    law: new CommandView(app, { label: "Rate law", command: "rate-law" }),
    derivation: new CommandView(app, {
      label: "Derivation",
      command: "rate-law",
      options: { "--explain": true },
      select: derivation,
    }),
    timescales: new CommandView(app, { label: "Timescales", command: "analyse" }),
    sliders: new SlidersView(app),
    exercise: new ExerciseView(app),
    more: new CommandView(app, { label: "More", chooser: chooser.element }),
    lessons: new LessonsView(app),
  };
}
