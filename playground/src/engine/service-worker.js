// Keeps the whole site for use offline. The build puts in VERSION, FILES and ENTRY, the page's script.
// Online, the page comes from the network, and names its parts by their content. A new version's worker waits until
// the old one's pages have closed, so that they keep the parts which they have yet to load.
const prefix = `crn ${registration.scope} `;
const current = prefix + VERSION;
const patienceInMilliseconds = 3000;

addEventListener("install", (event) => event.waitUntil(save()));
addEventListener("activate", (event) => event.waitUntil(takeOver()));
addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (event.request.method !== "GET" || !(origin + pathname).startsWith(registration.scope)) return;
  const file = decodeURIComponent((origin + pathname).slice(registration.scope.length));
  if (file === "" || file === "index.html") event.respondWith(page(event.request));
  else if (file in FILES) event.respondWith(saved(file).then((found) => found ?? fetch(event.request)));
});

async function save() {
  const cache = await caches.open(current);
  const index = await (await fetch("./", { cache: "no-cache" })).text();
  if (!index.includes(ENTRY)) throw new Error("The page is of another version.");
  await cache.put("./", new Response(index, { headers: { "content-type": "text/html; charset=utf-8" } }));
  await cache.addAll(
    Object.entries(FILES).map(([file, isHashed]) => new Request(file, { cache: isHashed ? "force-cache" : "no-cache" })),
  );
}

async function takeOver() {
  const outdated = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== current);
  await Promise.all(outdated.map((name) => caches.delete(name)));
  await clients.claim();
}

function saved(file) {
  return caches.match(file, { cacheName: current, ignoreVary: true });
}

async function page(request) {
  const fresh = fetch(request);
  const late = new Promise((resolve) => setTimeout(resolve, patienceInMilliseconds));
  const answer = await Promise.race([fresh, late]).catch(() => undefined);
  return answer && answer.status < 400 ? answer : ((await saved("./")) ?? fresh);
}
