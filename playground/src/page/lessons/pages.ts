import { Marked } from "marked";
import { h, parseHtml } from "../dom";

// The bundler makes a file of its own for each page and picture that these patterns match.
export const pageText = async (path: string): Promise<string> => (await import(`../../../../docs/${path}.md`)).default;
const pictureAddress = async (path: string): Promise<string> =>
  (await import(`../../../../docs/pictures/${path}.svg`)).default;

const markdown = new Marked({
  renderer: {
    code({ text, lang }) {
      const listing = h("pre", {}, h("code", {}, `${text}\n`));
      listing.dataset.info = lang ?? "";
      return listing.outerHTML;
    },
  },
});

/** A page of the documentation, by its path there without the ending. `go` is called for a link to another. */
export async function renderPage(path: string, go: (page: string) => void): Promise<HTMLElement> {
  const content = parseHtml(await markdown.parse(await pageText(path)));
  const resolve = (address: string) => new URL(address, `file:///docs/${path}.md`).href;
  for (const picture of content.querySelectorAll("img")) {
    const name = /^file:\/\/\/docs\/pictures\/(.*)\.svg$/.exec(resolve(picture.getAttribute("src")!))?.[1];
    if (name) picture.src = await pictureAddress(name);
    else picture.remove();
  }
  for (const link of content.querySelectorAll("a")) {
    const [, page, anchor = ""] = /^file:\/\/\/docs\/(.*)\.md(#.*)?$/.exec(resolve(link.getAttribute("href")!)) ?? [];
    if (page === undefined) link.replaceWith(...link.childNodes);
    link.href = "#";
    link.onclick = (event) => {
      event.preventDefault();
      go(page + anchor);
    };
  }
  for (const heading of content.querySelectorAll("h2, h3")) {
    heading.id = `doc-${heading
      .textContent!.toLowerCase()
      .replace(/[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-")}`;
  }
  for (const table of content.querySelectorAll("table")) {
    const scroller = h("div", { className: "scroll" });
    table.replaceWith(scroller);
    scroller.append(table);
  }
  return h("article", { className: "report lesson" }, content);
}
