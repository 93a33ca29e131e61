// Makes the site's files from the page's sources and a published runtime.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { hashOf } from "./runtime.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));

const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "connect-src 'self' blob:",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** Gives each file's content by its address. */
export async function buildSite(runtime, page) {
  const { core, late, dotnet, written } = JSON.parse(readFileSync(join(runtime, "parts.json"), "utf8"));
  const hashed = new Map(written.map((address) => [address, readFileSync(join(runtime, address))]));
  const add = ({ outputFiles }) => outputFiles.forEach((file) => hashed.set(basename(file.path), file.contents));
  const named = (pattern) => [...hashed.keys()].find((address) => pattern.test(address));

  add(await bundle(join(root, "src/engine/worker.ts"), { SITE: { dotnet, late } }));
  const worker = named(/^worker-/);

  // A page may bring esbuild plugins, such as for content that is made at build time.
  const extras = join(page, "plugins.mjs");
  const plugins = existsSync(extras) ? (await import(pathToFileURL(extras))).default : [];
  const main = await bundle(join(page, "main.ts"), { SITE: { worker, core } }, { splitting: true, plugins });
  add(main);
  const script = named(/^main-.*\.js$/);

  const statics = join(page, "static");
  const plain = new Map([
    ...(existsSync(statics) ? readdirSync(statics) : []).map((name) => [name, readFileSync(join(statics, name))]),
    ["notices.txt", notices(Object.keys(main.metafile.inputs), runtime)],
  ]);
  const index = readFileSync(join(page, "index.html"), "utf8")
    .replaceAll("./main.js", script)
    .replaceAll("./main.css", named(/^main-.*\.css$/))
    .replace(/<meta charset[^>]*>/i, `$&\n<meta http-equiv="Content-Security-Policy" content="${policy}">`);
  if (!index.includes(policy)) throw new Error("index.html has no <meta charset>, after which the policy goes.");

  const constants = {
    VERSION: hashOf(index, ...hashed.keys(), ...plain.values()),
    FILES: Object.fromEntries([...hashed.keys(), ...plain.keys()].map((address) => [address, hashed.has(address)])),
    ENTRY: script,
  };
  const offline = Object.entries(constants).map(([name, value]) => `const ${name} = ${JSON.stringify(value)};\n`);
  offline.push(readFileSync(join(root, "src/engine/service-worker.js"), "utf8"));
  return new Map([...hashed, ...plain, ["index.html", index], ["service-worker.js", offline.join("")]]);
}

function bundle(entry, constants, options = {}) {
  return build({
    entryPoints: [entry],
    absWorkingDir: root,
    outdir: "site",
    entryNames: "[name]-[hash]",
    chunkNames: "part-[hash]",
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    charset: "utf8",
    write: false,
    metafile: true,
    loader: { ".crn": "text", ".md": "text", ".svg": "file", ".png": "file", ".woff2": "file" },
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
    ...options,
  });
}

/** Ours, those of every npm package that went into the page, and those of .NET. */
function notices(inputs, runtime) {
  const packages = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const licence = (folder) => {
    const file = readdirSync(join(root, folder)).find((name) => /^(licen[cs]e|ofl)/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file to pass on.`);
    return [folder.split("node_modules/").at(-1), join(root, folder, file)];
  };
  return [
    ["CrnTimescales", join(root, "../LICENSE")],
    ["The library and the tool", join(root, "../THIRD-PARTY-NOTICES.md")],
    ...[...packages].sort().map(licence),
    [".NET", join(runtime, "notices.txt")],
  ]
    .map(([name, file]) => `===== ${name} =====\n\n${readFileSync(file, "utf8").trim()}\n`)
    .join("\n");
}
