import { local, parseRecord } from "./storage";
import { readWork, type Work } from "./work";

// Each draft has a key of its own, so that two tabs never write over one list.
const PREFIX = "crn.draft.";

export interface Draft {
  id: string;
  changed: number;
  work: Work;
}

/** What storage refused. It lasts as long as the page, and can still be opened. */
const inMemory = new Map<string, Draft>();

export function storedDraft(id: string): Draft | null {
  const record = parseRecord(local.read(PREFIX + id));
  const work = readWork(record.work);
  return work && { id, changed: Number(record.changed) || 0, work };
}

/** The latest comes first. */
export function allDrafts(): Draft[] {
  const ids = local.keys().flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : []));
  return [...new Set([...ids, ...inMemory.keys()])]
    .flatMap((id) => inMemory.get(id) ?? storedDraft(id) ?? [])
    .sort((one, other) => other.changed - one.changed);
}

/** Tells whether it will outlast the page. */
export function saveDraft(id: string, work: Work): boolean {
  const draft = { id, changed: Date.now(), work };
  const isStored = local.write(PREFIX + id, JSON.stringify(draft));
  if (isStored) inMemory.delete(id);
  else inMemory.set(id, draft);
  return isStored;
}

export function deleteDraft(id: string): void {
  inMemory.delete(id);
  local.remove(PREFIX + id);
}

export const newDraftId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

export const hasUnstoredDrafts = () => inMemory.size > 0;
