// Builds the playground. It needs Node.js and the .NET SDK, and installs its own packages.
import { execSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const usage = `node playground/site.mjs serve [--port 8080]    build it, and serve it on this machine
node playground/site.mjs write FOLDER           write it for any static host, under any path

  --runtime FOLDER       where the .NET part is published; if it is there already, only the page is built
  --configuration NAME   how the .NET part is built [default: Release]
  --page FOLDER          another page's index.html and main.ts`;

const root = fileURLToPath(new URL(".", import.meta.url));

try {
  const text = { type: "string" };
  const { values, positionals } = parseArgs({
    options: { port: text, runtime: text, configuration: text, page: text },
    allowPositionals: true,
  });
  const [command, folder] = positionals;
  if (positionals.length !== { serve: 1, write: 2 }[command]) throw new Error(`Give one of these:\n\n${usage}`);

  installPackages();
  const { publishRuntime } = await import("./build/runtime.mjs");
  const { buildSite } = await import("./build/bundle.mjs");
  const { checkFolder, writeSite } = await import("./build/folder.mjs");
  if (folder) checkFolder(folder);
  const runtime = resolve(values.runtime ?? join(root, "host/bin/runtime"));
  if (!values.runtime || !existsSync(join(runtime, "parts.json"))) {
    publishRuntime(runtime, values.configuration ?? "Release");
  }

  const site = await buildSite(runtime, resolve(values.page ?? join(root, "src/page")));
  if (folder) {
    writeSite(site, folder);
    console.log(`The playground is in ${folder}.`);
  } else {
    const { serve } = await import("./build/server.mjs");
    console.log(`The playground is at ${await serve(site, Number(values.port ?? 8080))} until Ctrl-C.`);
  }
} catch (failure) {
  console.error(failure.message);
  process.exitCode = 1;
}

function installPackages() {
  const changed = (file) => statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed("node_modules/.package-lock.json") < changed("package-lock.json") - 1000) {
    execSync("npm ci --ignore-scripts", { cwd: root, stdio: "inherit" });
  }
}
