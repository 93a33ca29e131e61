import { parseRecord } from "./storage";
import { readWork, type Work } from "./work";

// A fragment is never sent to the server. It holds the work's JSON in gzip, whose checksum shows any damage.
const PREFIX = "#v1=";
const LONGEST_FRAGMENT = 200_000;
const MOST_BYTES = 2_000_000;

export class LinkError extends Error {}

const TOO_LARGE = "This link holds more than a link may, so it was not opened. Ask for the network as a file.";
const DAMAGED = "This link is damaged, perhaps cut short on its way, so it was not opened. Ask for it again.";
const UNKNOWN = "This link was made by a later version of the playground, so it was not opened.";

export const isLink = (fragment: string) => /^#v\d/.test(fragment);

export async function writeLink(work: Work): Promise<string> {
  const json = new Blob([JSON.stringify(work)]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const fragment = PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (json.size > MOST_BYTES || fragment.length > LONGEST_FRAGMENT) {
    throw new LinkError("This network is too large for a link. Download it, and hand out the file.");
  }
  return location.href.split("#")[0] + fragment;
}

export async function readLink(fragment: string): Promise<Work> {
  if (fragment.length > LONGEST_FRAGMENT) throw new LinkError(TOO_LARGE);
  if (/^#v\d+=/.test(fragment) && !fragment.startsWith(PREFIX)) throw new LinkError(UNKNOWN);
  // Mail programs take in the punctuation that follows a link.
  const json = await unpack(fragment.slice(PREFIX.length).replace(/[.,;)]+$/, ""));
  const work = readWork(parseRecord(json));
  if (work === null) throw new LinkError(DAMAGED);
  return work;
}

async function unpack(base64: string): Promise<string | null> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, next) => ((size += chunk.length) > MOST_BYTES ? next.error() : next.enqueue(chunk)),
  });
  try {
    const packed = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (one) => one.charCodeAt(0));
    const json = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")).pipeThrough(limit);
    return await new Response(json).text();
  } catch {
    if (size > MOST_BYTES) throw new LinkError(TOO_LARGE);
    return null;
  }
}
