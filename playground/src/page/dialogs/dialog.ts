import { button, h } from "../dom";

/** Shows a modal dialog, which is removed when it closes. The browser keeps the focus within it, and gives it back. */
export function showDialog(title: string, ...content: (Node | false)[]): HTMLDialogElement {
  document.querySelector("dialog")?.close();
  const header = h(
    "header",
    {},
    h("h2", {}, title),
    button("Close", () => dialog.close(), "quiet"),
  );
  const dialog: HTMLDialogElement = h(
    "dialog",
    { ariaLabel: title },
    header,
    h("div", { className: "content" }, ...content),
  );
  dialog.addEventListener("close", () => dialog.remove());
  dialog.onmousedown = (event) => void (event.target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
