import { button, byId, h } from "./dom";

const shown = new Map<string, HTMLElement>();

/** Says something above the page until it is dismissed, or until its topic has other words or none. */
export function alert(topic: "opening" | "files" | "storage" | "fault", words: string | null): void {
  if (shown.get(topic)?.firstChild?.textContent === words) return;
  shown.get(topic)?.remove();
  shown.delete(topic);
  if (words === null) return;
  const line: HTMLElement = h(
    "p",
    { className: "alert" },
    h("span", {}, words),
    button("Dismiss", () => line.remove(), "quiet"),
  );
  shown.set(topic, byId("alerts").appendChild(line));
}
