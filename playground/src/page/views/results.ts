import type { App } from "../app";
import { byId, fill, h } from "../dom";
import { failureOf, message, worthRepeating } from "../messages";
import type { ViewName, Work } from "../work/work";
import type { Shown, View } from "./view";

const PAUSE_AFTER_KEY = 40;
const PAUSE_BEFORE_PICTURES = 1500;

const keyOf = (work: Work) => JSON.stringify([work.name, work.text, work.options, work.command, work.page]);

/** Keeps the open view in step with the work, and says when it is not. */
export class Results extends EventTarget {
  private readonly pane = byId("result");
  private readonly done = new Map<View, Shown & { key: string; hasPictures?: boolean }>();
  private readonly filled = new Set<View>();
  private readonly scrolls = new Map<View, number>();
  private controller = new AbortController();
  private timer = 0;
  private isUpdating = false;

  constructor(
    private readonly app: App,
    private readonly views: Record<ViewName, View>,
  ) {
    super();
    fill(this.pane, ...Object.values(views).map((view) => view.element));
    app.store.subscribe((work, before) => this.follow(work, before));
    app.jobs.addEventListener("stop", () => this.stopped());
    byId("resume").onclick = () => {
      this.done.delete(this.view);
      this.restart(0);
      this.pane.focus();
    };
    this.pane.onscroll = () => this.scrolls.set(this.view, this.pane.scrollTop);
  }

  private get view(): View {
    return this.views[this.app.store.work.view];
  }

  private follow(work: Work, before: Work | null): void {
    if (before === null) this.clear();
    if (work.view !== before?.view) {
      for (const view of Object.values(this.views)) view.element.hidden = view !== this.view;
      this.pane.scrollTop = this.scrolls.get(this.view) ?? 0;
      fill(byId("trouble"));
      this.restart(0);
    } else if (keyOf(work) !== keyOf(before)) {
      // Ending the run at each move of a slider would draw nothing until the drag was over.
      const isDrag = work.view === "sliders" && work.text === before.text;
      if (!isDrag || !this.isUpdating) this.restart(work.text === before.text ? 0 : PAUSE_AFTER_KEY);
    }
  }

  private clear(): void {
    this.done.clear();
    this.filled.clear();
    this.scrolls.clear();
    for (const view of Object.values(this.views)) view.clear();
  }

  private restart(pause: number): void {
    this.end();
    this.controller = new AbortController();
    this.isUpdating = true;
    this.pane.ariaBusy = "true";
    this.markStale(true);
    byId("resume").hidden = true;
    this.timer = setTimeout(() => this.update(this.controller), pause);
  }

  private end(): void {
    clearTimeout(this.timer);
    this.controller.abort();
    this.isUpdating = false;
  }

  private async update(controller: AbortController): Promise<void> {
    const [view, work] = [this.view, this.app.store.work];
    const key = keyOf(work);
    if (this.done.get(view)?.key !== key) {
      this.done.delete(view);
      const shown = await this.compute(view, work, controller);
      if (shown === undefined) return;
      this.done.set(view, { ...shown, key });
    }

    const shown = this.done.get(view)!;
    if (shown.isCurrent) this.filled.add(view);
    this.say(shown);
    if (keyOf(this.app.store.work) !== key) return this.update(controller);
    this.isUpdating = false;
    this.pane.ariaBusy = "false";
    this.dispatchEvent(new Event("shown"));
    if (shown.isCurrent && view.addPictures && !shown.hasPictures) {
      this.timer = setTimeout(async () => {
        const outcome = await this.app.jobs.run("Pictures", controller, (control) => view.addPictures!(work, control));
        shown.hasPictures = !controller.signal.aborted;
        if (outcome?.failure && outcome.html === undefined) {
          this.say({
            ...shown,
            messages: [...shown.messages, h("p", {}, "There are no pictures."), failureOf(outcome)],
          });
        }
      }, PAUSE_BEFORE_PICTURES);
    }
  }

  private async compute(view: View, work: Work, controller: AbortController): Promise<Shown | undefined> {
    if (work.text.trim() === "" && view !== this.views.lessons) {
      view.clear();
      this.filled.delete(view);
      return { isCurrent: false, messages: [message("note", "", "Type a mechanism, or open one from Examples")] };
    }
    try {
      return await this.app.jobs.run(view.label, controller, (control) => view.show(work, control));
    } catch (error) {
      const words = error instanceof Error ? error.message : `${error}`;
      return { isCurrent: false, messages: [worthRepeating(message("error", "There is no result.", words))] };
    }
  }

  private stopped(): void {
    if (this.isUpdating) {
      this.say({ isCurrent: false, messages: [message("note", "Stopped.", "Your text is kept")] });
      this.pane.ariaBusy = "false";
    }
    this.end();
    byId("resume").hidden = false;
    byId("resume").focus();
  }

  private say({ isCurrent, messages }: Shown): void {
    const isOld = !isCurrent && this.filled.has(this.view) && !this.view.element.querySelector(".is-early");
    this.markStale(!isCurrent);
    byId("resume").hidden = !messages.some((line) => line?.matches(".may-pass"));
    fill(byId("trouble"), ...messages, isOld && h("p", {}, "The result above is from before the change."));
  }

  private markStale(isStale: boolean): void {
    this.pane.classList.toggle("is-stale", isStale);
  }
}
