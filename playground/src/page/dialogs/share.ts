import { button, fill, h } from "../dom";
import { message } from "../messages";
import { LinkError, writeLink } from "../work/links";
import type { Work } from "../work/work";
import { showDialog } from "./dialog";

const LONG_FOR_MAIL = 2000;

export function showShare(work: Work): void {
  const address = h("input", { readOnly: true, ariaLabel: "The link", onfocus: () => address.select() });
  const remark = h("div", { role: "status" });
  const copy = button("Copy", copyLink, "primary");

  async function copyLink(): Promise<void> {
    address.select();
    try {
      await navigator.clipboard.writeText(address.value);
      fill(remark, message("note", "", "The link is copied"));
    } catch {
      fill(
        remark,
        message("warning", "", "The browser does not let the page copy. The link is selected, so copy it yourself"),
      );
    }
  }

  async function show(shared: Work): Promise<void> {
    [address.value, copy.disabled] = ["", true];
    try {
      [address.value, copy.disabled] = [await writeLink(shared), false];
      const { length } = address.value;
      const caution = `The link has ${length} characters, and some mail programs cut one so long. A file is safer`;
      fill(remark, length > LONG_FOR_MAIL && message("warning", "", caution));
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      fill(remark, message("error", "", error.message));
    }
  }

  const choice = (title: string, words: string, shared: Work) => {
    const input = h("input", { type: "radio", name: "link", checked: shared === work, onchange: () => show(shared) });
    return h("label", { className: "choice" }, input, h("strong", {}, title), h("span", {}, words));
  };
  showDialog(
    "Share",
    choice("This view", "The network, your choices and the open tab, as you see them.", work),
    choice("An exercise", "The question and a place to answer. The solution is hidden until a student asks for it.", {
      ...work,
      view: "exercise",
      isHandout: true,
      answer: "",
    }),
    h("div", { className: "row link" }, address, copy),
    remark,
    h("p", { className: "hint" }, "The link itself holds the whole network. Nothing is stored on a server."),
  );
  void show(work);
}
