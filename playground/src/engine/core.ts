import type { Core } from "./messages";

let loading: Promise<Core> | undefined;

/** Downloads the core once, for every worker. If that fails, the next call tries again. */
export function loadCore(): Promise<Core> {
  if (!loading) (loading = download()).catch(() => (loading = undefined));
  return loading;
}

// It is compressed ahead, since many static hosts compress only text.
async function download(): Promise<Core> {
  const response = await fetch(SITE.core.address);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const bytes = await new Response(response.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  let end = 0;
  return Object.fromEntries(SITE.core.files.map(([name, length]) => [name, bytes.slice(end, (end += length))]));
}
