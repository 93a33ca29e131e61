type Child = Node | string | false | null | undefined;

/** Makes an element. Strings become text, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(label: string, onclick: () => unknown, className = ""): HTMLButtonElement {
  return h("button", { type: "button", onclick, className }, label);
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Only for the library's reports, which escape the user's text, and for our own documentation. */
export function parseHtml(html: string): DocumentFragment {
  return h("template", { innerHTML: html }).content;
}

/** Of the tool's clauses, one that starts with a name keeps its letter case, and a line to copy gets no full stop. */
export function sentence(clause: string): string {
  const start = /^(a (?=\.?[a-z]{3})|(an|no|it|if|in|to)\b|[a-z]{3,}[ ,:])/.test(clause) && !/^eps\b/.test(clause);
  return (start ? clause[0]!.toUpperCase() + clause.slice(1) : clause) + (/[.?!]$|write: /.test(clause) ? "" : ".");
}
