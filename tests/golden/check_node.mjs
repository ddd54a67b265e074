// Opens the golden files with the npm package that is installed in the folder
// given.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { checkGolden } from "./check.mjs";

const [folder] = process.argv.slice(2);
const { exports } = JSON.parse(
  readFileSync(join(folder, "package.json"), "utf8"),
);
const count = await checkGolden((key) =>
  import(pathToFileURL(join(folder, exports[key])))
);
console.log(`Opened ${count} golden files with Node ${process.version}`);
