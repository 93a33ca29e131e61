import type { Part, PartName } from "./messages";

const loading = new Map<PartName, Promise<Part>>();

/** Downloads an archive once, for every worker. One that failed is tried again when it is next asked for. */
export function loadPart(name: PartName): Promise<Part> {
  let part = loading.get(name);
  if (!part) {
    loading.set(name, (part = download(name)));
    part.catch(() => loading.delete(name));
  }
  return part;
}

// The archives are compressed ahead, since many static hosts compress only text.
async function download(name: PartName): Promise<Part> {
  const { address, files } = SITE.parts[name];
  const response = await fetch(address);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const bytes = await new Response(response.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  let end = 0;
  return Object.fromEntries(files.map(([file, length]) => [file, bytes.slice(end, (end += length))]));
}
