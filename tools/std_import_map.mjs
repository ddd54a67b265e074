// Prints an import map that points `@std` at a checkout of denoland/std, so
// that the tests can run against the real packages without JSR:
//
//   node tools/std_import_map.mjs ../std > ../std_map.json
//   NUMSLIM_IMPORT_MAP=../std_map.json npm test
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

const checkout = process.argv[2];
if (!checkout || !existsSync(resolve(checkout, "assert", "deno.json"))) {
  console.error("Usage: node tools/std_import_map.mjs DENOLAND_STD_CHECKOUT");
  process.exit(2);
}

const imports = {};
for (const folder of readdirSync(checkout)) {
  const config = resolve(checkout, folder, "deno.json");
  if (!existsSync(config)) continue;
  const { name, exports = {} } = JSON.parse(readFileSync(config, "utf8"));
  if (!name?.startsWith("@std/")) continue;
  const entries = typeof exports === "string" ? { ".": exports } : exports;
  for (const [subpath, file] of Object.entries(entries)) {
    imports[posix.join(name, subpath)] = new URL(file, pathToFileURL(config));
  }
}
console.log(JSON.stringify({ imports }, null, 2));
