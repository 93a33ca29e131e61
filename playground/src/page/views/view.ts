import type { Control, Outcome } from "../../engine";
import type { Work } from "../work/work";

/** The content of one tab. */
export interface View {
  readonly label: string;
  readonly element: HTMLElement;

  /** Brings it up to date. Where there is no new result, it keeps the last. */
  show(work: Work, control: Required<Control>): Promise<Shown>;

  /** Adds what is slow to make, once the user has paused. */
  addPictures?(work: Work, control: Required<Control>): Promise<Outcome | undefined>;

  /** Forgets the network, since another was opened. */
  clear(): void;
}

export interface Shown {
  /** Whether what is on show is now that of this work. */
  isCurrent: boolean;
  messages: (HTMLElement | undefined)[];
}
