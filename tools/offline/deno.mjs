// Runs Deno where npm can be reached and JSR cannot: installs the development
// packages if they are missing, and points `@std` at the equivalents beside
// this file. `task NAME` runs that task of deno.json in the same way.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const RESOLVES_IMPORTS = ["bench", "bundle", "check", "doc", "run", "test"];

const root = fileURLToPath(new URL("../..", import.meta.url));
const readJson = (name) => JSON.parse(readFileSync(join(root, name), "utf8"));
const installed = (name) => existsSync(join(root, "node_modules", name));
const importMap = resolve(
  process.env.NUMSLIM_IMPORT_MAP ??
    join(root, "tools", "offline", "import_map.json"),
);

if (!Object.keys(readJson("package.json").devDependencies).every(installed)) {
  const { status } = spawnSync(
    "npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error",
    { cwd: root, shell: true, stdio: ["ignore", "ignore", "inherit"] },
  );
  if (status !== 0) process.exit(status ?? 1);
}

let args = process.argv.slice(2);
if (args[0] === "task") {
  const { tasks } = readJson("deno.json");
  if (!Object.hasOwn(tasks, args[1])) {
    console.error(`Choose one of the tasks: ${Object.keys(tasks).join(", ")}`);
    process.exit(2);
  }
  args = [...tasks[args[1]].split(" ").slice(1), ...args.slice(2)];
}
if (RESOLVES_IMPORTS.includes(args[0])) {
  args.splice(1, 0, `--import-map=${importMap}`, "--node-modules-dir=manual");
}
const { status } = spawnSync(
  process.execPath,
  [join(root, "node_modules", "deno", "bin.cjs"), ...args],
  {
    stdio: "inherit",
    env: {
      ...process.env,
      DENO_NO_UPDATE_CHECK: "1",
      NUMSLIM_IMPORT_MAP: importMap,
    },
  },
);
process.exit(status ?? 1);
