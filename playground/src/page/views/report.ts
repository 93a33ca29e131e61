import { h, parseHtml } from "../dom";

/** A report's blocks, cut before each of its main headings. The first part is the answer. */
export function sectionsOf(html: string): Element[][] {
  const sections: Element[][] = [[]];
  for (const block of parseHtml(html).children) {
    if (block.matches("h2")) sections.push([]);
    sections.at(-1)!.push(block);
  }
  return sections;
}

/** A typeset report that is changed in place, so that what stays the same neither flickers nor moves. */
export class Report {
  readonly element = h("article", { className: "report" });

  constructor() {
    // The page's fragment is for links to networks, so the contents scroll without it.
    this.element.onclick = (event) => {
      const target = (event.target as Element).closest("a")?.hash;
      if (!target) return;
      event.preventDefault();
      const heading = this.element.querySelector<HTMLElement>(target);
      heading?.setAttribute("tabindex", "-1");
      heading?.scrollIntoView();
      heading?.focus();
    };
  }

  show(blocks: Element[]): void {
    const [old, unused] = [this.element.children, new Map<string, Element[]>()];
    for (const block of old) unused.set(block.outerHTML, [...(unused.get(block.outerHTML) ?? []), block]);
    const wanted = blocks.map((block) => unused.get(block.outerHTML)?.shift() ?? block);
    for (const block of [...unused.values()].flat()) block.remove();
    wanted.forEach((block, i) => {
      const present = this.element.children[i] ?? null;
      if (present !== block) this.element.insertBefore(block, present);
    });
  }

  /** The start of a report that is still being made. If the answer is the one on show, the old report stays. */
  showEarly(sections: Element[][]): void {
    const shown = sectionsOf(this.element.innerHTML)[0]!;
    const answer = (blocks: Element[]) => blocks.flatMap((one) => (one.matches("nav") ? [] : one.outerHTML)).join("");
    if (answer(shown) === answer(sections[0]!)) return;
    this.show(sections.flat());
    this.element.classList.add("is-early");
  }

  /** The last pictures hold their place, marked as old, until there are new ones. */
  showKeepingPictures(sections: Element[][]): void {
    const headings = sections.map(([heading]) => heading?.textContent);
    const pictures = sectionsOf(this.element.querySelector("figure") ? this.element.innerHTML : "")
      .slice(1)
      .filter((blocks) => !headings.includes(blocks[0]!.textContent) && blocks.some((one) => one.matches("figure")))
      .flat();
    for (const block of pictures) block.classList.add("old-picture");
    this.show([...sections.flat(), ...pictures]);
  }

  /** A list of contents that came only with the pictures would push the answer down, and so is left out. */
  showWithPictures(blocks: Element[]): void {
    this.show(blocks.filter((block) => !block.matches("nav") || this.element.querySelector("nav")));
  }

  dropOldPictures(): void {
    for (const block of this.element.querySelectorAll(".old-picture")) block.remove();
  }
}
