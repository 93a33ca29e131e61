import type { Control } from "../engine";
import { byId } from "./dom";

interface Job {
  controller: AbortController;
  stage: string;
}

/** The work that is going on, as the status line shows it. Stop ends all of it. */
export class Jobs extends EventTarget {
  private readonly running = new Set<Job>();

  constructor() {
    super();
    byId("stop").onclick = () => {
      for (const job of this.running) job.controller.abort();
      this.dispatchEvent(new Event("stop"));
    };
  }

  /** Gives undefined if the work was ended. */
  async run<T>(label: string, controller: AbortController, work: (control: Required<Control>) => Promise<T>) {
    const job = { controller, stage: `${label}…` };
    const onProgress = (stage: string) => {
      job.stage = `${label}: ${stage}…`;
      this.show();
    };
    this.running.add(job);
    this.show();
    try {
      const result = await work({ signal: controller.signal, onProgress });
      return controller.signal.aborted ? undefined : result;
    } catch (error) {
      if (controller.signal.aborted) return undefined;
      throw error;
    } finally {
      this.running.delete(job);
      this.show();
    }
  }

  private show(): void {
    const [first] = this.running;
    byId("stage").textContent = first?.stage ?? "Runs in your browser. Your text is sent nowhere.";
    byId("stop").hidden = first === undefined;
    document.body.classList.toggle("is-working", first !== undefined);
  }
}
