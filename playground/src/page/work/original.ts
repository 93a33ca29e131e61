import type { Request } from "../../engine";
import type { Work } from "./work";

/** A file that was converted on opening, with the files and options that it was read with. */
export type Original = Required<Pick<Request, "file" | "beside" | "options">>;

// It may be far larger than storage takes, so it lasts only as long as the page.
let last: { text: string; original: Original } | undefined;

export function keepOriginal({ text }: Work, original: Original): void {
  last = { text, original };
}

/** The file that the text came from, while the text is as it was converted. */
export const originalOf = (work: Work) => (last?.text === work.text ? last.original : undefined);
