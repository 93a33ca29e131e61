import type { Control, Outcome } from "../../engine";
import type { App } from "../app";
import { button, fill, h } from "../dom";
import { failureOf, warningsOf } from "../messages";
import { requestFor } from "../requests";
import type { Chosen, Work } from "../work/work";
import { Report, sectionsOf } from "./report";
import type { Shown, View } from "./view";

/** A question on the mechanism, a place for the answer with its mark, and the solution for whoever asks. */
export class ExerciseView implements View {
  readonly label = "Exercise";
  readonly element: HTMLElement;
  private readonly question = new Report();
  private readonly solution = new Report();
  private readonly verdict = h("div", { className: "verdict report", role: "status" });
  private readonly reveal = button("", () => this.showSolution(!this.isSolutionShown));
  private readonly answer = h("input", { id: "answer", spellcheck: false, autocomplete: "off", autocapitalize: "off" });
  private solutionBlocks: Element[] = [];
  private isSolutionShown = false;
  private marking = new AbortController();

  constructor(private readonly app: App) {
    this.answer.oninput = () => {
      this.forgetMark();
      app.store.change({ answer: this.answer.value });
    };
    const onsubmit = (event: Event) => {
      event.preventDefault();
      void this.mark();
    };
    const form = h(
      "form",
      { className: "answer", onsubmit },
      h("label", { htmlFor: "answer" }, "Your rate law"),
      h("div", {}, this.answer, h("button", { className: "primary" }, "Mark it")),
      h("small", {}, "Type it as you would write it, such as ", h("code", {}, "k1[A]^2/(k-1 + k2*sqrt([B]))"), "."),
    );
    const leave = button("Open the network in the editor", () => app.store.change({ isHandout: false }), "quiet leave");
    const tools = h("div", { className: "row" }, this.reveal, leave);
    const sheet = h("div", { className: "sheet" }, form, this.verdict, tools);
    this.element = h("div", { className: "view exercise" }, this.question.element, sheet, this.solution.element);
  }

  async show(work: Work, control: Control): Promise<Shown> {
    this.forgetMark();
    const outcome = await this.run(work, { "--exercise": true }, control);
    if (outcome.html !== undefined) {
      const blocks = sectionsOf(outcome.html).flat();
      const end = blocks.findIndex((block) => block.matches(".page-break"));
      this.question.show(blocks.slice(0, end));
      this.solutionBlocks = blocks.slice(end + 1);
      this.showSolution(this.isSolutionShown);
    }
    return { isCurrent: outcome.html !== undefined, messages: [failureOf(outcome), ...warningsOf(outcome)] };
  }

  clear(): void {
    this.question.show([]);
    this.solutionBlocks = [];
    this.answer.value = this.app.store.work.answer;
    this.showSolution(false);
    this.forgetMark();
  }

  private showSolution(isShown: boolean): void {
    this.isSolutionShown = isShown;
    this.reveal.textContent = isShown ? "Hide the solution" : "Show the solution";
    this.solution.show(isShown ? this.solutionBlocks : []);
  }

  private forgetMark(): void {
    this.marking.abort();
    delete this.verdict.dataset.mark;
    fill(this.verdict);
  }

  private async mark(): Promise<void> {
    this.forgetMark();
    const { work } = this.app.store;
    if (work.answer.trim() === "") return this.answer.focus();
    this.marking = new AbortController();
    const outcome = await this.app.jobs.run("Marking", this.marking, (control) =>
      this.run(work, { "--check": work.answer.trim() }, control),
    );
    if (outcome === undefined) return;
    if (outcome.html === undefined) return fill(this.verdict, failureOf(outcome));

    // The sections after the verdict would give the law away.
    this.verdict.dataset.mark = JSON.parse(outcome.json!).check;
    fill(this.verdict, ...sectionsOf(outcome.html)[0]!.filter((block) => !block.matches("h1, nav")));
    this.verdict.scrollIntoView({ block: "nearest" });
  }

  private async run(work: Work, options: Chosen, control: Control): Promise<Outcome> {
    const request = await requestFor(this.app.engine, work, "rate-law", { ...options, "--explain": false });
    return this.app.engine.run({ ...request, view: true, json: "--check" in options }, control);
  }
}
