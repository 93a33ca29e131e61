// Publishes the host, and packs it as a few archives whose names follow their content.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

export const hashOf = (...contents) =>
  contents
    .reduce((hash, content) => hash.update(content), createHash("sha256"))
    .digest("hex")
    .slice(0, 10);

/** Writes the files for the site into the folder, and parts.json, which lists them. */
export async function publishRuntime(folder, configuration) {
  const published = mkdtempSync(join(tmpdir(), "crn-playground-"));
  try {
    console.log("Compiling the library for the browser …");
    const host = fileURLToPath(new URL("../host", import.meta.url));
    execFileSync("dotnet", ["publish", host, "-c", configuration, "-o", published, "-v", "quiet", "--nologo"], {
      stdio: "inherit",
    });
    await pack(published, folder);
  } catch (failure) {
    throw failure.code === "ENOENT" && failure.path === "dotnet" ? new Error("The .NET SDK is not on PATH.") : failure;
  } finally {
    rmSync(published, { recursive: true });
  }
}

async function pack(published, folder) {
  const framework = join(published, "wwwroot/_framework");
  const read = (name) => [name, readFileSync(join(framework, name))];
  const names = readdirSync(framework).sort();
  const binaries = names.filter((name) => /\.(dll|wasm)$/.test(name));
  const isLayout = (name) => name.includes("Msagl");
  const contents = {
    core: binaries.filter((name) => !isLayout(name)).map(read),
    layout: binaries.filter(isLayout).map(read),
    plotly: [["plotly.js.gz", readFileSync(join(published, "plotly.js.gz"))]],
  };

  const written = [];
  const write = (address, content) => {
    mkdirSync(dirname(join(folder, address)), { recursive: true });
    writeFileSync(join(folder, address), content);
    written.push(address);
  };

  const parts = {};
  for (const [part, files] of Object.entries(contents)) {
    const archive = await promisify(gzip)(Buffer.concat(files.map(([, content]) => content)));

    // A host might unpack a file that ends in .gz on the way.
    const address = `${part}-${hashOf(archive)}.bin`;
    parts[part] = { address, files: files.map(([name, content]) => [name, content.length]) };
    write(address, archive);
  }

  const scripts = names.filter((name) => name.endsWith(".js")).map(read);
  const loader = `dotnet-${hashOf(...scripts.map(([, content]) => content))}`;
  scripts.forEach(([name, content]) => write(`${loader}/${name}`, content));
  writeFileSync(join(folder, "notices.txt"), readFileSync(join(published, "THIRD-PARTY-NOTICES.TXT")));
  writeFileSync(join(folder, "parts.json"), JSON.stringify({ parts, dotnet: `${loader}/dotnet.js`, written }));
}
