/** A browser may forbid its storage or have it full, and then even asking for it throws. */
function guarded(storage: () => Storage) {
  const attempt = <T>(use: (storage: Storage) => T, otherwise: T): T => {
    try {
      return use(storage());
    } catch {
      return otherwise;
    }
  };
  return {
    keys: () => attempt(Object.keys, []),
    read: (key: string) => attempt((one) => one.getItem(key), null),
    remove: (key: string) => attempt((one) => one.removeItem(key), undefined),
    /** Tells whether it was stored. */
    write: (key: string, value: string) => attempt((one) => (one.setItem(key, value), true), false),
  };
}

/** Shared by all tabs, and lasting. */
export const local = guarded(() => localStorage);

/** This tab's own, which lasts through a reload. */
export const session = guarded(() => sessionStorage);

export function parseRecord(json: string | null): Record<string, unknown> {
  try {
    return Object(JSON.parse(json ?? "{}"));
  } catch {
    return {};
  }
}
