import type { Failure, Outcome } from "../engine";
import { h, sentence } from "./dom";

const HEADINGS: Record<Failure["kind"], string> = {
  input: "That cannot be done.",
  noReduction: "No reduction.",
  limit: "A limit was reached.",
  fault: "The program has a fault. Your text is kept.",
  crash: "There is no result.",
  unavailable: "There is no result.",
};

export function message(kind: "error" | "warning" | "note", heading: string, ...clauses: (string | undefined)[]) {
  const words = clauses.flatMap((clause) => (clause ? [sentence(clause)] : [])).join(" ");
  return h("p", { className: `message is-${kind}` }, heading && h("strong", {}, heading), " ", words);
}

/** Marks a message whose cause another run may not meet. */
export function worthRepeating(line: HTMLElement): HTMLElement {
  line.classList.add("may-pass");
  return line;
}

export const hasFailed = (outcome: Outcome) =>
  outcome.failure !== undefined || outcome.diagnostics.some((one) => one.isError);

/** Why a run has no result, or only part of one. */
export function failureOf({ diagnostics, failure }: Outcome): HTMLElement | undefined {
  const mistake = diagnostics.find((one) => one.isError);
  if (mistake) {
    const line = message("error", mistake.line > 0 ? `Line ${mistake.line}.` : "", mistake.message);
    line.append(h("span", { className: "remedy" }, mistake.remedy && ` ${sentence(mistake.remedy)}`));
    return line;
  }
  if (failure === undefined) return undefined;
  const line = message("error", HEADINGS[failure.kind], failure.message, failure.remedy);
  return failure.kind === "crash" || failure.kind === "unavailable" ? worthRepeating(line) : line;
}

export const warningsOf = (outcome: Outcome) =>
  outcome.notices.filter((one) => one.isWarning).map((one) => message("warning", "Warning.", one.message, one.remedy));

export const notesOf = (outcome: Outcome) =>
  outcome.notices.filter((one) => !one.isWarning).map((one) => sentence(one.message));
