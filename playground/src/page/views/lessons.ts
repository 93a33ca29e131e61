import type { App } from "../app";
import { button, byId, fill, h } from "../dom";
import { readCommandLine } from "../lessons/command-line";
import { newWork, type Work } from "../work/work";
import type { Shown, View } from "./view";

const CONTENTS = "lessons/README";

/** The lessons, and the pages of the manual that they lead to. Each network and command in them can be opened. */
export class LessonsView implements View {
  readonly label = "Lessons";
  readonly element = h("div", { className: "view" });
  private page = "";

  /** The listing that was last opened, to which the reader comes back. */
  private lastUsed: HTMLElement | undefined;

  constructor(private readonly app: App) {}

  async show({ page }: Work): Promise<Shown> {
    if (page !== this.page) {
      const [path = "", anchor] = page.split("#");
      const { renderPage } = await import("../lessons/pages");
      const go = (to: string) => this.app.store.change({ page: to });
      const article = await renderPage(path, go).catch(() => renderPage(CONTENTS, go));
      this.addButtons(article);
      const hadFocus = this.element.contains(document.activeElement);
      fill(this.element, path !== CONTENTS && button("← All lessons", () => go(CONTENTS), "quiet back"), article);
      this.page = page;
      byId("result").scrollTop = 0;
      if (anchor) document.getElementById(`doc-${anchor}`)?.scrollIntoView();
      if (hadFocus) byId("result").focus();
    }
    this.lastUsed?.scrollIntoView({ block: "center" });
    this.lastUsed = undefined;
    return { isCurrent: true, messages: [] };
  }

  /** A lesson stays open while its networks come and go. */
  clear(): void {}

  private addButtons(article: HTMLElement): void {
    const files = new Map<string, string>();
    for (const listing of article.querySelectorAll("pre")) {
      const [language, name] = (listing.dataset.info ?? "").split(" ");
      const text = listing.textContent ?? "";
      const buttons: HTMLElement[] = [];
      if (language === "crn") {
        if (name) files.set(name, text);
        const work = newWork(name ?? "network.crn", text);
        buttons.push(button(`Open ${work.name}`, () => this.open(listing, work)));
      }
      const lines = language === "console" ? (text.match(/^\$ .*/gm) ?? []) : [];
      lines.forEach((line, i) => {
        const workOf = readCommandLine(line.slice(2), files);
        if (workOf === null) return;
        const open = async () => this.open(listing, workOf(await this.app.engine.catalogue()));
        buttons.push(button(lines.length === 1 ? "Try it" : `Try command ${i + 1}`, open));
      });
      if (buttons.length > 0) listing.before(h("div", { className: "opener" }, ...buttons));
    }
  }

  private open(listing: HTMLElement, work: Work): void {
    this.lastUsed = listing;
    this.app.store.open({ ...work, page: this.page });
    byId("result").focus();
  }
}
