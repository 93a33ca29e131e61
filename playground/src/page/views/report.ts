import { h, parseHtml } from "../dom";

/** A report's blocks, cut before each of its main headings. The first part is the answer, and then the contents. */
export function sectionsOf(html: string): Element[][] {
  const sections: Element[][] = [[]];
  for (const block of parseHtml(html).children) {
    if (block.matches("h2")) sections.push([]);
    sections.at(-1)!.push(block);
  }
  sections[0]!.sort((one, other) => Number(one.matches("nav")) - Number(other.matches("nav")));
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

  /** The start of a report that is still being made. After its answer, any older report holds its place. */
  showEarly(sections: Element[][]): void {
    const rest = this.element.querySelectorAll(":scope > :is(nav, h2), :scope > :is(nav, h2) ~ *");
    this.show(rest.length > 0 ? [...sections[0]!.filter((one) => !one.matches("nav")), ...rest] : sections[0]!);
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

  /** A list of contents that came only with the pictures would push the rest down, and so is left out. */
  showWithPictures(blocks: Element[]): void {
    this.show(blocks.filter((block) => !block.matches("nav") || this.element.querySelector("nav")));
  }

  dropOldPictures(): void {
    for (const block of this.element.querySelectorAll(".old-picture")) block.remove();
  }
}
