import { byId } from "./dom";
import { local } from "./work/storage";

const KEY = "crn.theme";
const system = matchMedia("(prefers-color-scheme: dark)");

/** Fires `change` when the colours do, for what is drawn on a canvas. */
export const theme = new EventTarget();

// The palette is the reports' own, which follows the system. So a choice rewrites the conditions of its rules.
function darkRules(rules: CSSRuleList): CSSMediaRule[] {
  return [...rules].flatMap((rule) => {
    if (rule instanceof CSSMediaRule) return rule.conditionText.includes("prefers-color-scheme") ? [rule] : [];
    return rule instanceof CSSLayerBlockRule ? darkRules(rule.cssRules) : [];
  });
}

export function setUpTheme(): void {
  const rules = darkRules(document.querySelector<HTMLLinkElement>("link[rel=stylesheet]")!.sheet!.cssRules);
  let choice = local.read(KEY);
  const isDark = () => (choice === null ? system.matches : choice === "dark");
  const paint = (dark: boolean) => {
    for (const rule of rules) rule.media.mediaText = dark ? "screen" : "not all";
    document.documentElement.style.colorScheme = dark ? "dark" : "light";
    byId("theme").ariaPressed = String(dark);
    theme.dispatchEvent(new Event("change"));
  };
  const follow = () => paint(isDark());

  byId("theme").onclick = () => {
    choice = isDark() !== system.matches ? null : isDark() ? "light" : "dark";
    if (choice === null) local.remove(KEY);
    else local.write(KEY, choice);
    follow();
  };
  system.addEventListener("change", follow);
  addEventListener("beforeprint", () => paint(false));
  addEventListener("afterprint", follow);
  follow();
}
