// Publishes the host, and packs it as files whose names follow their content.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

// What a course network needs. Any other assembly is downloaded when the library first asks for it.
const inCore =
  /^(dotnet\.native|crn|CrnTimescales.*|Antlr4.*|MathNet.*|System\.(Private\.CoreLib|Collections(\.Immutable|\.Concurrent)?|CommandLine|Console|IO\.(Compression|Pipelines)|Linq|Memory|Runtime\.(InteropServices\.JavaScript|Numerics)|Text\.(Json|Encodings\.Web|RegularExpressions)))\.\w+$/;

export const hashOf = (...contents) =>
  contents
    .reduce((hash, content) => hash.update(content), createHash("sha256"))
    .digest("hex")
    .slice(0, 10);

/** Writes the files for the site into the folder, and parts.json, which lists them. */
export function publishRuntime(folder, configuration) {
  const published = mkdtempSync(join(tmpdir(), "crn-playground-"));
  try {
    console.log("Compiling the library for the browser …");
    const host = fileURLToPath(new URL("../host", import.meta.url));
    execFileSync("dotnet", ["publish", host, "-c", configuration, "-o", published, "-v", "quiet", "--nologo"], {
      stdio: "inherit",
    });
    pack(published, folder);
  } catch (failure) {
    throw failure.code === "ENOENT" && failure.path === "dotnet" ? new Error("The .NET SDK is not on PATH.") : failure;
  } finally {
    rmSync(published, { recursive: true });
  }
}

function pack(published, folder) {
  const framework = join(published, "wwwroot/_framework");
  const read = (name) => [name, readFileSync(join(framework, name))];
  const names = readdirSync(framework).sort();
  const binaries = names.filter((name) => /\.(dll|wasm)$/.test(name));
  const written = [];
  const write = (address, content) => {
    mkdirSync(dirname(join(folder, address)), { recursive: true });
    writeFileSync(join(folder, address), content);
    written.push(address);
  };

  // A host might unpack a file that ends in .gz on the way.
  const archive = (name, content) => {
    const address = `parts/${name.replace(/\.(dll|js\.gz)$/, "")}-${hashOf(content)}.bin`;
    write(address, name.endsWith(".gz") ? content : gzipSync(content, { level: 9, memLevel: 6 }));
    return address;
  };
  const early = binaries.filter((name) => inCore.test(name)).map(read);
  const core = {
    address: archive("core", Buffer.concat(early.map(([, content]) => content))),
    files: early.map(([name, content]) => [name, content.length]),
  };
  const late = Object.fromEntries(
    [
      ...binaries.filter((name) => !inCore.test(name)).map(read),
      ["plotly.js.gz", readFileSync(join(published, "plotly.js.gz"))],
    ].map(([name, content]) => [name, archive(name, content)]),
  );

  const scripts = names.filter((name) => name.endsWith(".js")).map(read);
  const loader = `dotnet-${hashOf(...scripts.map(([, content]) => content))}`;
  scripts.forEach(([name, content]) => write(`${loader}/${name}`, content));
  writeFileSync(join(folder, "notices.txt"), readFileSync(join(published, "THIRD-PARTY-NOTICES.TXT")));
  writeFileSync(join(folder, "parts.json"), JSON.stringify({ core, late, dotnet: `${loader}/dotnet.js`, written }));
}
