// Lets `npm start`, `test` and `pack` work on a fresh clone. Plain JavaScript: tsx may be missing.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const names = Object.keys({ ...dependencies, ...devDependencies });

if (!names.every((name) => existsSync(`node_modules/${name}/package.json`))) {
  // The calling npm passes its own settings on, and may be printing JSON to standard output.
  const undoInherited = "--global=false --dry-run=false --json=false --include=dev";
  execSync(`npm install ${undoInherited} --no-save --ignore-scripts --no-audit --no-fund`, {
    stdio: ["ignore", process.stderr, process.stderr],
  });
}
