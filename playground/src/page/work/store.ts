import { allDrafts, newDraftId, saveDraft, storedDraft, type Draft } from "./drafts";
import { parseRecord, session } from "./storage";
import { readWork, type OptionValue, type Work } from "./work";

const KEY = "crn.tab";

/** `before` is null when other work has been opened. */
type Listener = (work: Work, before: Work | null) => void;

/** The work in this tab. It becomes a draft with the first change to its text, and is saved at every change. */
export class Store {
  work: Work;
  draftId: string | null = null;

  /** The text as it was opened or last stored. A draft that holds another has been changed by another tab. */
  private base: string;
  private readonly listeners: Listener[] = [];

  /** Takes up what this tab showed before a reload, or else the latest draft, or else `first`. */
  constructor(first: Work) {
    const tab = parseRecord(session.read(KEY));
    const [shown, latest] = [readWork(tab.work), allDrafts()[0]];
    this.work = shown ?? latest?.work ?? first;
    this.base = typeof tab.base === "string" ? tab.base : this.work.text;
    this.draftId = shown ? (typeof tab.draftId === "string" ? tab.draftId : null) : (latest?.id ?? null);
    if (this.base !== this.work.text) this.keep();
  }

  subscribe(listener: Listener): void {
    this.listeners.push(listener);
    listener(this.work, null);
  }

  open(work: Work): void {
    this.replace(work, null, work.text);
  }

  openDraft({ id, work }: Draft): void {
    this.replace(work, id, storedDraft(id)?.work.text ?? "");
  }

  change(changes: Partial<Work>): void {
    const before = this.work;
    this.work = { ...before, ...changes };
    this.keep();
    this.tell(before);
  }

  /** Sets options of one scope, and takes away those that are undefined. */
  choose(scope: string, changes: Record<string, OptionValue | undefined>): void {
    const all = Object.entries({ ...this.work.options[scope], ...changes });
    const chosen = Object.fromEntries(all.filter((entry): entry is [string, OptionValue] => entry[1] !== undefined));
    this.change({ options: { ...this.work.options, [scope]: chosen } });
  }

  private replace(work: Work, draftId: string | null, base: string): void {
    [this.work, this.draftId, this.base] = [work, draftId, base];
    this.remember();
    this.tell(null);
  }

  private keep(): void {
    const stored = this.draftId === null ? null : storedDraft(this.draftId);
    const isTaken = stored !== null && stored.work.text !== this.base;
    const isEdited = this.work.text !== this.base;
    if (isEdited && (isTaken || this.draftId === null)) this.draftId = newDraftId();
    if (this.draftId !== null && (isEdited || !isTaken) && saveDraft(this.draftId, this.work)) {
      this.base = this.work.text;
    }
    this.remember();
  }

  private remember(): void {
    const { work, draftId, base } = this;
    const tab = JSON.stringify({ work, draftId, base: base === work.text ? undefined : base });
    if (!session.write(KEY, tab)) session.remove(KEY);
  }

  private tell(before: Work | null): void {
    for (const listener of this.listeners) listener(this.work, before);
  }
}
