// Writes the site into a folder, in place of an earlier one, and touches no file that it did not write.
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, rmdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const listing = "site-files.json";

export function checkFolder(folder) {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => !name.startsWith(".")) : [];
  if (names.length > 0 && !names.includes(listing)) {
    throw new Error(`${folder} holds other files. Give an empty folder, a new one, or one with an earlier playground.`);
  }
}

export function writeSite(site, folder) {
  const earlier = existsSync(join(folder, listing)) ? JSON.parse(readFileSync(join(folder, listing), "utf8")) : [];
  for (const [address, content] of site) {
    mkdirSync(dirname(join(folder, address)), { recursive: true });
    writeFileSync(join(folder, address), content);
  }

  writeFileSync(join(folder, listing), JSON.stringify([...site.keys()], null, 1));
  for (const address of earlier.filter((address) => !site.has(address) && !address.includes(".."))) {
    rmSync(join(folder, address), { force: true });
    const parent = dirname(join(folder, address));
    if (existsSync(parent) && readdirSync(parent).length === 0) rmdirSync(parent);
  }
}
