import { h } from "../dom";

/** Lowers the digits of a formula such as N2O5, and the suffix of a constant such as k-1. */
export function setName(name: string, kind: "species" | "constant"): (Node | string)[] {
  if (kind === "species") {
    const parts = /^([A-Z][a-z]?\d?)+[*•]?$/.test(name) ? name.split(/(\d)/) : [name];
    return parts.map((part, i) => (i % 2 ? h("sub", {}, part) : part));
  }
  const [, letter, suffix] = /^(\p{L})(-?\d+)$/u.exec(name) ?? [];
  return suffix ? [h("i", {}, letter), h("sub", {}, suffix.replace("-", "−"))] : [name === "eps" ? "ε" : name];
}

export function setEquation(equation: string): (Node | string)[] {
  const signs: Record<string, string> = { "->": "→", "<->": "⇌", "0": "∅" };
  return equation.split(/( )/).flatMap((word) => {
    const [, count = "", name = ""] = /^(\d*)(.*)$/s.exec(word)!;
    return Object.hasOwn(signs, word) ? [signs[word]!] : [count, ...setName(name, "species")];
  });
}
