// Runs Deno where npm can be reached and JSR cannot: installs the development
// packages if they are missing, and points `@std` at the equivalents beside
// this file. `task NAME` runs that task of deno.json in the same way.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const launcher = join(root, "node_modules", "deno", "bin.cjs");
const importMap = process.env.NUMSLIM_IMPORT_MAP ??
  join(root, "tools", "offline", "import_map.json");
const TAKES_IMPORT_MAP = ["bench", "bundle", "check", "doc", "run", "test"];

if (!existsSync(launcher)) {
  const { status } = spawnSync("npm ci --ignore-scripts --no-audit --no-fund", {
    cwd: root,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

let args = process.argv.slice(2);
if (args[0] === "task") {
  const { tasks } = JSON.parse(readFileSync(join(root, "deno.json"), "utf8"));
  args = [...tasks[args[1]].split(" ").slice(1), ...args.slice(2)];
}
if (TAKES_IMPORT_MAP.includes(args[0])) {
  args.splice(1, 0, `--import-map=${importMap}`);
}
const { status } = spawnSync(process.execPath, [launcher, ...args], {
  stdio: "inherit",
  env: { ...process.env, NUMSLIM_IMPORT_MAP: importMap },
});
process.exit(status ?? 1);
